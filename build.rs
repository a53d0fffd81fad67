//! Lists the messages for `say!` to check against, and puts the icon and the manifest into a Windows program.

#![allow(clippy::disallowed_methods, reason = "it writes only into the build folder")]

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs, io};

use fluent_syntax::ast::{Entry, Expression, InlineExpression, Pattern, PatternElement};

const TEXT: &str = "assets/text";
const ENGLISH: &str = "en";

fn main() -> Result<(), Box<dyn Error>> {
    embed_windows_resources();
    list_messages()
}

fn embed_windows_resources() {
    println!("cargo::rerun-if-changed=assets/windows");
    println!("cargo::rerun-if-changed=assets/icons/packhorse.ico");
    // The program works without them, so a toolchain with no resource compiler must not fail.
    let folder = embed_resource::ParamsIncludeDirs(["assets/windows"]);
    if let Err(why) = embed_resource::compile("assets/windows/packhorse.rc", folder).manifest_optional() {
        println!("cargo::warning=no icon or manifest: {why}");
    }
}

/// Writes the tables that `src/text/catalogue.rs` includes.
fn list_messages() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={TEXT}");
    let mut files = names_in(&format!("{TEXT}/{ENGLISH}"))?;
    files.retain(|name| name.ends_with(".ftl"));
    let mut tags = names_in(TEXT)?;
    let has_window = env::var_os("CARGO_FEATURE_GUI").is_some();
    tags.retain(|tag| has_window && tag != ENGLISH && Path::new(TEXT).join(tag).is_dir());
    tags.insert(0, ENGLISH.into());

    let mut code = format!("const FILE_NAMES: [&str; {}] = {files:?};\n", files.len());
    writeln!(code, "static CATALOGUES: [Catalogue; {}] = [", tags.len())?;
    for tag in tags {
        writeln!(code, "Catalogue::new({tag:?}, [")?;
        for file in files.iter().map(|name| format!("{TEXT}/{tag}/{name}")) {
            if Path::new(&file).exists() {
                messages_in(&file)?;
                writeln!(code, "include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/{file}\")),")?;
            } else {
                code.push_str("\"\",\n");
            }
        }
        code.push_str("]),\n");
    }
    let mut rows = BTreeMap::new();
    for (number, name) in files.iter().enumerate() {
        for (id, arguments) in messages_in(&format!("{TEXT}/{ENGLISH}/{name}"))? {
            let row = format!("Key {{ id: {id:?}, file: {number}, arguments: &{arguments:?} }},\n");
            if rows.insert(id.clone(), row).is_some() {
                return Err(format!("{name}: {id} is defined twice").into());
            }
        }
    }
    code.push_str("];\nconst KEYS: &[Key] = &[\n");
    code.extend(rows.into_values());
    code.push_str("];\n");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("messages.rs"), code)?)
}

fn names_in(folder: &str) -> io::Result<Vec<String>> {
    let names = fs::read_dir(folder)?.map(|item| Ok(item?.file_name().to_string_lossy().into_owned()));
    Ok(names.collect::<io::Result<BTreeSet<_>>>()?.into_iter().collect())
}

/// A message's name, and those of its arguments.
type Signature = (String, Vec<String>);

fn messages_in(file: &str) -> Result<Vec<Signature>, Box<dyn Error>> {
    let source = fs::read_to_string(file)?;
    let source = source.trim_start_matches('\u{feff}');
    let resource = fluent_syntax::parser::parse(source).map_err(|(_, faults)| {
        let line = source[..faults[0].pos.start].lines().count();
        format!("{file}:{line}: {}", faults[0])
    })?;
    let mut messages = Vec::new();
    for entry in resource.body {
        let Entry::Message(message) = entry else { continue };
        let id = message.id.name;
        let mut arguments = BTreeSet::new();
        in_pattern(&message.value.ok_or(format!("{file}: {id} has no text"))?, &mut arguments);
        messages.push((id.to_owned(), arguments.into_iter().map(String::from).collect()));
    }
    Ok(messages)
}

fn in_pattern<'a>(pattern: &Pattern<&'a str>, arguments: &mut BTreeSet<&'a str>) {
    for element in &pattern.elements {
        let PatternElement::Placeable { expression } = element else { continue };
        let (Expression::Inline(value) | Expression::Select { selector: value, .. }) = expression;
        if let InlineExpression::VariableReference { id } = value {
            arguments.insert(id.name);
        }
        if let Expression::Select { variants, .. } = expression {
            for variant in variants {
                in_pattern(&variant.value, arguments);
            }
        }
    }
}
