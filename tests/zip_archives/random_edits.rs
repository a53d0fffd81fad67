//! Other programs make a zip, Packhorse changes it at random, and all that it was not asked to touch is the same.

use std::collections::BTreeMap;

use super::python;
use super::records::Records;
use crate::support::*;

const EDITS: usize = 8;

/// Shell lines that make `a.zip` of the files `f*`.
const MAKERS: [&str; 11] = [
    "zip -q a.zip f*; echo about | zip -qz a.zip",
    "zip -q - f* | cat > a.zip",
    "zip -q -fz a.zip f*",
    "zip -q -P secret a.zip f*",
    "zip -q b.zip f*; cat stub b.zip > a.zip; zip -qA a.zip",
    "zip -q b.zip f*; cat stub b.zip stub > a.zip",
    "7zz a a.zip f*",
    "7zz a -psecret -mem=AES128 -mm=BZip2 a.zip f*",
    "bsdtar --format zip -cf - f* | cat > a.zip",
    "bsdtar --format zip --options zip:zip64 -cf a.zip f*",
    "cp shuffled.zip a.zip",
];

/// Comments, fields that nothing knows, and an index in another order than the file.
const SHUFFLED: &str = r"
import glob
with ZipFile('shuffled.zip', 'w') as z:
    for name in sorted(glob.glob('f*')):
        info = ZipInfo(name); info.comment = b'on ' + name.encode(); info.extra = b'\x99\x99\x03\0odd'; info.create_system = 0
        z.writestr(info, open(name, 'rb').read(), zipfile.ZIP_DEFLATED)
    z.filelist.reverse(); z.comment = b'caf\x82'";

struct Dice(std::vec::IntoIter<u8>);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        usize::from(self.0.next().unwrap()) % limit
    }

    fn content(&mut self) -> Vec<u8> {
        let len = [0, 5, 700, 9000][self.below(4)];
        [prose, noise][self.below(2)](self.below(256) as u64, len)
    }
}

#[test]
fn whatever_an_edit_does_not_touch_stays_byte_for_byte() {
    if !have(&["zip", "7zz", "bsdtar", "python3"]) {
        return;
    }
    for (seed, maker) in MAKERS.into_iter().enumerate() {
        let sandbox = Sandbox::new();
        let mut dice = Dice(noise(seed as u64, 200).into_iter());
        let mut files: BTreeMap<_, _> = (0..=EDITS).map(|number| (format!("f{number}"), dice.content())).collect();
        for (name, content) in &files {
            sandbox.write(name, content);
        }
        if maker.contains("shuffled") {
            python(&sandbox, SHUFFLED);
        }
        sandbox.write("stub", "#!/bin/sh\nexit\n").write("key", "secret").shell(maker);
        for round in 0..EDITS {
            edit_once(&sandbox, &mut dice, &mut files, &format!("new{round}"), maker);
        }
        // 7-Zip looks behind a stub only if the name does not promise a zip.
        sandbox.shell("mv a.zip a.bin; 7zz x -psecret -oout a.bin");
        assert!(files_in(&sandbox.path("out")) == files, "{maker}");
    }
}

fn edit_once(sandbox: &Sandbox, dice: &mut Dice, files: &mut BTreeMap<String, Vec<u8>>, fresh: &str, maker: &str) {
    let old = Records::of(&sandbox.read("a.zip"));
    let chosen = files.keys().nth(dice.below(files.len())).unwrap().clone();
    let in_index = old.members.iter().position(|member| member.name == chosen.as_bytes()).unwrap();
    let in_file = old.file_order.iter().position(|name| name == chosen.as_bytes()).unwrap();
    let mut members = old.members.clone();
    let mut file_order = old.file_order.clone();
    let mut add = |name: &str, content: Vec<u8>| {
        sandbox.write(name, &content).ok(&format!("add --password-file key a.zip {name}"));
        files.insert(name.into(), content);
        Records::of(&sandbox.read("a.zip")).member(name).clone()
    };
    match dice.below(4) {
        0 => {
            members.push(add(fresh, dice.content()));
            file_order.push(fresh.into());
        }
        1 => {
            members[in_index] = add(&chosen, dice.content());
            assert_eq!(members[in_index].comment(), old.members[in_index].comment(), "{maker}");
        }
        2 => {
            sandbox.ok(&format!("remove a.zip {chosen}"));
            files.remove(&chosen);
            members.remove(in_index);
            file_order.remove(in_file);
        }
        _ => {
            sandbox.ok(&format!("rename a.zip {chosen} {fresh}"));
            let content = files.remove(&chosen).unwrap();
            files.insert(fresh.into(), content);
            members[in_index] = members[in_index].renamed(fresh);
            file_order[in_file] = fresh.into();
        }
    }
    let new = Records::of(&sandbox.read("a.zip"));
    assert!(new.members == members, "{maker}: {:?} from {:?}", new.names(), old.names());
    assert_eq!(new.file_order, file_order, "{maker}");
    assert_eq!((new.before, new.after), (old.before, old.after), "{maker}");
    assert_eq!((new.origin, new.is_zip64), (old.origin, old.is_zip64), "{maker}");
}
