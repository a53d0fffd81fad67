//! Archives for the conformance suite.

use super::members::MAGIC;

pub fn append(archive: &mut Vec<u8>, name: &str, content: &[u8]) {
    archive
        .extend(format!("{name:16}{:<12}{:<6}{:<6}{:<8o}{:<10}`\n", 1_600_000_000, 0, 0, 0o644, content.len()).bytes());
    archive.extend(content);
    archive.resize(archive.len().next_multiple_of(2), b'\n');
}

pub fn gnu(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = MAGIC.to_vec();
    append(&mut archive, "/", &[0; 4]);
    let names: Vec<_> = files.iter().map(|(path, _)| format!("{path}/\n")).collect();
    append(&mut archive, "//", names.concat().as_bytes());
    for (index, (_, content)) in files.iter().enumerate() {
        append(&mut archive, &format!("/{}", names[..index].concat().len()), content);
    }
    archive
}

pub fn bsd(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = MAGIC.to_vec();
    append(&mut archive, "__.SYMDEF", &[0; 8]);
    for (path, content) in files {
        append(&mut archive, &format!("#1/{}", path.len()), &[path.as_bytes(), content].concat());
    }
    archive
}
