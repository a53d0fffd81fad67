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
