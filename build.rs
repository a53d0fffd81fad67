//! Lists the messages for `say!` to check against, and puts the icon and the manifest into a Windows program.

#![allow(clippy::disallowed_methods, reason = "it writes only into the build folder")]

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use fluent_syntax::ast::{Entry, Expression, InlineExpression, Pattern, PatternElement};

const ENGLISH: &str = "assets/text/en";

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

/// Writes the two tables that `src/text/catalogue.rs` includes.
fn list_messages() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={ENGLISH}");
    let mut files = BTreeSet::new();
    for item in fs::read_dir(ENGLISH)? {
        let name = item?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".ftl") {
            files.insert(format!("{ENGLISH}/{name}"));
        }
    }

    let mut code = String::from("const FILES: &[&str] = &[\n");
    let mut rows = BTreeMap::new();
    for (number, file) in files.iter().enumerate() {
        writeln!(code, "include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/{file}\")),")?;
        let source = fs::read_to_string(file)?;
        let resource = fluent_syntax::parser::parse(source.as_str()).map_err(|(_, faults)| {
            let line = source[..faults[0].pos.start].lines().count();
            format!("{file}:{line}: {}", faults[0])
        })?;
        for entry in resource.body {
            let Entry::Message(message) = entry else { continue };
            let id = message.id.name;
            let mut arguments = BTreeSet::new();
            in_pattern(&message.value.ok_or(format!("{file}: {id} has no text"))?, &mut arguments);
            let row = format!("Key {{ id: {id:?}, file: {number}, arguments: &{:?} }},\n", Vec::from_iter(arguments));
            if rows.insert(id.to_owned(), row).is_some() {
                return Err(format!("{file}: {id} is defined twice").into());
            }
        }
    }
    code.push_str("];\nconst KEYS: &[Key] = &[\n");
    code.extend(rows.into_values());
    code.push_str("];\n");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("messages.rs"), code)?)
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
