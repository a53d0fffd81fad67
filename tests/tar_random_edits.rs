//! Tars that other programs made of random trees, edited at random. Whatever was not asked for stays byte for byte.

use std::collections::BTreeMap;

use crate::support::*;
use crate::tar_support::*;

const EDITS_OF_EACH_TAR: usize = 4;
/// Raise it for a longer search.
const TARS_OF_EACH_WRITER: u64 = 1;

/// The longest names that a writer can store.
#[derive(Clone, Copy, PartialEq)]
enum Names {
    Short,
    /// Up to 255 bytes, if they can be divided at a slash.
    Divisible,
    Any,
}

/// Each is followed by the name of the tar, and by what goes in.
const WRITERS: [(&str, Names); 15] = [
    ("tar --format=v7 -cf", Names::Short),
    ("tar --format=ustar -cf", Names::Divisible),
    ("tar --format=oldgnu -S -cf", Names::Any),
    ("tar --format=gnu -S --owner=bob:3000000 -cf", Names::Any),
    ("tar --format=pax --listed-incremental=../snapshot -cf", Names::Any),
    ("tar --format=pax --sparse-version=0.0 --label=Monday -cf", Names::Any),
    ("tar --format=pax --sparse-version=0.1 --pax-option=comment=abc,SCHILY.xattr.user.a:=b -cf", Names::Any),
    ("tar --format=pax --sparse-version=1.0 -cf", Names::Any),
    ("bsdtar --format=v7 -cf", Names::Short),
    ("bsdtar --format=ustar -cf", Names::Divisible),
    ("bsdtar --format=gnutar -cf", Names::Any),
    ("bsdtar --format=pax -cf", Names::Any),
    ("python3 ../write.py USTAR_FORMAT", Names::Divisible),
    ("python3 ../write.py GNU_FORMAT", Names::Any),
    ("python3 ../write.py PAX_FORMAT", Names::Any),
];

const PYTHON_WRITER: &str = r#"
import sys, tarfile
with tarfile.open(sys.argv[2], "w", format=getattr(tarfile, sys.argv[1]), pax_headers={"uname": "all"}) as tar:
    for name in sys.argv[3:] + ["./d/first" if "." in sys.argv else "d/first"]: tar.add(name)
"#;

struct Dice {
    seed: u64,
    names: Names,
}

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.seed += 1;
        u32::from_le_bytes(noise(self.seed, 4).try_into().unwrap()) as usize % bound
    }

    fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }

    /// Never the same twice.
    fn name(&mut self) -> String {
        let stems = ["n".into(), "é写".into(), "m".repeat(55), "l".repeat(85 + self.below(15)), "ü".repeat(60)];
        let choices = match self.names {
            Names::Short => 2,
            Names::Divisible => 3,
            Names::Any => 5,
        };
        format!("{}{}", self.pick(&stems[..choices]), self.seed)
    }

    fn content(&mut self) -> Vec<u8> {
        let len = *self.pick(&[0, 1, 511, 512, 513, 20_000]);
        noise(self.seed, len)
    }
}

fn make_tree(sandbox: &Sandbox, dice: &mut Dice) {
    let folders = ["d".to_owned(), format!("d/{}", dice.name()), dice.name()];
    let mut files = vec!["d/first".to_owned()];
    sandbox.write("tree/d/first", "first");
    let mut script = format!("cd tree; mkdir -p {}; printf x >d/holes; truncate -s 99K d/holes", folders.join(" "));
    files.push("d/holes".into());
    for _ in 0..12 {
        let path = format!("{}/{}", dice.pick(&folders), dice.name());
        // The link field is never divided.
        let targets: Vec<_> = files.iter().filter(|file| dice.names == Names::Any || file.len() < 90).collect();
        match dice.below(6) {
            0 | 1 if dice.names == Names::Any || path.len() < 90 => {
                script += &format!("; ln {} {path}", dice.pick(&targets));
            }
            2 => script += &format!("; ln -s {} {path}", dice.name()),
            _ => {
                sandbox.write(&format!("tree/{path}"), dice.content());
                script += &format!("; chmod {} {path}", dice.pick(&["644", "600", "4755"]));
                files.push(path);
            }
        }
    }
    sandbox.shell(&script);
}

/// What may differ about an entry after an edit.
#[derive(Clone, Copy, PartialEq)]
enum Touched {
    Not,
    Name,
    /// It is a hard link, and another name of its file was changed.
    Link,
    New,
}

fn path_of(member: &Member) -> &str {
    member.name.strip_prefix("./").unwrap_or(&member.name)
}

