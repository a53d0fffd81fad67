//! Encrypted archives, made here and elsewhere.

use std::io::Write;

use crate::reading::rar;
use crate::support::*;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with_tree();
    sandbox.write("key", "Größe\n").write("wrong", "nope\n");
    sandbox
}

#[track_caller]
fn assert_locked(sandbox: &Sandbox, archive: &str) {
    sandbox.run(&format!("extract -C out {archive}")).exits(1).says("a password is needed");
    sandbox.run(&format!("extract -C out --password-file wrong {archive}")).exits(1).says("wrong password");
    assert!(!sandbox.path("out").exists());
}

/// Past the first few dozen, keys are derived in another way.
#[test]
#[cfg(unix)]
fn a_zip_of_many_encrypted_files_opens_in_7zip() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = sandbox();
    sandbox.shell("mkdir many; for n in $(seq 42); do seq $((n * 9)) >many/$n; done");
    sandbox.ok("create -o a.zip --password-file key many");
    sandbox.shell("7zz x -pGröße -oout a.zip; diff -r out/many many");
}

#[test]
#[cfg(unix)]
fn what_packhorse_encrypts_opens_in_7zip_and_bsdtar() {
    if !have(&["7zz", "bsdtar"]) {
        return;
    }
    let sandbox = sandbox();
    for (name, options) in [
        ("a.zip", ""),
        ("a.7z", " --level fast"),
        ("stored.7z", " --level store"),
        ("names.7z", " --level fast --visible-names"),
    ] {
        sandbox.ok(&format!("create -o {name} --password-file key{options} tree"));
        sandbox
            .shell(&format!("7zz x -pGröße -o{name}.7zz {name}; diff -r {name}.7zz/tree tree; ! 7zz t -pnope {name}"));
        assert_locked(&sandbox, name);
        sandbox.ok(&format!("extract -C {name}.ours --password-file key {name}"));
        sandbox.assert_same(&format!("{name}.ours/tree"), "tree");
    }
    sandbox.shell("mkdir bsd; bsdtar xf a.zip --passphrase Größe -C bsd; diff -r bsd/tree tree; 7zz l -slt a.zip | grep -q AES-256");
    sandbox.run("list a.7z").exits(1).says("a password is needed");
    assert_eq!(sandbox.listed("names.7z").len(), sandbox.listed("a.zip").len());
    sandbox.run("create -o a.tar.gz --password-file key tree").exits(2);
}

#[test]
#[cfg(unix)]
fn what_others_encrypt_opens_here() {
    if !have(&["zip", "7zz"]) {
        return;
    }
    let sandbox = sandbox();
    sandbox.write("key", "secret");
    for line in [
        "zip -qry -P secret a.zip",
        "7zz a -snl -psecret -mem=ZipCrypto a.zip",
        "7zz a -snl -psecret -mem=AES128 a.zip",
        "7zz a -snl -psecret -mx1 a.7z",
        "7zz a -snl -psecret -mx1 -mhe a.7z",
    ] {
        sandbox.shell(&format!("rm -rf a.* out; {line} tree"));
        let archive = line.rsplit(' ').next().unwrap();
        assert_locked(&sandbox, archive);
        sandbox.ok(&format!("extract -C out --password-file key {archive}"));
        sandbox.assert_same("out/tree", "tree");
    }
}

#[test]
fn encrypted_rars_open_with_hidden_names_or_without() {
    for version in [rars::ArchiveVersion::Rar40, rars::ArchiveVersion::Rar50] {
        for hides_names in [false, true] {
            let sandbox = Sandbox::new();
            let content = prose(1, 5000);
            let mut builder =
                rars::Builder::new(version).password(Some(b"secret".to_vec())).header_encryption(hides_names);
            builder.add_bytes(b"f".to_vec(), content.clone(), None, None).unwrap();
            sandbox.write("a.rar", builder.to_bytes().unwrap()).write("key", "secret").write("wrong", "nope");
            assert_locked(&sandbox, "a.rar");
            assert_eq!(sandbox.run("list a.rar").code, i32::from(hides_names));
            assert!(sandbox.ok("extract -C - --password-file key a.rar").stdout == content);
        }
    }
    let sandbox = Sandbox::new();
    sandbox
        .write("open.rar", rar(rars::ArchiveVersion::Rar50, &[("f", b"x")]).to_bytes().unwrap())
        .write("key", "unneeded");
    sandbox.ok("test --password-file key open.rar");
}

fn zip_crypto(password: &[u8]) -> Vec<u8> {
    use zip::unstable::write::FileOptionsExt;
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    writer.start_file("f", options.with_deprecated_encryption(password).unwrap()).unwrap();
    writer.write_all(b"content").unwrap();
    writer.finish().unwrap().into_inner()
}

#[test]
fn a_typed_password_opens_zips_from_any_code_page_and_any_file() {
    let sandbox = Sandbox::new();
    let wide: Vec<_> = "\u{feff}Größe\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in ["Größe".as_bytes(), b"Gr\x94\xe1e", b"Gr\xf6\xdfe"] {
        for key in ["Größe".as_bytes(), "\u{feff}Größe\r\nsecond line".as_bytes(), &wide, b"Gr\xf6\xdfe\r\n"] {
            sandbox.write("a.zip", zip_crypto(saved)).write("key", key);
            assert_eq!(sandbox.ok("extract -C - --password-file key a.zip").text(), "content");
        }
    }
}

#[test]
fn a_wrong_password_that_passes_the_check_byte_is_still_wrong() {
    let sandbox = Sandbox::new();
    let archive = zip_crypto(b"right");
    let mut opened = zip::ZipArchive::new(std::io::Cursor::new(&archive)).unwrap();
    let lucky = (0..)
        .map(|number| format!("guess{number}"))
        .find(|guess| opened.by_index_decrypt(0, guess.as_bytes()).is_ok())
        .unwrap();
    sandbox.write("a.zip", &archive).write("wrong", lucky);
    assert_locked(&sandbox, "a.zip");
}
