//! A changed zip follows its own conventions, and still works for the programs that it worked for.

use super::python;
use super::records::Records;
use crate::craft::{self, Member, stored};
use crate::support::*;

#[test]
fn new_files_get_the_cipher_that_the_archive_has() {
    if !have(&["zip", "unzip", "7zz"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("old", "1").write("small", prose(1, 900)).write("empty", "").write("key", "secret");
    sandbox.write("large", [prose(2, 700_000), noise(3, 700_000)].concat());
    for (option, shown) in [("ZipCrypto", "ZipCrypto"), ("AES128", "AES-128"), ("AES192", "AES-192")] {
        sandbox.shell(&format!("7zz a -psecret -mem={option} {option}.zip old"));
        let added = sandbox.ok(&format!("add --password-file key {option}.zip small empty large old"));
        assert_eq!(added.stderr.contains("easy to break"), option == "ZipCrypto");
        let listed = sandbox.shell(&format!("7zz t -psecret {option}.zip; 7zz l -slt {option}.zip")).text();
        assert_eq!(listed.matches(&format!("Method = {shown}")).count(), 4, "{listed}");
    }
    sandbox.shell("for f in small empty large; do unzip -P secret -p ZipCrypto.zip $f | cmp - $f; done");
}

#[test]
fn new_files_get_the_password_in_the_bytes_that_opened_the_archive() {
    if !have(&["zip", "unzip"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let in_cp850 = r"-P $(printf 'gr\201n')";
    sandbox.write("old", prose(1, 900)).write("new", prose(2, 900)).write("key", "grün");
    sandbox.shell(&format!("zip {in_cp850} a.zip old"));
    for file in ["old", "new"] {
        sandbox.ok(&format!("add --password-file key a.zip {file}"));
        sandbox.shell(&format!("unzip -t {in_cp850} a.zip"));
    }
}

#[test]
fn what_cannot_be_kept_is_refused() {
    let sandbox = Sandbox::new();
    let strong = craft::zip(&[Member { flags: 0x41, ..stored("a", "cipher text") }]);
    let astray = craft::zip(&[stored("a", "1"), Member { offset: Some(0x7000_0000), ..stored("b", "2") }]);
    sandbox.write("new", "").write("strong.zip", strong).write("astray.zip", astray);
    sandbox.write("dos.zip", craft::zip(&[stored("a", "1")]));
    sandbox.write(
        "unlisted.zip",
        craft::zip(&[stored("a", "1"), stored("a", "1")].map(|a| Member { offset: Some(32), ..a })),
    );
    let before = files_in(&sandbox.path("."));
    sandbox.run("add strong.zip new").exits(1).says("its encryption could not be kept");
    sandbox.run("remove astray.zip a").exits(1).says("laid out in a way");
    sandbox.run("remove unlisted.zip a").exits(1).says("laid out in a way");
    sandbox.run(r"rename dos.zip a back\slash").exits(1).says("cannot hold that name");
    assert!(files_in(&sandbox.path(".")) == before);
}

#[test]
fn an_aligned_package_stays_aligned() {
    if !have(&["python3", "zipalign"]) {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r"
with ZipFile('loose.apk', 'w') as z:
    z.writestr('x.txt', 'abc', 8); z.writestr('AndroidManifest.xml', 'x' * 77, 8); z.writestr('y.txt', 'abc', 8)
    z.writestr('resources.arsc', bytes(99)); z.writestr('lib/a.so', bytes(999)); z.writestr('p.png', 'picture')",
    );
    sandbox.shell("zipalign -p 4 loose.apk a.apk");
    sandbox.write("resources.arsc", prose(1, 901)).write("lib/b.so", prose(2, 1_100_001)).write("q.jpg", noise(3, 55));
    for command in
        ["remove @ x.txt", "rename @ y.txt yy.txt", "add @ resources.arsc lib q.jpg", "rename @ p.png pp.png"]
    {
        sandbox.ok(&command.replace('@', "a.apk"));
        sandbox.shell("zipalign -c -p 4 a.apk");
    }
    let stored = "z = ZipFile('a.apk'); assert not z.testzip(); print(*(i.filename for i in z.infolist() if not i.compress_type))";
    assert_eq!(python(&sandbox, stored).text().trim(), "resources.arsc lib/a.so pp.png lib/b.so q.jpg");
    // An archive that was not aligned is not made so.
    sandbox.ok("remove loose.apk x.txt");
    assert!(Records::of(&sandbox.read("loose.apk")).members.iter().all(|member| member.local_extra().is_empty()));
}

#[test]
fn a_name_that_is_not_ascii_comes_out_right_whoever_made_the_entry() {
    if !have(&["python3", "unzip", "7zz", "bsdtar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r"
with ZipFile('a.zip', 'w') as z:
    for name, system, comment, extra in [('dos', 0, b'', b''), ('unix', 3, b'', b''), ('noted', 0, b'caf\x82', b''),
            ('field', 0, b'', b'up\x0a\0\1' + struct.pack('<I', zlib.crc32(b'field')) + b'other')]:
        info = ZipInfo(name); info.create_system = system; info.comment = comment; info.extra = extra
        z.writestr(info, name)",
    );
    let old = Records::of(&sandbox.read("a.zip"));
    for name in ["dos", "unix", "noted", "other"] {
        sandbox.ok(&format!("rename a.zip {name} {name}-Größe"));
    }
    sandbox.shell("unzip -d 1 a.zip; 7zz x -o2 a.zip; mkdir 3; bsdtar -C 3 -xf a.zip; $PACKHORSE extract -C 4 a.zip");
    for folder in ["1", "2", "3", "4"] {
        assert_eq!(sandbox.files(folder), ["dos-Größe", "noted-Größe", "other-Größe", "unix-Größe"], "{folder}");
    }
    for (new, old) in Records::of(&sandbox.read("a.zip")).members.iter().zip(&old.members) {
        assert_eq!((new.comment(), new.after_header()), (old.comment(), old.after_header()));
        // The system that made it, and its attributes.
        assert_eq!((new.central[5], &new.central[36..42]), (old.central[5], &old.central[36..42]));
    }
}

#[test]
fn new_content_joins_the_names_as_they_are_stored() {
    let sandbox = Sandbox::new();
    sandbox.write("dos.zip", craft::zip(&[stored(b"d\\M\x81ller", "old"), stored("z", "")]));
    sandbox.write("d/Müller", "new").ok("add dos.zip d");
    assert_eq!(Records::of(&sandbox.read("dos.zip")).file_order, [&b"d\\M\x81ller"[..], b"z"]);
    assert_eq!(sandbox.ok("extract -C - --only d/Müller dos.zip").text(), "new");

    sandbox.write("mac.zip", craft::zip(&[stored("cafe\u{301}/a", "old"), stored("cafe\u{301}/b", "")]));
    sandbox.write("café/a", "new").write("café/c", "").ok("add mac.zip café");
    sandbox.ok("rename mac.zip café/b café/d");
    assert_eq!(Records::of(&sandbox.read("mac.zip")).names(), ["cafe\u{301}/a", "cafe\u{301}/d", "cafe\u{301}/c"]);
}

#[test]
fn a_program_that_is_a_zip_still_runs() {
    if !have(&["python3"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("app/__main__.py", "print('old')").write("app/other", "").write("__main__.py", "print('new')");
    sandbox.shell("python3 -m zipapp -p '/usr/bin/env python3' app");
    sandbox.ok("add app.pyz __main__.py");
    sandbox.ok("remove app.pyz other");
    assert_eq!(sandbox.shell("./app.pyz").text(), "new\n");
}

#[test]
fn a_signature_is_kept_and_said_to_be_void() {
    if !have(&["python3"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let holding = |name: &str| craft::zip(&[stored("a", "1"), stored(name, "signature")]);
    let program = |table_len: u8| {
        let mut stub = vec![0; 400];
        let directories = 16;
        for (at, bytes) in [
            (0, &b"MZ"[..]),
            (0x3c, &[64]),
            (64, b"PE"),
            (88, &[0x0b, 2]),
            (88 + 108, &[directories]),
            (88 + 148, &[table_len]),
        ] {
            stub[at..at + bytes.len()].copy_from_slice(bytes);
        }
        [stub, holding("b")].concat()
    };
    python(
        &sandbox,
        "with ZipFile('a.apk', 'w') as z: z.writestr('a', '1'); z.fp.write(b'...APK Sig Block 42'); z.start_dir += 19",
    );
    sandbox.write("new", "2");
    for (bytes, is_signed) in [
        (holding("META-INF/MANIFEST.MF"), false),
        (holding("META-INF/CERT.RSA"), true),
        (holding("META-INF/documentsignatures.xml"), true),
        (holding("META-INF/signatures.xml"), true),
        (holding("_xmlsignatures/sig1.xml"), true),
        (program(0), false),
        (program(8), true),
        (sandbox.read("a.apk"), true),
    ] {
        let ran = sandbox.write("a.zip", bytes).ok("add a.zip new");
        assert_eq!(ran.stderr.contains("makes the signature invalid"), is_signed, "{:?}", sandbox.listed("a.zip"));
    }
    assert!(Records::of(&sandbox.read("a.zip")).member("new").local.ends_with(b"2...APK Sig Block 42"));
    let unsigned = sandbox.write("a.zip", holding("META-INF/CERT.RSA")).ok("remove a.zip META-INF");
    assert!(!unsigned.stderr.contains("signature"));
}

#[test]
fn an_archive_that_grows_past_65535_entries_gets_zip64() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let members: Vec<_> = (0..65_534).map(|number| stored(number.to_string(), "")).collect();
    sandbox.write("a.zip", craft::zip(&members)).write("x", "1").write("y", "2").ok("add a.zip x y");
    assert!(sandbox.shell("7zz t a.zip").text().contains("Files: 65536"));
}
