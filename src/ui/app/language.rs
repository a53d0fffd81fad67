//! Keeps the window in the language of the preferences, or else of the system.

use crate::text::{Catalogue, message};
use crate::ui::action::{Actions, Notice};
use crate::ui::widgets::theme;

pub struct Language {
    /// The user's, from the most wanted.
    system_tags: Vec<String>,
    /// The tag of the language that was last asked for, whether or not it could be shown.
    asked: Option<&'static str>,
}

impl Language {
    pub fn new(system_tags: Vec<String>) -> Self {
        Self { system_tags, asked: None }
    }

    /// Call this in a frame, since it looks for a font. Returns whether the language has changed.
    pub fn follow(&mut self, ctx: &egui::Context, chosen: Option<&String>, actions: &mut Actions) -> bool {
        let english = Catalogue::english();
        let tags: Vec<_> = chosen.into_iter().chain(&self.system_tags).cloned().collect();
        let wanted = Catalogue::for_first_of(&tags).unwrap_or(english);
        let before = self.asked.replace(wanted.tag);
        if before == Some(wanted.tag) {
            return false;
        }
        let shown = if theme::can_show(ctx, &wanted.name()) { wanted } else { english };
        shown.locale_among(&self.system_tags).make_current();
        if shown.tag != wanted.tag {
            let title = english.words(&message!("language-no-font-title"));
            let language = wanted.words(&message!("locale-name-in-english"));
            let text = english.words(&message!("language-no-font", language = language));
            actions.tell(Notice::Text { title, text });
        }
        before.is_some()
    }
}
