//! Writes an archive again in another format or at another level.

use crate::codec::layers::Layers;
use crate::disk;
use crate::disk::gate::Lock;
use crate::format::{self, Feed, Recipe};
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Extra, Kind, Owner};
use crate::model::error::{Error, Result};
use crate::model::note::Note;
use crate::model::omission::Omission;
use crate::model::refusal::Refusal;
use crate::model::remark::Remark;
use crate::ops::write::lost::Lost;
use crate::ops::write::order::{Order, Role};
use crate::ops::write::repack::Repack;
use crate::ops::{Archive, Origin, Outcome, Saving, list};
use crate::runtime::task::Task;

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
    let replaced = request.saving.replaced_files(task)?;
    let is_in_place = replaced.iter().any(|old| disk::is_same_file(old, &request.origin.path()));
    let _turn = replaced.first().filter(|_| is_in_place).map(|first| Lock::on(first, &task.control)).transpose()?;
    let archive = request.origin.open(request.encoding, task)?;
    let entries = list::run(&archive, task, &|_| {})?.entries;
    let mut saving = request.saving.clone();
    carry_password(&archive, &entries, request, &mut saving.recipe, task)?;
    let inputs = archive.files();
    let role = if replaced.iter().any(|file| inputs.contains(file)) { Role::Successor } else { Role::New };
    let lost = if task.has_problems() { Lost::unknown() } else { Lost::default() };
    let order =
        Order { lost: &lost, size: 0, entries: entries.len(), role, inputs: &inputs, openness: archive.openness() };
    // A named encoding asks for new names, and what is damaged can be saved only entry by entry.
    let keeps_bytes = saving.recipe.format.differs_only_in_codec(archive.format())
        && request.encoding.is_none()
        && !task.has_problems();
    let outcome = match archive.opened.reader.as_stream().filter(|_| keeps_bytes) {
        Some(layers) => recompress(&archive, layers, &entries, &saving, order, task)?,
        None => repack(&archive, &entries, saving, order, task)?,
    };
    Ok(Outcome { packed_before: Some(archive.input.len()), ..outcome })
}

fn carry_password(
    archive: &Archive,
    entries: &[Entry],
    request: &Request,
    recipe: &mut Recipe,
    task: &Task,
) -> Result<()> {
    let format = recipe.format;
    let is_encrypted = archive.options.password.is_some() || entries.iter().any(|entry| entry.encrypted);
    if is_encrypted && !request.drop_password && !format.takes_password() {
        let why = Refusal::PasswordWouldBeLost { format: format.name() };
        return Err(Error::from(why).about(&archive.path));
    }
    archive.unlock(&|_, _| true, task).map_err(|error| error.about(&archive.path))?;
    if is_encrypted && recipe.password.is_none() {
        recipe.password = archive.password().filter(|_| !request.drop_password);
        task.note(Note::new(if request.drop_password { Remark::PasswordRemoved } else { Remark::PasswordKept }));
    }
    if !is_encrypted && recipe.password.is_none() && !request.drop_password && task.asker.has_password() {
        task.note(Note::new(Remark::PasswordUnused));
    }
    if archive.options.password.is_some() && format.takes_password() && !format.can_hide_names() {
        task.note(Note::new(Remark::NamesVisible));
    }
    Ok(())
}

/// Spares the work of an archive that the gate would not let replace its original.
fn refuse_early(archive: &Archive, order: Order, task: &Task) -> Result<()> {
    match task.account.loss() {
        Some(loss) if matches!(order.role, Role::Successor) => {
            Err(Error::from(Refusal::WouldLose(loss)).about(&archive.path))
        }
        _ => Ok(()),
    }
}

/// A tar under another codec is the same tar, byte for byte.
fn recompress(
    archive: &Archive,
    layers: &Layers,
    entries: &[Entry],
    saving: &Saving,
    order: Order,
    task: &Task,
) -> Result<Outcome> {
    refuse_early(archive, order, task)?;
    task.control.begin(archive.input.len());
    saving.run(order, task, &|loader, output| {
        format::recompress(layers, entries, &saving.recipe, loader.task, output)
            .map_err(|error| error.about(&archive.path))?;
        for entry in entries {
            loader.count_copied(entry);
        }
        archive.input.check_unchanged()
    })
}

fn repack(archive: &Archive, entries: &[Entry], mut saving: Saving, order: Order, task: &Task) -> Result<Outcome> {
    let format = saving.recipe.format;
    let repack = Repack::new(archive, entries, format, task);
    if format.holds_one_file() {
        if !repack.entries().map(|entry| entry.kind).eq([Kind::File]) {
            let why = Refusal::NotOneEntry { format: format.name() };
            return Err(Error::from(why).about(&archive.path));
        }
        if entries.iter().any(|entry| entry.parts().nth(1).is_some()) {
            task.note(Note::new(Remark::FoldersLost { format: format.name() }));
        }
    }
    saving.recipe.comment = archive.opened.comment.clone().filter(|comment| format.holds_comment(comment));
    if archive.opened.comment.is_some() && saving.recipe.comment.is_none() {
        task.account.leave_out(Omission::Detail, 1);
        task.note(Note::new(Remark::CommentLost));
    }
    // A tar takes the numbers that an entry holds. Only another tar has names for them, which it would lose.
    let keeps_numbers = format.writes_owners() && !format.differs_only_in_codec(archive.format());
    for extra in Extra::ALL {
        let is_kept = |entry: &Entry| extra == Extra::Owner && keeps_numbers && entry.owner != Owner::default();
        let entries = entries.iter().filter(|entry| entry.extras.contains(extra) && !is_kept(entry)).count() as u64;
        if entries > 0 {
            task.account.leave_out(Omission::Detail, entries);
            task.note(Note::new(Remark::ExtraLost { extra, entries }));
        }
    }
    refuse_early(archive, order, task)?;
    task.control.begin(repack.work());
    let order = Order { size: repack.size(), entries: repack.entries().count(), ..order };
    saving.run(order, task, &|loader, output| format::write(&saving.recipe, &repack, loader, output))
}
