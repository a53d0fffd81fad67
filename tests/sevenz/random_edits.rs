//! Other programs make archives, Packhorse edits them at random, and 7-Zip finds all that was not touched unchanged.

use super::judge::{Fields, Listing, block_of, own_fields};
use crate::support::{Sandbox, have, noise, prose};

const EDITS: usize = 8;
/// Each writes `a.7z` from the files that follow it, and the flag says whether libarchive can read the result.
const WRITERS: [(&str, bool); 9] = [
    ("7zz a a.7z", true),
    ("7zz a -ms=2f -mtc -mta a.7z", true),
    ("7zz a -ms=off -mhc=off -m0=LZMA a.7z", true),
    ("7zz a -ms=3f -m0=PPMd -mtm=off a.7z", true),
    ("7zz a -ms=3f -mf=BCJ2 a.7z", false),
    ("7zz a -ms=2f -psecret a.7z", false),
    ("7zz a -ms=3f -psecret -mhe a.7z", false),
    ("bsdtar --format 7zip -cf a.7z", true),
    ("bsdtar --format 7zip --options compression=bzip2 -cf a.7z", true),
];

struct Dice(std::vec::IntoIter<u8>);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        usize::from(self.0.next().unwrap()) % count
    }

    /// Empty one time in four.
    fn content(&mut self) -> Vec<u8> {
        prose(self.below(256) as u64, self.below(4) * (1 + self.below(256)))
    }
}

/// An entry that the archive should have after an edit.
struct Expected<'a> {
    path: String,
    /// What it was before, unless the edit put it there.
    old: Option<&'a Fields>,
}

/// Makes one edit, both to the archive and to the files in `in`.
fn edit<'a>(sandbox: &Sandbox, before: &'a Listing, dice: &mut Dice, fresh: &str) -> Vec<Expected<'a>> {
    let mut expected: Vec<_> =
        before.entries.iter().map(|entry| Expected { path: entry["Path"].clone(), old: Some(entry) }).collect();
    let paths = before.paths();
    let tops: Vec<_> =
        paths.iter().filter(|path| !path.contains('/') && sandbox.path(&format!("in/{path}")).is_file()).collect();
    let is_below = |path: &str, top: &str| path == top || path.starts_with(&format!("{top}/"));
    let run = |verb: &str, arguments: &str| sandbox.ok(&format!("{verb} --password-file pw a.7z {arguments}"));
    match dice.below(4) {
        0 if !tops.is_empty() => {
            let path = *tops[dice.below(tops.len())];
            sandbox.write(&format!("in/{path}"), dice.content());
            run("add", &format!("in/{path}"));
            expected.iter_mut().find(|entry| entry.path == path).unwrap().old = None;
        }
        1 if !paths.is_empty() => {
            let path = paths[dice.below(paths.len())];
            sandbox.shell(&format!("rm -r in/{path}"));
            run("remove", path);
            expected.retain(|entry| !is_below(&entry.path, path));
        }
        2 if !paths.is_empty() => {
            let path = paths[dice.below(paths.len())];
            sandbox.shell(&format!("mv in/{path} in/{fresh}"));
            run("rename", &format!("{path} {fresh}"));
            for entry in expected.iter_mut().filter(|entry| is_below(&entry.path, path)) {
                entry.path.replace_range(..path.len(), fresh);
            }
        }
        _ => {
            sandbox.write(&format!("in/{fresh}"), dice.content());
            run("add", &format!("in/{fresh}"));
            expected.push(Expected { path: fresh.into(), old: None });
        }
    }
    expected
}

fn compare(before: &Listing, expected: &[Expected], after: &Listing, case: &str) {
    assert_eq!(after.paths(), expected.iter().map(|entry| &*entry.path).collect::<Vec<_>>(), "{case}");
    for (entry, new) in expected.iter().zip(&after.entries) {
        let Some(old) = entry.old else { continue };
        assert_eq!(own_fields(new), own_fields(old), "{case}");
        let Some(block) = block_of(old) else { continue };
        let is_in_block = |entry: &&Fields| block_of(entry) == Some(block);
        let stay = expected.iter().filter_map(|entry| entry.old).filter(is_in_block).count();
        let new_block = block_of(new).unwrap();
        // An empty file that lay among a block's files and now has content keeps its place only inside that block.
        let is_joined = expected.iter().zip(&after.entries).any(|(entry, new)| {
            let was_empty = before.entries.iter().any(|old| old["Path"] == entry.path && old["Size"] == "0");
            entry.old.is_none() && was_empty && block_of(new) == Some(new_block)
        });
        if stay == before.entries.iter().filter(is_in_block).count() && !is_joined {
            assert!(after.blocks[new_block] == before.blocks[block], "{case}: {}", entry.path);
            assert_eq!(new["Method"], old["Method"], "{case}");
        }
    }
}

#[test]
fn all_that_is_untouched_stays_the_same() {
    if !have(&["7zz", "bsdtar"]) {
        return;
    }
    for (seed, (writer, suits_bsdtar)) in WRITERS.into_iter().enumerate() {
        let mut dice = Dice(noise(seed as u64, 1000).into_iter());
        let sandbox = Sandbox::new();
        for name in ["one", "two.txt", "three", "four.bin", "five", "dir/six", "dir/sieben-ü", "dir/sub/eight"] {
            sandbox.write(&format!("in/{name}"), dice.content());
        }
        sandbox.write("pw", "secret").shell(&format!("cd in; chmod 750 one; {writer} *; mv a.7z .."));
        let mut before = Listing::of(&sandbox, "a.7z");
        for step in 0..EDITS {
            let expected = edit(&sandbox, &before, &mut dice, &format!("new{step}"));
            let after = Listing::of(&sandbox, "a.7z");
            compare(&before, &expected, &after, &format!("{writer}, edit {step}"));
            before = after;
        }
        sandbox.shell("mkdir seven; 7zz x -psecret -oseven a.7z; diff -r seven in");
        if suits_bsdtar {
            sandbox.shell("mkdir bsd; bsdtar xf a.7z -C bsd; diff -r bsd in");
        }
    }
}