/// Runs one random edit, and gives the entries that it should leave.
fn edit(sandbox: &Sandbox, dice: &mut Dice, before: &Tar) -> Vec<(Member, Touched)> {
    let lead = if before.members.iter().all(|member| member.name.starts_with('.')) { "./" } else { "" };
    let candidates: Vec<_> = before.members.iter().filter(|member| !matches!(path_of(member), "." | "d")).collect();
    let chosen = *dice.pick(&candidates);
    let path = path_of(chosen);
    let is_chosen = |member: &Member| format!("{}/", path_of(member)).starts_with(&format!("{path}/"));
    let is_linked = |link: &Member| {
        link.flag == '1' && before.members.iter().any(|member| is_chosen(member) && member.content == link.content)
    };
    let untouched = |member: &Member| (member.clone(), if is_linked(member) { Touched::Link } else { Touched::Not });
    let add = |path: &str, name: String, content: Vec<u8>| {
        sandbox.shell("rm -rf new");
        sandbox.write(&format!("new/{path}"), &content);
        sandbox.ok(&format!("add --level fast archive new/{}", path.split('/').next().unwrap()));
        (Member { name, content: format!("{:08x}", crc32fast::hash(&content)), ..chosen.clone() }, Touched::New)
    };
    let has_folders = path.match_indices('/').all(|(at, _)| before.members.iter().any(|m| path_of(m) == &path[..at]));
    match dice.below(4) {
        0 if before.members.iter().filter(|member| !is_chosen(member)).count() > 4 => {
            sandbox.ok(&format!("remove archive {path}"));
            before.members.iter().filter(|member| !is_chosen(member)).map(untouched).collect()
        }
        1 if chosen.flag != '5' && has_folders => {
            let last = before.members.iter().rposition(is_chosen).unwrap();
            let new = add(path, before.members[last].name.clone(), dice.content());
            let stay = |members: &[Member]| members.iter().filter(|m| !is_chosen(m)).map(untouched).collect();
            [stay(&before.members[..last]), vec![new], stay(&before.members[last..])].concat()
        }
        2 => {
            let name = dice.name();
            let new = add(&name, format!("{lead}{name}"), dice.content());
            before.members.iter().map(|member| (member.clone(), Touched::Not)).chain([new]).collect()
        }
        _ => {
            let new_path = format!("{}{}", dice.pick(&["", "d/"]), dice.name());
            sandbox.ok(&format!("rename archive {path} {new_path}"));
            let rename = |member: &Member| match untouched(member) {
                (member, _) if is_chosen(&member) => {
                    (Member { name: member.name.replacen(path, &new_path, 1), ..member }, Touched::Name)
                }
                other => other,
            };
            before.members.iter().map(rename).collect()
        }
    }
}

fn assert_as_expected(after: &Tar, expected: &[(Member, Touched)]) {
    assert_eq!(after.names(), expected.iter().map(|(member, _)| &member.name).collect::<Vec<_>>());
    for (found, (member, touched)) in after.members.iter().zip(expected) {
        assert_eq!(found.content, member.content, "{}", member.name);
        match touched {
            Touched::Not => assert_eq!(found, member),
            // A link that took over the content has its holder's records.
            Touched::Link if found.flag != '1' => {}
            Touched::Name | Touched::Link => assert_eq!((found.flag, &found.facts), (member.flag, &member.facts)),
            Touched::New => {}
        }
    }
}

/// GNU tar and bsdtar extract the files that Python found.
fn assert_others_agree(sandbox: &Sandbox, tar: &Tar) {
    extract_with_others(sandbox, "archive");
    let latest: BTreeMap<_, _> = tar.members.iter().map(|member| (path_of(member), &member.content)).collect();
    let files = latest.into_iter().filter(|(_, content)| !content.is_empty() && !content.starts_with("to "));
    let expected: Vec<_> = files.map(|(path, content)| format!("{path} {content}")).collect();
    let extracted = files_in(&sandbox.path("gnu"));
    let extracted = extracted.iter().map(|(path, content)| format!("{path} {:08x}", crc32fast::hash(content)));
    assert_eq!(extracted.collect::<Vec<_>>(), expected);
}

fn edit_at_random(writer: &str, mut dice: Dice) {
    let sandbox = Sandbox::new();
    make_tree(&sandbox, &mut dice);
    let sources = dice.pick(&[".", "*"]);
    let filter = *dice.pick(&["cat", "cat", "gzip", "zstd", "xz", "bzip2"]);
    println!("{writer}, {filter}, seed {}", dice.seed);
    sandbox.write("write.py", PYTHON_WRITER);
    sandbox.shell(&format!("cd tree; {writer} ../plain.tar {sources}; {filter} <../plain.tar >../archive"));
    let mut before = inspect(&sandbox, "plain.tar");
    for _ in 0..EDITS_OF_EACH_TAR {
        let expected = edit(&sandbox, &mut dice, &before);
        sandbox.shell(&format!("{filter} {} <archive >plain.tar", if filter == "cat" { "" } else { "-d" }));
        let after = inspect(&sandbox, "plain.tar");
        assert_as_expected(&after, &expected);
        assert_eq!(after.other, before.other);
        before = after;
    }
    assert_others_agree(&sandbox, &before);
}

#[test]
fn everything_untouched_stays_byte_for_byte() {
    if !have_tar_tools() {
        return;
    }
    for round in 0..TARS_OF_EACH_WRITER {
        for (number, (writer, names)) in (0..).zip(WRITERS) {
            edit_at_random(writer, Dice { seed: (round * 100 + number) * 1000, names });
        }
    }
}
