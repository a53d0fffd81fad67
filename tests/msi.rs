//! Installers as wixl writes them, and as msibuild changes them.

use crate::support::{Sandbox, files_in, have, noise, prose};

const SOURCE: &str = r#"<Wix xmlns="http://schemas.microsoft.com/wix/2006/wi">
<Product Id="*" Name="Demo" Language="1033" Codepage="1252" Version="1.0" Manufacturer="M"
         UpgradeCode="11111111-1111-1111-1111-111111111111">
<Package InstallerVersion="200" Compressed="yes"/>
<Media Id="1" Cabinet="data.cab" EmbedCab="yes"/>
<Directory Id="TARGETDIR" Name="SourceDir"><Directory Id="ProgramFilesFolder"><Directory Id="App" Name="Demo App">
  <Component Id="One" Guid="*">
    <File Id="notes" Name="Größe und Maße.txt" Source="notes"/><File Id="empty" Name="empty" Source="empty"/>
  </Component>
  <Directory Id="Lib" Name="lib"><Component Id="Two" Guid="*"><File Id="large" Name="large.bin" Source="large"/></Component></Directory>
</Directory></Directory></Directory>
<Feature Id="All" Level="1"><ComponentRef Id="One"/><ComponentRef Id="Two"/></Feature>
</Product></Wix>"#;
const NOTES: &str = "Program Files/Demo App/Größe und Maße.txt";
const LARGE: &str = "Program Files/Demo App/lib/large.bin";

/// A folder with `a.msi`.
fn installer(large_len: usize) -> Option<Sandbox> {
    have(&["wixl", "msiextract", "msibuild", "msiinfo"]).then(|| {
        let sandbox = Sandbox::new();
        sandbox.write("notes", prose(1, 3000)).write("empty", "").write("large", noise(2, large_len));
        sandbox.write("a.wxs", SOURCE).shell("wixl -o a.msi a.wxs");
        sandbox
    })
}

fn change(sandbox: &Sandbox, query: &str) {
    sandbox.shell(&format!("msibuild a.msi -q \"{query}\""));
}

/// Past 7 MB, the header no longer has room for the places of all the sectors' table.
#[test]
fn files_get_the_names_and_folders_that_they_would_be_installed_under() {
    for large_len in [10, 8 << 20] {
        let Some(sandbox) = installer(large_len) else { return };
        sandbox.shell("msiextract -C theirs a.msi; mv a.msi nameless");
        let ran = sandbox.ok("extract --json --trash -C ours nameless").reports("more-than-files");
        assert!(ran.json()["verified"] == true && sandbox.path("nameless").exists());
        assert!(files_in(&sandbox.path("ours")) == files_in(&sandbox.path("theirs")), "{:?}", sandbox.files("ours"));
        assert!(sandbox.read(&format!("ours/{NOTES}")) == prose(1, 3000));
    }
}

#[test]
fn a_cabinet_beside_it_is_found_in_any_letter_case_or_named() {
    let Some(sandbox) = installer(10) else { return };
    sandbox.shell("msiinfo extract a.msi data.cab > outer.CAB");
    change(&sandbox, "UPDATE Media SET Cabinet='Outer.cab'");
    sandbox.ok("extract -C out a.msi");
    assert_eq!(sandbox.read(&format!("out/{LARGE}")), noise(2, 10));
    sandbox.shell("rm outer.CAB");
    assert_eq!(sandbox.listed("a.msi").len(), 3);
    assert_ne!(sandbox.run("test a.msi").says("Outer.cab").code, 0);
}

#[test]
fn an_uncompressed_file_beside_it_is_held_to_its_hash() {
    let Some(sandbox) = installer(10) else { return };
    change(&sandbox, "UPDATE File SET Attributes=8192 WHERE File='large'");
    sandbox.run("test --json a.msi").exits(3).reports("missing-part");
    sandbox.write("large.bin", noise(3, 10)).run("test --json a.msi").exits(3).reports("damaged-checksum");
    sandbox.write("large.bin", noise(2, 10)).ok("extract -C out a.msi");
    assert_eq!(sandbox.read(&format!("out/{LARGE}")), noise(2, 10));
}

#[test]
fn without_a_cabinet_files_come_from_beside_it_and_never_from_above() {
    let Some(sandbox) = installer(10) else { return };
    change(&sandbox, "UPDATE Media SET Cabinet=''");
    sandbox.shell("mkdir in; cp a.msi empty in; cp large in/LARGE.BIN; cp notes 'in/Größe und Maße.txt'");
    assert_eq!(sandbox.ok("extract --json -C out in/a.msi").json()["files"], 3);
    change(&sandbox, "UPDATE File SET FileName='../large' WHERE File='large'");
    sandbox.shell("cp a.msi in");
    sandbox.run("test --json in/a.msi").exits(3).reports("missing-part");
}

#[test]
fn a_packed_file_is_held_to_its_hash() {
    let Some(sandbox) = installer(10) else { return };
    change(&sandbox, "UPDATE MsiFileHash SET HashPart2=1 WHERE File_='notes'");
    sandbox.run("test --json a.msi").exits(3).reports("damaged-checksum");
}

#[test]
fn folders_that_lie_in_each_other_are_refused() {
    let Some(sandbox) = installer(10) else { return };
    change(&sandbox, "UPDATE Directory SET Directory_Parent='Lib' WHERE Directory='App'");
    sandbox.run("test --json a.msi").exits(1).reports("damaged-loop");
}

#[test]
fn a_compound_file_of_another_program_is_no_archive() {
    let Some(sandbox) = installer(10) else { return };
    let mut document = sandbox.read("a.msi");
    let class = memchr::memmem::find(&document, b"\x84\x10\x0c\0\0\0\0\0\xc0").unwrap();
    document[class..class + 3].copy_from_slice(b"\x06\x09\x02");
    sandbox.write("a.doc", document).run("extract --json a.doc").exits(1).reports("not-an-archive");
}
