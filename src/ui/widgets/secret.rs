//! The field for a password.

use egui::Ui;
use zeroize::Zeroizing;

use super::{link, link_width, text_edit};
use crate::runtime::task::Password;
use crate::text::say;

/// Text that is wiped when dropped. It has room from the start, so that growing leaves no copy behind.
pub struct Secret(Zeroizing<String>);

impl Default for Secret {
    fn default() -> Self {
        Self(Zeroizing::new(String::with_capacity(1024)))
    }
}

impl Clone for Secret {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.0.push_str(&self.0);
        copy
    }
}

impl PartialEq for Secret {
    fn eq(&self, other: &Self) -> bool {
        *self.0 == *other.0
    }
}

impl Secret {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn starts_with(&self, other: &Self) -> bool {
        self.0.starts_with(other.0.as_str())
    }

    pub fn password(&self) -> Option<Password> {
        if self.is_empty() { None } else { Some(Password::new(self.0.to_string())) }
    }

    /// It leaves room for [`Legibility::switch`]. The field's own undo history would keep the text, so it is cleared
    /// as it goes.
    pub fn field(&mut self, ui: &mut Ui, name: &str, legibility: Legibility) -> egui::Response {
        let switch_width = link_width(ui, &say!("password-show")).max(link_width(ui, &say!("password-hide")));
        let width = ui.available_width() - switch_width;
        let mut output = text_edit(&mut self.0, name, width).password(legibility == Legibility::Hidden).show(ui);
        output.state.clear_undoer();
        output.state.store(ui.ctx(), output.response.id);
        output.response.response.accessible_name(name)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Legibility {
    #[default]
    Hidden,
    Shown,
}

impl Legibility {
    /// The link that shows or hides the password.
    pub fn switch(&mut self, ui: &mut Ui) {
        let (label, other) = match self {
            Self::Hidden => (say!("password-show"), Self::Shown),
            Self::Shown => (say!("password-hide"), Self::Hidden),
        };
        if link(ui, &label).clicked() {
            *self = other;
        }
    }
}
