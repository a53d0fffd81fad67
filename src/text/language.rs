//! Chooses a language from those that the system's user prefers.

use super::catalogue::Catalogue;
use super::locale::Locale;

/// A tag such as `de-CH`, `zh-Hant-TW` or `pt_BR.UTF-8`.
struct Tag {
    language: String,
    script: Option<String>,
    /// Empty if it has none.
    region: String,
}

impl Tag {
    fn parse(tag: &str) -> Self {
        let mut parts = tag.split(['.', '@']).next().unwrap_or_default().split(['-', '_']).peekable();
        let language = parts.next().unwrap_or_default().to_lowercase();
        let script = parts.next_if(|part| part.len() == 4).map(str::to_lowercase);
        let region = parts.next().unwrap_or_default().to_uppercase();
        // Chinese is mostly tagged by its country alone.
        let usual_script = match (&*language, &*region) {
            ("zh", "TW" | "HK" | "MO") => Some("hant".into()),
            ("zh", _) => Some("hans".into()),
            _ => None,
        };
        Self { language, script: script.or(usual_script), region }
    }

    fn can_read(&self, other: &Self) -> bool {
        self.language == other.language && (self.script == other.script || other.script.is_none())
    }
}

impl Catalogue {
    /// The one for the first of these tags that has any. That of the same country is preferred.
    pub fn for_first_of(tags: &[String]) -> Option<&'static Self> {
        tags.iter().map(|tag| Tag::parse(tag)).find_map(|wanted| {
            let readable = Self::all().iter().filter(|catalogue| wanted.can_read(&Tag::parse(catalogue.tag)));
            readable.min_by_key(|catalogue| Tag::parse(catalogue.tag).region != wanted.region)
        })
    }

    /// With the conventions of the user's country, if one of these tags has this language.
    pub fn locale_among(&'static self, tags: &[String]) -> Locale {
        let own = Tag::parse(self.tag);
        let tag = tags.iter().map(|tag| Tag::parse(tag)).find(|tag| tag.can_read(&own) && !tag.region.is_empty());
        self.locale(&tag.unwrap_or(own).region)
    }
}
