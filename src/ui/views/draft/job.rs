//! What Compress would make of the draft: the format, the folder, the name and the job itself.

use std::path::PathBuf;

use super::{Draft, options};
use crate::disk::{self, IfNameTaken, names};
use crate::format::Format;
use crate::jobs::Job;
use crate::model::entry::Kind;
use crate::ops::{Saving, Target, create};
use crate::text::say;
use crate::ui::tree::ROOT;

impl Draft {
    /// The format that will be written: a folder cannot be a single compressed file, so it becomes a tar.
    pub fn format(&self) -> Format {
        let chosen = self.options.format;
        let has_folder = self.chosen_files.items.iter().any(|item| item.is_folder)
            || self.chosen_files.arrangement.has_new_folders();
        let needs_container = chosen.holds_one_file() && has_folder;
        if needs_container { chosen.for_several_files() } else { chosen }
    }

    pub(super) fn makes_several(&self) -> bool {
        self.chosen_files.items.len() > 1 && (self.options.each || self.format().holds_one_file())
    }

    pub(super) fn folder(&self) -> PathBuf {
        let beside_first = || self.chosen_files.items.first().map(|item| disk::parent(&item.path).to_owned());
        self.options.folder.clone().or_else(beside_first).unwrap_or_default()
    }

    /// `None` puts each archive beside its item, which a rearranged draft cannot.
    pub(super) fn folder_for_each(&self) -> Option<PathBuf> {
        if self.chosen_files.arrangement.is_empty() { self.options.folder.clone() } else { Some(self.folder()) }
    }

    fn usual_name(&self) -> String {
        let tree = &self.content.tree;
        let mut tops = tree.children(ROOT);
        if let Some(only) = tops.next()
            && tops.len() == 0
            && !self.chosen_files.arrangement.is_empty()
        {
            let kind = if tree.nodes[only].is_folder() { Kind::Dir } else { Kind::File };
            return create::name_for(tree.name(only), kind, self.format());
        }
        let name = |path: &std::path::Path| {
            path.file_name().map_or_else(|| say!("draft-fallback-name"), |name| name.to_string_lossy().into_owned())
        };
        match &self.chosen_files.items[..] {
            [] => String::new(),
            [only] => {
                create::name_for(&name(&only.path), if only.is_folder { Kind::Dir } else { Kind::File }, self.format())
            }
            [first, ..] => format!("{}.{}", name(disk::parent(&first.path)), self.format()),
        }
    }

    pub(super) fn name(&self) -> String {
        let name = match self.options.typed_name() {
            Some(typed) => options::with_extension(typed, self.format()),
            None => self.usual_name(),
        };
        names::fit(&name, names::Strictness::HERE).into_owned()
    }

    /// The job that Compress starts, or what the user has to put right first.
    pub(super) fn job(&self) -> Result<Job, String> {
        let (recipe, part_len) = self.options.settle(self.format())?;
        let items = if self.makes_several() {
            create::Items::Each(self.chosen_files.paths(), self.folder_for_each())
        } else {
            create::Items::Together(self.chosen_files.paths())
        };
        let saving = Saving {
            recipe,
            target: Target::File(self.folder().join(self.name())),
            if_name_taken: IfNameTaken::Number,
            part_len,
        };
        Ok(Job::Create(create::Request {
            arrangement: self.chosen_files.arrangement.clone(),
            items,
            rules: self.rules(),
            saving,
            trash_originals: self.options.trashes_originals(),
            size_limit: self.options.limit(),
            series_len: self.options.series_len(self.format()),
            pictures: self.options.pictures(),
            location: self.options.location,
        }))
    }
}
