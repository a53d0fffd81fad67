//! The shape of the source tree.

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
