//! The one selection of entries, for a folder and for standard output alike.

use super::{MailText, Request};
use crate::model::entry::Kind;
use crate::model::error::Result;
use crate::model::note::Note;
use crate::model::omission::Omission;
use crate::model::refusal::Refusal;
use crate::model::remark::Remark;
use crate::ops::Selection;
use crate::ops::list::{self, Listing};
use crate::ops::relations::Links;
use crate::runtime::account::Ledger;
use crate::runtime::task::Task;

/// For each entry, whether it is to be extracted. All the others are settled in the ledger, with their reason.
pub fn wanted(listing: &Listing, links: &Links, request: &Request, ledger: &Ledger, task: &Task) -> Result<Vec<bool>> {
    let entries = &listing.entries;
    let (visible, companions) = listing.visible(request.keep_companions.into());
    let mut wanted = request.selection.choose(entries, &visible, task);
    let shared = links.shared();
    let mut older_versions = 0;
    let takes_attachments_alone = request.mail_text == MailText::UnlessItHasAttachments
        && matches!(request.selection, Selection::All)
        && entries.iter().any(|entry| !entry.is_mail_text);
    if takes_attachments_alone && let Some(text) = entries.iter().find(|entry| entry.is_mail_text) {
        task.note(Note::new(Remark::MailTextLeftOut(text.path.to_string())));
    }
    for (index, entry) in entries.iter().enumerate() {
        let is_superseded = links.is_superseded(index);
        if !visible[index] && entry.kind != Kind::Dir {
            ledger.left_out(index, Omission::Companion);
        } else if visible[index] && !wanted[index] {
            ledger.left_out(index, Omission::NotSelected);
        } else if takes_attachments_alone && entry.is_mail_text {
            ledger.left_out(index, Omission::MailText);
        } else if is_superseded && !shared.contains(&index) {
            ledger.left_out(index, Omission::OlderVersion);
            older_versions += 1;
        } else if is_superseded || !visible[index] {
            // Its content comes under a later name, or it is a folder that stands for nothing.
            ledger.done(index);
        } else {
            if entry.was_numbered {
                task.note(Note::about(&*entry.path, Remark::NamesReadTheSame));
            }
            continue;
        }
        wanted[index] = false;
    }
    if older_versions > 0 {
        task.note(Note::new(Remark::OlderVersions(older_versions)));
    }
    match &request.selection {
        Selection::All if let Some(note) = list::companions_note(companions) => task.note(note),
        Selection::Chosen { .. } if !wanted.contains(&true) => {
            return Err(Refusal::NoEntrySelected.into());
        }
        _ => {}
    }
    Ok(wanted)
}
