//! Python's `tarfile` as a writer and a judge of tars.

use serde::Deserialize;

use crate::support::*;

/// In a script: `add(tar, name, data, **fields)`, and `header(name, **fields)` for the bytes of one ustar header.
const PRELUDE: &str = r#"
import io, tarfile
from tarfile import TarInfo, USTAR_FORMAT, GNU_FORMAT, PAX_FORMAT, AREGTYPE, LNKTYPE, SYMTYPE, CHRTYPE, DIRTYPE, FIFOTYPE
END = bytes(1024)
def info(name, **fields):
    made = TarInfo(name)
    for key, value in {"mtime": 1600000000, **fields}.items(): setattr(made, key, value)
    return made
def add(tar, name, data=b"", **fields): tar.addfile(info(name, size=len(data), **fields), io.BytesIO(data))
def header(name, **fields): return info(name, **fields).tobuf(USTAR_FORMAT)
def padded(data): return data + bytes(-len(data) % 512)
def file(name, data, **fields): return header(name, **{"size": len(data), **fields}) + padded(data)
def records(flag, **values):
    def record(pair): return next(line for line in (b"%d %s" % (n, pair) for n in range(999)) if line.startswith(b"%d " % len(line)))
    return file("records", b"".join(record(f"{key}={value}\n".encode()) for key, value in values.items()), type=flag)
def patched(block, offset, value):
    block = bytearray(block); block[offset:offset + len(value)] = value; block[148:156] = b" " * 8
    block[148:155] = b"%06o\0" % sum(block)
    return bytes(block)
def save(name, *pieces): io.open(name, "wb").write(b"".join(pieces))
"#;

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Member {
    /// As it is stored, but without a slash at the end. Bytes that are not UTF-8 read `\xNN`.
    pub name: String,
    pub flag: char,
    /// A checksum, also for a hard link.
    pub content: String,
    /// Mode, date, owner, device numbers, and the pax records other than names.
    pub facts: String,
    /// A checksum of all its blocks.
    pub bytes: String,
    pub len: u64,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Tar {
    pub members: Vec<Member>,
    /// A checksum of the bytes that belong to no entry.
    pub other: String,
}

impl Tar {
    pub fn names(&self) -> Vec<&str> {
        self.members.iter().map(|member| member.name.as_str()).collect()
    }

    #[track_caller]
    pub fn member(&self, name: &str) -> &Member {
        let found = self.members.iter().rfind(|member| member.name == name);
        found.unwrap_or_else(|| panic!("no {name} among {:?}", self.names()))
    }
}

pub fn have_tar_tools() -> bool {
    have(&["tar", "bsdtar", "python3", "gzip", "bzip2", "xz", "zstd"])
}

#[track_caller]
pub fn python(sandbox: &Sandbox, script: &str) {
    let lines: Vec<_> = script.lines().filter(|line| !line.trim().is_empty()).collect();
    let indent = lines[0].len() - lines[0].trim_start().len();
    let script: String = lines.iter().map(|line| format!("{}\n", &line[indent..])).collect();
    finish(sandbox.command("python3").args(["-c", &format!("{PRELUDE}{script}")])).exits(0);
}

/// What Python finds in a plain tar.
#[track_caller]
pub fn inspect(sandbox: &Sandbox, name: &str) -> Tar {
    let tool = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tools/describe-tar");
    serde_json::from_value(finish(sandbox.command("python3").args([tool, name])).exits(0).json()).unwrap()
}

/// Extracts with GNU tar into `gnu` and with bsdtar into `bsd`, which must agree.
#[track_caller]
pub fn extract_with_others(sandbox: &Sandbox, name: &str) {
    sandbox.shell(&format!(
        "rm -rf gnu bsd; mkdir gnu bsd; tar xf {name} -C gnu; bsdtar xf {name} --no-xattrs -C bsd; diff -r --no-dereference gnu bsd"
    ));
}
