//! Changes a zip by copying the records of the entries that stay.

use super::{Writer, Zip};
use crate::disk::{Output, Source};
use crate::format::{Edit, Editor, Fate, Format, Intake, Recipe};
use crate::model::error::Result;

impl Editor for Zip {
    fn needs_key(&self, edit: &Edit) -> bool {
        edit.incoming().next().is_some() && self.entries.iter().any(|entry| entry.encrypted)
    }

    fn work(&self, edit: &Edit) -> u64 {
        let stays = |fate: &Fate| matches!(fate, Fate::Kept | Fate::Renamed(_));
        let copied = edit.entries.iter().zip(edit.fates).filter(|(_, fate)| stays(fate)).map(|(entry, _)| entry.packed);
        copied.chain(edit.incoming().map(|source| source.entry.size)).flatten().fold(0, u64::saturating_add)
    }

    fn write(&self, edit: &Edit, intake: &Intake, output: &mut Output) -> Result<Vec<usize>> {
        let mut writer = Writer::new(output);
        writer.copy_prefix(self, intake.task)?;
        let mut copied = 0;
        for (index, fate) in edit.fates.iter().enumerate() {
            let new_path = match fate {
                Fate::Kept => None,
                Fate::Renamed(path) => Some(path.as_str()),
                Fate::Removed | Fate::Replaced(_) => continue,
            };
            writer.copy_entry(self, index, new_path, intake.task)?;
            intake.count_copied(&edit.entries[index]);
            copied += 1;
        }
        let incoming: Vec<Source> = edit.incoming().cloned().collect();
        let recipe = Recipe { password: edit.password.clone(), ..Recipe::new(Format::ZIP, edit.level) };
        writer.add(&recipe, &&incoming[..], intake)?;
        writer.finish(self.raw_comment())?;
        Ok((copied..copied + incoming.len()).filter(|_| recipe.password.is_some()).collect())
    }
}
