//! Static libraries as the ar of GNU and of LLVM write them.

use crate::support::{Sandbox, have, mode, modified, noise, prose};

const LONG: &str = "a_name_that_is_too_long_for_its_field.txt";

#[test]
fn every_kind_of_long_name_is_read_and_the_symbols_are_left_out() {
    if !have(&["ar", "as", "llvm-ar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write(&format!("in/{LONG}"), prose(1, 301)).write("in/é b", noise(2, 77)).write("in/empty", "");
    sandbox.shell("printf '.globl f\\nf: nop\\n' | as -o in/f.o; chmod 750 in/f.o; touch -t 202107041230 in/*");
    for (number, writer) in ["ar", "llvm-ar --format=gnu", "llvm-ar --format=bsd"].iter().enumerate() {
        sandbox.shell(&format!("{writer} rcsU {number}.a in/*"));
        assert_eq!(sandbox.listed(&format!("{number}.a")), [LONG, "empty", "f.o", "é b"], "{writer}");
        let ran = sandbox.ok(&format!("extract --json -C {number} {number}.a")).reports("no-end-mark");
        assert_eq!(ran.json()["verified"], false);
        for name in sandbox.files("in") {
            let [copy, original] = [format!("{number}/{name}"), format!("in/{name}")];
            assert_eq!(sandbox.read(&copy), sandbox.read(&original), "{writer}");
            assert_eq!(modified(&sandbox.path(&copy)), modified(&sandbox.path(&original)), "{writer}");
        }
        assert_eq!(mode(&sandbox.path(&format!("{number}/f.o"))), 0o750, "{writer}");
    }
}

#[test]
fn members_of_one_name_are_both_kept() {
    if !have(&["ar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("one/a.o", "one").write("two/a.o", "two").shell("ar qc lib.a one/a.o two/a.o");
    sandbox.ok("extract -C out lib.a");
    assert_eq!(sandbox.files("out").len(), 2);
    assert_eq!((sandbox.read("out/a.o"), sandbox.read("out/a (2).o")), (b"one".into(), b"two".into()));
}

#[test]
fn a_library_of_microsoft_has_paths_and_two_symbol_tables() {
    let member =
        |name: &str, content: &str| format!("{name:16}{:12}{:12}{:8}{:<10}`\n{content}", "-1", "", "0", content.len());
    let members = [
        ("/", "\0\0\0\0"),
        ("/", "\0\0\0\0"),
        ("//", "x64\\Release\\main.obj\0b.obj\0\0"),
        ("/0", "ab"),
        ("/21", "cd"),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("a.lib", format!("!<arch>\n{}", members.map(|(name, content)| member(name, content)).concat()));
    sandbox.ok("extract -C out a.lib");
    assert_eq!(sandbox.files("out"), ["b.obj", "x64/Release/main.obj"]);
    assert_eq!(sandbox.read("out/b.obj"), b"cd");
}

#[test]
fn a_thin_archive_is_named_as_unsupported() {
    if !have(&["ar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("a.o", "a").shell("ar rcT thin.a a.o");
    sandbox.run("extract -C out thin.a").exits(1).says("ar (thin)");
}
