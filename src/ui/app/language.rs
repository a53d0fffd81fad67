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
    /// The language takes effect here already, since a job may start before the first frame.
    pub fn new(system_tags: Vec<String>, chosen: Option<&String>) -> Self {
        let language = Self { system_tags, asked: None };
        language.wanted(chosen).locale_among(&language.system_tags).make_current();
        language
    }

    fn wanted(&self, chosen: Option<&String>) -> &'static Catalogue {
        let tags: Vec<_> = chosen.into_iter().chain(&self.system_tags).cloned().collect();
        Catalogue::for_first_of(&tags).unwrap_or(Catalogue::english())
    }

    /// Call this in a frame, since it looks for a font. Returns whether the language has changed.
    pub fn follow(&mut self, ctx: &egui::Context, chosen: Option<&String>, actions: &mut Actions) -> bool {
        let english = Catalogue::english();
        let wanted = self.wanted(chosen);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::say;

    #[test]
    fn the_language_holds_before_any_frame() {
        Language::new(vec!["fr-FR".into()], Some(&"de".into()));
        assert_eq!(say!("partial-mark"), "unvollständig");
    }
}
