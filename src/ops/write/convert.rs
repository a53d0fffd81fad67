//! Writes an archive again in another format or at another level.

use crate::disk::Naming;
use crate::format::{self, Family, Feed};
use crate::model::encoding::Encoding;
use crate::model::entry::Kind;
use crate::model::error::{Error, Result};
use crate::ops::write::repack::Repack;
use crate::ops::write::save::OnProblem;
use crate::ops::{Origin, Outcome, Saving, Target, list};
use crate::runtime::task::{Note, Task};

#[derive(Clone)]
pub struct Request {
    pub origin: Origin,
    pub encoding: Option<Encoding>,
    /// Without a password of its own, the new archive gets that of the old one.
    pub saving: Saving,
    /// Write the content of an encrypted archive in the clear.
    pub drop_password: bool,
}

pub fn run(request: &Request, task: &Task) -> Result<Outcome> {
    request.saving.check()?;
    let archive = request.origin.open(request.encoding, task)?;
    let (mut saving, format) = (request.saving.clone(), request.saving.recipe.format);
    let refuse = |why: String| Err(Error::impossible(why).about(&archive.path));
    let entries = list::run(&archive, task, &|_| {})?.entries;
    let is_encrypted = archive.options.password.is_some() || entries.iter().any(|entry| entry.encrypted);
    if is_encrypted && !request.drop_password && !format.takes_password() {
        return refuse(format!(
            "it has a password, which {format} cannot hold; choose zip or 7z, or ask to remove the password"
        ));
    }
    archive.unlock(&|_, _| true, task).map_err(|error| error.about(&archive.path))?;
    if is_encrypted && saving.recipe.password.is_none() {
        saving.recipe.password = archive.password().filter(|_| !request.drop_password);
        task.note(Note::new(if request.drop_password {
            "The new archive has no password."
        } else {
            "The new archive has the same password."
        }));
    }
    if archive.options.password.is_some() && format.family() == Family::Zip {
        task.note(Note::new("A zip cannot hide the names of its files."));
    }
    if archive.opened.comment.is_some() {
        task.note(Note::new("The archive’s comment was left out."));
    }
    let is_single = format.family() == Family::Single;
    let new_path = |index: usize| {
        Some(&entries[index]).filter(|entry| !is_single || entry.kind != Kind::Dir).map(|entry| entry.path.to_string())
    };
    let repack = Repack::new(&archive, &entries, &new_path, &[], format, task);
    if is_single && !repack.entries().map(|entry| entry.kind).eq([Kind::File]) {
        return refuse(format!("{format} holds exactly one file, and this archive has more than that or none"));
    }
    if is_single && entries.iter().any(|entry| entry.parts().nth(1).is_some()) {
        task.note(Note::new(format!("{format} holds no folders, so only the file was kept.")));
    }
    let is_source = |path: &std::path::Path| {
        path.canonicalize().is_ok_and(|path| archive.path.canonicalize().is_ok_and(|source| source == path))
    };
    let in_place = saving.naming == Naming::Replace && matches!(&saving.target, Target::File(path) if is_source(path));
    if in_place && task.has_problems() {
        return refuse("not replaced, because not all of it could be carried over".into());
    }
    task.control.begin(repack.work());
    let on_problem = if in_place { OnProblem::GiveUp } else { OnProblem::LeaveOut };
    let outcome = saving.run(repack.size(), on_problem, task, &|intake, output| {
        format::write(&saving.recipe, &repack, intake, output)
    })?;
    Ok(Outcome { packed_before: Some(archive.input.len()), ..outcome })
}
