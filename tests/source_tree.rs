//! The shape of the source tree.

use std::collections::HashSet;

use crate::support::files_in;

/// For each module, its row in the table of `docs/architecture.md`.
fn rank(module: &str) -> Option<usize> {
    let rows = include_str!("../docs/architecture.md").lines().skip_while(|line| *line != "## Layers");
    let mut places = rows.filter_map(|row| row.strip_prefix("| `")?.split(" | ").next());
    places
        .position(|place| place.split(", ").any(|name| name.trim_matches(['`', '/']).trim_end_matches(".rs") == module))
}

#[test]
fn imports_point_only_down() {
    let sources = files_in(concat!(env!("CARGO_MANIFEST_DIR"), "/src").as_ref());
    let mut imports = 0;
    for (path, source) in sources.iter().filter(|(path, _)| !["testing.rs", "fuzzing.rs"].contains(&path.as_str())) {
        let (own, source) = (path.split(['/', '.']).next().unwrap(), String::from_utf8_lossy(source));
        let own_rank = rank(own).unwrap_or_else(|| panic!("the table lacks {own}"));
        for rest in source.split("crate::").skip(1) {
            let names =
                rest.strip_prefix('{').map_or(vec![rest], |list| list.split('}').next().unwrap().split(", ").collect());
            for used in names.iter().map(|name| name.split(|c: char| !c.is_alphabetic()).next().unwrap()) {
                let are_the_two_doors = matches!((own, used), ("ui", "cli") | ("cli", "ui"));
                assert!(
                    used == "testing" || (rank(used) >= Some(own_rank) && !are_the_two_doors),
                    "{path} uses {used}"
                );
                imports += 1;
            }
        }
    }
    assert!(imports > 500);
}

/// `cargo install --git` refuses a repository in which it finds a second program. It passes over hidden folders.
#[test]
fn cargo_finds_only_one_package() {
    for item in std::fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap().flatten() {
        let is_hidden = item.file_name().to_string_lossy().starts_with('.');
        assert!(is_hidden || !item.path().join("Cargo.toml").exists(), "{item:?}");
    }
}

/// Clippy holds the usual calls to this too, but only for the system that it runs on.
#[test]
fn only_the_gate_removes_or_overwrites_files() {
    const DESTRUCTIVE: &str = "fs::remove_ .remove_file( .remove_dir fs::rename dir.rename( fs::write( fs::copy( File::create( \
        .truncate(true) .persist( trash::delete renameat unlink MoveFile ReplaceFile DeleteFile";
    let sources = files_in(concat!(env!("CARGO_MANIFEST_DIR"), "/src").as_ref());
    let mut in_the_gate = 0;
    for (path, source) in sources.iter().filter(|(path, _)| !path.contains("tests/") && *path != "testing.rs") {
        let source = String::from_utf8_lossy(source);
        let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for line in product.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let destroys = DESTRUCTIVE.split_whitespace().any(|call| line.contains(call));
            assert!(!destroys || path.starts_with("disk/gate/"), "{path}: {line}");
            in_the_gate += u32::from(destroys);
        }
    }
    assert!(in_the_gate > 5);
}

/// The lines of the program itself, without comments and tests, by the paths of their files.
fn product_lines() -> Vec<(String, String)> {
    let mut lines = Vec::new();
    for (path, source) in files_in(concat!(env!("CARGO_MANIFEST_DIR"), "/src").as_ref()) {
        if path.contains("tests/") || path.ends_with("tests.rs") || path == "testing.rs" {
            continue;
        }
        let source = String::from_utf8_lossy(&source);
        let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for line in product.lines().map(str::trim).filter(|line| !line.starts_with("//")) {
            lines.push((path.clone(), line.to_owned()));
        }
    }
    lines
}

/// Whether two words stand in a row, the second in lower case, as in a sentence and unlike in a proper name.
fn is_prose(text: &str) -> bool {
    let words: Vec<_> = text.split(' ').collect();
    let is_word = |word: &str| word.ends_with(|c: char| c.is_alphabetic() || c == '}');
    words.windows(2).any(|pair| is_word(pair[0]) && pair[1].starts_with(|c: char| c.is_ascii_lowercase()))
}

