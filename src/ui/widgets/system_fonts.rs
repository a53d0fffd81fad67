//! The system's fonts, for the letters that the built-in ones lack.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use egui::{FallbackRequest, FontInsert, FontProvider};
use egui_system_font_provider::SystemFontProvider;

use crate::model::error::catch_panic;

/// Stands in for the provider that eframe would add. That one panics where fontconfig knows no font at all, as of
/// fontique 0.11, and would take the window with it.
pub fn add_system_fonts(ctx: &egui::Context) {
    ctx.add_font_provider(std::sync::Arc::new(Guarded::new(SystemFontProvider::new())));
}

struct Guarded<P> {
    provider: P,
    has_failed: AtomicBool,
}

impl<P> Guarded<P> {
    fn new(provider: P) -> Self {
        Self { provider, has_failed: AtomicBool::new(false) }
    }
}

impl<P: FontProvider> FontProvider for Guarded<P> {
    fn font_for(&self, request: &FallbackRequest<'_>) -> Option<FontInsert> {
        if self.has_failed.load(Relaxed) {
            return None;
        }
        let found = catch_panic(|| Ok(self.provider.font_for(request)));
        self.has_failed.store(found.is_err(), Relaxed);
        found.ok().flatten()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use super::*;

    struct Faulty(AtomicUsize);

    impl FontProvider for Faulty {
        fn font_for(&self, _: &FallbackRequest<'_>) -> Option<FontInsert> {
            self.0.fetch_add(1, Relaxed);
            std::panic::resume_unwind(Box::new("no fonts"))
        }
    }

    #[test]
    fn a_provider_that_panics_finds_nothing_and_is_not_asked_again() {
        let guarded = Guarded::new(Faulty(AtomicUsize::new(0)));
        for cluster in ["日", "本"] {
            assert!(guarded.font_for(&FallbackRequest { cluster, family: &egui::FontFamily::Proportional }).is_none());
        }
        assert_eq!(guarded.provider.0.load(Relaxed), 1);
    }
}
