//! The shape of the source tree.

use std::collections::{BTreeMap, BTreeSet, HashSet};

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
        let own = path.split(['/', '.']).next().unwrap();
        let source = String::from_utf8_lossy(source);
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
        if path.contains("tests/") || path.ends_with("tests.rs") || path.ends_with("samples.rs") || path == "testing.rs"
        {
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
    const EXCEPTIONS: [&str; 8] = [
        "standard input",
        "standard output",
        "Unix compress",
        "<!doctype html",
        "docx docm",
        "a lib rlib",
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

/// A label may be a single word, which [`is_prose`] cannot tell from a key or an id. In the window, those are in
/// lower case.
#[test]
fn the_window_has_no_labels_of_its_own() {
    /// Proper names, and the names that the registry of Windows and the desktop portal use.
    const NAMES: [&str; 7] = ["Packhorse", "Inter", "Inter SemiBold", "Directory", "Icon", "Player", "Read"];
    let is_label = |text: &str| {
        let word = text.split([' ', '…', ':', '?', '!']).next().unwrap().trim_end_matches('.');
        let mut letters = word.chars();
        letters.next().is_some_and(char::is_uppercase) && word.len() > 1 && letters.all(char::is_lowercase)
    };
    assert!(is_label("Cancel") && is_label("Open…") && !is_label("LZMA2") && !is_label("draft-tools"));
    let mut found = Vec::new();
    for (path, line) in product_lines().into_iter().filter(|(path, _)| path.starts_with("ui/")) {
        for literal in line.split('"').skip(1).step_by(2) {
            if is_label(literal) && !NAMES.contains(&literal) {
                found.push(format!("{path}: {literal}"));
            }
        }
    }
    assert!(found.is_empty(), "{found:#?}");
}

/// The comment of `src/ui/mod.rs` says what each of them is for.
#[test]
fn imports_within_the_window_point_only_down() {
    const ORDER: &str =
        "mod window app shell views action transfer command tab tree desktop widgets settings asker keyring background";
    let rank = |module: &str| ORDER.split(' ').position(|name| name == module).unwrap_or_else(|| panic!("{module}"));
    let mut imports = 0;
    for (path, line) in product_lines() {
        let Some(own) = path.strip_prefix("ui/").and_then(|rest| rest.split(['/', '.']).next()) else { continue };
        for rest in line.split("crate::ui::").skip(1) {
            let used = rest.split(|c: char| !c.is_alphabetic()).next().unwrap();
            assert!(rank(used) >= rank(own), "{path} uses {used}");
            imports += 1;
        }
    }
    assert!(imports > 100);
}

#[test]
fn every_message_is_used() {
    let lines = product_lines();
    let for_the_desktop = include_str!("../packaging/translate-entries").lines();
    let users = lines.iter().map(|(_, line)| line.as_str()).chain(for_the_desktop);
    let literals: HashSet<_> = users.flat_map(|line| line.split('"')).collect();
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

/// The files below a folder of `src/`, without their comments and their tests.
fn product_code(folder: &str) -> Vec<(String, String)> {
    let mut code = Vec::new();
    for (path, source) in files_in(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder)) {
        let source = String::from_utf8_lossy(&source);
        let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let lines: Vec<_> = product.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        if !path.contains("tests/") {
            code.push((path, lines.join("\n")));
        }
    }
    code
}

/// The names that follow each `prefix`: one, or a list in braces.
fn names_after<'a>(prefix: &str, code: &'a str) -> Vec<&'a str> {
    let first_name =
        |path: &'a str| path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        match rest.strip_prefix('{') {
            Some(list) => names.extend(list.split('}').next().unwrap().split(',').map(first_name)),
            None => names.push(first_name(rest)),
        }
    }
    names
}

/// The modules that the registry in this folder lists, each with the type that it names.
fn registered(folder: &str) -> BTreeMap<String, String> {
    let (_, registry) = product_code(folder).into_iter().find(|(path, _)| path == "registry.rs").unwrap();
    let paths = registry.split("&super::").skip(1).map(|rest| rest.split([',', ']']).next().unwrap());
    let listed: BTreeMap<_, _> =
        paths.map(|path| path.split_once("::").unwrap()).map(|(module, name)| (module.into(), name.into())).collect();
    assert!(listed.len() >= 5);
    listed
}

#[test]
fn code_outside_asks_what_a_format_can_do_and_never_which_it_is() {
    let containers = registered("format");
    let codecs = registered("codec");
    for (path, code) in product_code("") {
        if path.starts_with("format/") || path.starts_with("codec/") {
            continue;
        }
        for (prefix, listed) in [("format::", &containers), ("codec::", &codecs)] {
            for used in names_after(prefix, &code) {
                assert!(!listed.iter().any(|(module, name)| module == used || name == used), "{path} uses {used}");
            }
        }
        for test in ["parse::<Format>().unwrap", "Format::from_str(\"", "format.name() == \"", "format().name() == \""]
        {
            assert!(!code.contains(test), "{path} has {test}");
        }
    }
}

/// For each module in a folder, the others there that it uses, directly or through what `mod.rs` passes on.
fn uses_within(folder: &str) -> BTreeMap<String, BTreeSet<String>> {
    let (facade, files): (Vec<_>, Vec<_>) = product_code(folder).into_iter().partition(|(path, _)| path == "mod.rs");
    let facade = &facade[0].1;
    assert!(!["fn ", "struct ", "enum ", "trait "].iter().any(|item| facade.contains(item)), "{folder}/mod.rs");
    let mut homes = BTreeMap::new();
    for export in facade.split("pub use ").skip(1) {
        let module = export.split("::").next().unwrap();
        for name in names_after("::", export.split(';').next().unwrap()) {
            homes.insert(name, module);
        }
    }
    let mut uses = BTreeMap::<_, BTreeSet<_>>::new();
    for (path, code) in &files {
        let own = path.split(['/', '.']).next().unwrap();
        let depth = path.trim_end_matches("/mod.rs").split('/').count();
        let mut names = names_after(&format!("crate::{folder}::"), code);
        names.extend(names_after(&"super::".repeat(depth), code));
        let modules = names.into_iter().map(|name| homes.get(name).copied().unwrap_or(name));
        uses.entry(own.to_owned()).or_default().extend(modules.filter(|module| *module != own).map(String::from));
    }
    uses
}

#[test]
fn formats_and_codecs_import_in_no_circle() {
    for folder in ["format", "codec"] {
        let mut left = uses_within(folder);
        assert!(registered(folder).keys().all(|module| left["registry"].contains(module)));
        while !left.is_empty() {
            let is_free = |used: &BTreeSet<String>| used.iter().all(|module| !left.contains_key(module));
            let free = left.iter().find(|(_, used)| is_free(used)).map(|(module, _)| module.clone());
            let free = free.unwrap_or_else(|| panic!("a circle in {folder}/ among {left:#?}"));
            left.remove(&free);
        }
    }
}
