//! The names of temporary files and folders, by which the gate knows them for the program's own.

const PREFIX: &str = ".packhorse-";
const SUFFIX: &str = ".tmp";

/// A hidden name that nothing else will have.
pub fn hidden_name() -> String {
    use std::hash::BuildHasher;
    format!("{PREFIX}{:016x}{SUFFIX}", std::hash::RandomState::new().hash_one(std::process::id()))
}

/// Whether a name is one that [`hidden_name`] gives.
pub fn is_hidden_name(name: &str) -> bool {
    let number = name.strip_prefix(PREFIX).and_then(|rest| rest.strip_suffix(SUFFIX));
    number.is_some_and(|number| number.len() == 16 && u64::from_str_radix(number, 16).is_ok())
}
