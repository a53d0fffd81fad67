//! No output is more open than its source.

use crate::craft::{self, Member, stored};
use crate::support::*;

fn modes<const N: usize>(sandbox: &Sandbox, names: [&str; N]) -> [String; N] {
    names.map(|name| format!("{:o}", mode(&sandbox.path(name))))
}

fn run(sandbox: &Sandbox, arguments: &str) {
    sandbox.shell(&format!(r#"umask 022; "$PACKHORSE" {arguments}"#));
}

#[test]
fn an_archive_is_as_private_as_its_most_private_source() {
    let sandbox = Sandbox::new();
    sandbox.write("open", "1").write("key", "2").write("team", "3").write("diary/page", "4").write("old.zip", "");
    sandbox.shell("chmod 644 open diary/page old.zip; chmod 600 key; chmod 640 team; chmod 700 diary");
    run(&sandbox, "create -o open.zip open");
    run(&sandbox, "create -o key.7z open key");
    run(&sandbox, "create -o team.tar.gz open team");
    run(&sandbox, "create --split 1MB -o diary.zip diary");
    run(&sandbox, "create --force -o old.zip key");
    run(&sandbox, "convert -o key.zip key.7z");
    let made = ["open.zip", "key.7z", "team.tar.gz", "diary.zip.001", "old.zip", "key.zip"];
    assert_eq!(modes(&sandbox, made), ["644", "600", "640", "600", "600", "600"]);
}

#[test]
fn a_group_that_could_not_read_the_source_cannot_read_the_archive() {
    let sandbox = Sandbox::new();
    if is_root() {
        sandbox.write("team", "1").shell("chgrp 6000 team; chmod 640 team");
        run(&sandbox, "create -o a.gz team");
        assert_eq!(modes(&sandbox, ["a.gz"]), ["600"]);
    }
}

#[test]
fn files_without_a_mode_are_as_private_as_their_archive() {
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", craft::zip(&[stored("d/f", "1")])).shell("chmod 644 a.zip");
    run(&sandbox, "extract -C open a.zip");
    sandbox.shell("chmod 600 a.zip");
    run(&sandbox, "extract -C private a.zip");
    assert_eq!(modes(&sandbox, ["open/d", "open/d/f", "private/d", "private/d/f"]), ["755", "644", "700", "600"]);
}

#[test]
fn a_private_folder_is_private_from_the_start() {
    let sandbox = Sandbox::new();
    // The folder's own entry comes last, and a full disk stops the job before it.
    let members = [
        stored("d/page", "1"),
        stored("d/large", noise(1, 300_000)),
        Member { mode: Some(0o40700), ..stored("d/", "") },
    ];
    sandbox.write("a.zip", craft::zip(&members));
    sandbox
        .try_shell(
            r#"umask 022; ulimit -f 100; "$PACKHORSE" extract --threads 1 --only d/page --only d/large -C out a.zip"#,
        )
        .exits(3);
    assert_eq!(modes(&sandbox, ["out/d"]), ["700"]);
    sandbox.shell("mkdir -p -m 755 merged/d");
    run(&sandbox, "extract -C merged a.zip");
    assert_eq!(modes(&sandbox, ["merged/d", "merged/d/page"]), ["755", "600"]);
}

#[test]
fn a_tar_keeps_its_mode_000_and_the_mode_of_its_top() {
    let sandbox = Sandbox::new();
    sandbox.write("d/shadow", "1").write("d/b", "2");
    sandbox.shell("chmod 700 d; tar cf a.tar -C d --no-recursion . b; tar rf a.tar -C d --mode=0 shadow");
    run(&sandbox, "extract a.tar");
    run(&sandbox, "extract -C new a.tar");
    assert_eq!(modes(&sandbox, ["a", "a/shadow", "new"]), ["700", "0", "700"]);
}

#[test]
fn a_file_gets_the_group_that_its_folder_gives() {
    let sandbox = Sandbox::new();
    if is_root() {
        sandbox.write("a.zip", craft::zip(&[stored("team/f", "1"), stored("team/new/g", "2"), stored("top", "3")]));
        sandbox.shell("mkdir -p srv/team; chgrp 6000 srv/team; chmod 2770 srv/team");
        run(&sandbox, "extract -C srv a.zip");
        assert_eq!(sandbox.shell("stat -c %g srv/team/f srv/team/new/g srv/top").text(), "6000\n6000\n0\n");
    }
}

#[test]
fn a_file_that_ends_up_less_protected_than_the_user_may_think_gets_a_note() {
    let sandbox = Sandbox::new();
    sandbox.write("open", "1").write("key", "2").write("password", "secret").shell("chmod 644 open; chmod 600 key");
    run(&sandbox, "create -o a.zip open");
    sandbox.ok("add --json a.zip key").reports("more-open-than-added");
    sandbox.ok("add --json --password-file password a.zip open").reports("password-unused");
    sandbox.ok("convert --json --password-file password -o a.7z a.zip").reports("password-unused");
    run(&sandbox, "create -o key.gz - <key");
    assert_eq!(modes(&sandbox, ["a.zip", "key.gz"]), ["644", "600"]);
}

#[test]
fn access_lists_are_heeded_in_sources_and_folders_and_kept_by_an_edit() {
    if !have(&["setfacl"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("key", "1").write("team/f", "2").shell("chmod 600 key; setfacl -m u:5001:r key");
    run(&sandbox, "create -o key.zip key");
    assert_eq!(modes(&sandbox, ["key", "key.zip"]), ["640", "600"]);
    run(&sandbox, "create -o a.zip team");
    sandbox.shell("mkdir -p out/team; setfacl -d -m u:5002:r out/team; setfacl -m u:5003:r a.zip");
    run(&sandbox, "extract -C out a.zip");
    run(&sandbox, "remove a.zip team/f");
    assert!(sandbox.shell("getfacl -n out/team/f").text().contains("user:5002:r--"));
    assert!(sandbox.shell("getfacl -n a.zip").text().contains("user:5003:r--"));
}
