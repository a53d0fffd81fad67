//! EPUB and OpenDocument files, and what else a new zip must heed.

use super::python;
use super::records::Records;
use crate::support::*;

const EPUB: &str = "application/epub+zip";

#[track_caller]
fn assert_is_epub(sandbox: &Sandbox, name: &str) {
    let bytes = sandbox.read(name);
    assert_eq!(String::from_utf8_lossy(&bytes[30..58]), format!("mimetype{EPUB}"));
    // Neither encrypted, followed by a descriptor, nor compressed.
    assert_eq!([bytes[6], bytes[8]], [0, 0]);
    assert_eq!(Records::of(&bytes).names()[0], "mimetype");
    sandbox.shell(&format!("7zz t -psecret {name}"));
}

#[test]
fn the_mimetype_comes_first_and_plain_however_it_gets_in() {
    if !have(&["zip", "7zz", "python3"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("mimetype", EPUB).write("type", EPUB).write("text", prose(1, 900)).write("key", "secret");
    sandbox.shell("zip added.zip text; zip late.zip text mimetype; zip -P secret locked.zip text");
    python(&sandbox, "with ZipFile('renamed.zip', 'w', 8) as z: z.write('text'); z.write('type')");
    for (name, command) in [
        ("new.zip", "create -o @ mimetype text"),
        ("new.zip", "add @ mimetype"),
        ("best.zip", "convert --level best -o @ new.zip"),
        ("secret.zip", "create --password-file key -o @ mimetype text"),
        ("added.zip", "add @ mimetype"),
        ("late.zip", "add @ text mimetype"),
        ("locked.zip", "add --password-file key @ mimetype"),
        ("renamed.zip", "rename @ type mimetype"),
    ] {
        sandbox.ok(&command.replace('@', name));
        assert_is_epub(&sandbox, name);
        assert_eq!(sandbox.listed(name), ["mimetype", "text"]);
    }
    sandbox.ok("remove --json new.zip mimetype").reports("mimetype-gone");
}

#[test]
fn another_file_named_mimetype_is_encrypted_like_the_rest() {
    let sandbox = Sandbox::new();
    sandbox.write("mimetype", "my private notes").write("key", "secret");
    sandbox.ok("create --password-file key -o a.zip mimetype");
    sandbox.run("extract -C - a.zip").exits(1).says("password is needed");
}

#[test]
fn a_password_that_7_zip_will_not_take_comes_with_a_warning() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for (len, is_too_long) in [(99, false), (100, true)] {
        let password = "p".repeat(len);
        let ran =
            sandbox.write("a", "1").write("key", &password).ok(&format!("create --password-file key -o {len}.zip a"));
        assert_eq!(ran.stderr.contains("7-Zip will not open"), is_too_long);
        assert_eq!(sandbox.try_shell(&format!("7zz t -p{password} {len}.zip")).code != 0, is_too_long);
    }
}
