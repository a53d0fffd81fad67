//! The notes that operations make about their own decisions. Texts in them are already safe to show.

use crate::model::entry::Extra;
use crate::model::refusal::Shortfall;
use crate::words;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Remark {
    #[error("kept, because {0}")]
    ArchiveKept(Shortfall),
    #[error("The originals were kept, because not everything is safely in the archive.")]
    OriginalsKept,
    #[error("what changed meanwhile or is not in the archive was kept")]
    PartlyKept,
    #[error("not replaced, because it may hold files that could not be read this time; the new archive has a number")]
    OldArchiveKept,
    #[error("Nothing matches “{0}”, so it left nothing out.")]
    NothingExcluded(String),
    #[error("“{0}” matches only with other capitals, and was taken to mean that.")]
    OtherCase(String),
    #[error("numbered, because another stored name reads the same")]
    NamesReadTheSame,
    #[error("{} replaced by later ones of the same name, and left out.", match .0 {
        1 => "1 older version was".into(),
        count => format!("{} older versions were", words::count(*count)),
    })]
    OlderVersions(u64),
    #[error("The new archive does not keep the {} of {}.", match .extra {
        Extra::Owner => "owners",
        Extra::SpecialBits => "setuid, setgid or sticky bits",
        Extra::Attributes => "extended attributes",
        Extra::Comment => "comments",
    }, words::counted(*.entries, "item"))]
    ExtraLost { extra: Extra, entries: u64 },
    #[error("It was signed, and this change makes the signature invalid. Sign it again.")]
    SignatureVoided,
    #[error("The archive can be read by people who cannot read what was added to it.")]
    MoreOpenThanAdded,
    #[error("The password was not used: the archive has none, and got none.")]
    PasswordUnused,
    #[error("it is a link, so neither it nor what it points to went to the trash")]
    LinkKept,
    #[error("The archive’s comment was left out.")]
    CommentLost,
    #[error("{} could not be read before the change either. They were copied as they are.", words::counted(*.0, "item"))]
    CopiedUnreadable(u64),
}