#[test]
fn sentences_are_in_the_fluent_files() {
    /// How the texts begin that only look like sentences: names, data, and what only a debugger shows.
    const EXCEPTIONS: [&str; 7] = [
        "standard input",
        "standard output",
        "Unix compress",
        "<!doctype html",
        "docx docm",
        " (os error",
        "planned fault",
    ];
    assert!(is_prose("cannot be read") && is_prose("{count} files") && !is_prose("WinZip JPEG"));
    let mut found = Vec::new();
    for (path, line) in product_lines() {
        // The help that clap prints is written beside the options.
        if path == "cli/args.rs" || line.starts_with('#') || line.contains("reason = ") {
            continue;
        }
        let line = line.replace("'\"'", "").replace("\\\"", "");
        let pieces: Vec<_> = line.split('"').collect();
        for (before, literal) in pieces.iter().zip(&pieces[1..]).step_by(2) {
            let is_for_programs = before.ends_with('b') || before.contains("assert!(");
            let is_excepted = EXCEPTIONS.iter().any(|start| literal.starts_with(start));
            if is_prose(literal) && !is_for_programs && !is_excepted {
                found.push(format!("{path}: {literal}"));
            }
        }
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn every_message_is_used() {
    let lines = product_lines();
    let literals: HashSet<_> = lines.iter().flat_map(|(_, line)| line.split('"')).collect();
    let mut messages = 0;
    for (file, source) in files_in(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/text/en").as_ref()) {
        let source = String::from_utf8(source).unwrap();
        for line in source.lines().filter(|line| line.starts_with(char::is_lowercase)) {
            let (id, _) = line.split_once(" =").unwrap();
            assert!(literals.contains(id) || source.contains(&format!("{{ {id} }}")), "{file}: {id}");
            messages += 1;
        }
    }
    assert!(messages > 250);
}

/// The compiler checks that a `match` is complete. This checks that no `_` has swallowed a variant.
#[test]
fn every_variant_of_a_problem_or_note_has_words() {
    const FILES: [&str; 8] = ["error", "refusal", "remark", "system", "unreadable", "limits", "omission", "subject"];
    let lines = product_lines();
    let in_text = lines.iter().filter(|(path, _)| path.starts_with("text/"));
    let is_part_of_a_name = |c: char| c.is_alphanumeric() || c == ':';
    let named: HashSet<_> = in_text.flat_map(|(_, line)| line.split(|c| !is_part_of_a_name(c))).collect();
    let mut variants = 0;
    for file in FILES {
        let source = std::fs::read_to_string(format!("{}/src/model/{file}.rs", env!("CARGO_MANIFEST_DIR"))).unwrap();
        for declaration in source.split("pub enum ").skip(1) {
            let (name, rest) = declaration.split_once(" {").unwrap();
            let body = rest.split("\n}").next().unwrap();
            for line in body.lines().map(str::trim).filter(|line| line.starts_with(char::is_uppercase)) {
                let variant = format!("{name}::{}", line.split(|c| !is_part_of_a_name(c)).next().unwrap());
                assert!(named.contains(variant.as_str()), "{variant}");
                variants += 1;
            }
        }
    }
    assert!(variants > 150);
}

#[test]
fn only_a_few_places_ask_which_system_this_is() {
    const PLACES: [&str; 5] = ["disk/platform/", "disk/gate/", "model/host.rs", "runtime/process.rs", "ui/desktop/"];
    let sources = files_in(concat!(env!("CARGO_MANIFEST_DIR"), "/src").as_ref());
    let mut in_their_places = 0;
    for (path, source) in sources.iter().filter(|(path, _)| !path.contains("tests/")) {
        let source = String::from_utf8_lossy(source);
        let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for line in product.lines().filter(|line| line.contains("cfg(") || line.contains("cfg!(")) {
            let asks = ["windows", "unix", "target_os"].iter().any(|system| line.contains(system));
            assert!(!asks || PLACES.iter().any(|place| path.starts_with(place)), "{path}: {line}");
            in_their_places += u32::from(asks);
        }
    }
    assert!(in_their_places > 20);
}
