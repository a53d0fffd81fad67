//! Looks at the paths that users bring, and at files before other programs get them. All of it reads the disk.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::disk;
use crate::format;
use crate::ops::Selection;
use crate::text::say;
use crate::ui::desktop::PickKind;
use crate::ui::desktop::system;
use crate::ui::tab::{ArchiveId, Tab};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub path: PathBuf,
    pub is_folder: bool,
    pub is_archive: bool,
    /// An archive that is a program or an installer first of all.
    pub is_program: bool,
}

impl Item {
    pub fn look_at(path: &Path) -> Self {
        let path = disk::absolute(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into());
        let is_archive = format::is_archive(&path);
        Self { is_folder: path.is_dir(), is_archive, is_program: is_archive && format::is_program(&path), path }
    }
}

/// What a file dialog is opened for.
#[derive(Clone, Debug)]
pub enum PickPurpose {
    Add(PickKind, Tab),
    Open,
    SaveIn,
    FolderForArchives,
    FolderForExtracting,
    ExtractTo(ArchiveId, Selection),
    /// With the name to suggest.
    SaveAs(ArchiveId, String),
    /// A file that was changed in another program and cannot go back into its archive.
    SaveCopy(PathBuf),
}

impl PickPurpose {
    pub fn title(&self) -> String {
        match self {
            Self::Add(PickKind::Folder, _) => say!("pick-add-folder"),
            Self::Add(..) => say!("pick-add-files"),
            Self::Open => say!("pick-open"),
            Self::SaveIn => say!("pick-save-in"),
            Self::FolderForArchives => say!("pick-folder-for-archives"),
            Self::FolderForExtracting => say!("pick-folder-for-extracting"),
            Self::ExtractTo(..) => say!("pick-extract-to"),
            Self::SaveAs(..) => say!("pick-save-as"),
            Self::SaveCopy(_) => say!("pick-save-copy"),
        }
    }

    pub fn wanted(&self) -> PickKind {
        match self {
            Self::Add(wanted, _) => wanted.clone(),
            Self::Open => PickKind::Archives,
            Self::SaveIn | Self::FolderForArchives | Self::FolderForExtracting | Self::ExtractTo(..) => {
                PickKind::Folder
            }
            Self::SaveAs(_, name) => PickKind::NewFile(name.clone()),
            Self::SaveCopy(file) => {
                PickKind::NewFile(file.file_name().unwrap_or_default().to_string_lossy().into_owned())
            }
        }
    }
}

/// A path as people type or paste it: perhaps in quotes, with `~`, or as a `file://` address.
pub fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    if let Some(address) = text.strip_prefix("file://") {
        let path = system::path_in_file_address(address);
        return percent_encoding::percent_decode_str(path).decode_utf8_lossy().as_ref().into();
    }
    if let Some(rest) = text.strip_prefix('~')
        && (rest.is_empty() || rest.starts_with(['/', '\\']))
        && let Some(home) = dirs::home_dir()
    {
        return home.join(rest.trim_start_matches(['/', '\\']));
    }
    text.into()
}

/// The files that pasted text names, if it is such a list and they all exist.
pub fn listed_in(text: &str) -> Option<Vec<PathBuf>> {
    let lines = text.lines().filter(|line| !matches!(line.trim(), "" | "copy" | "cut"));
    let paths: Vec<_> = lines.take(10_000).map(typed_path).collect();
    if paths.is_empty() || !paths.iter().all(|path| path.is_absolute() && path.exists()) {
        return None;
    }
    Some(paths)
}

/// Whether opening a file might run it. The name counts as well as the content, since systems go by either.
pub fn may_run(file: &Path) -> bool {
    const PROGRAMS: &str = "\
        .exe .com .bat .cmd .msi .msix .msp .msc .scr .pif .cpl .hta .js .jse .vbs .vbe .wsf .wsh .ps1 .psm1 .reg \
        .lnk .url .scf .inf .chm .jar .jnlp .appref-ms .application .sh .bash .zsh .csh .ksh .fish .command .tool \
        .terminal .workflow .scpt .applescript .app .pkg .dmg .webloc .inetloc .fileloc .desktop .appimage .run .bin \
        .deb .rpm .flatpakref .py .pyw .pyz .pl .rb .php .tcl";
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let extension = name.trim_end_matches(['.', ' ']).rsplit_once('.').map_or("", |(_, extension)| extension);
    let mut head = Vec::new();
    let _ = disk::platform::open_to_read(file).and_then(|file| file.take(16).read_to_end(&mut head));
    let magics: [&[u8]; 6] = [b"#!", b"MZ", b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe", b"[Desktop Entry]"];
    let is_executable = file
        .metadata()
        .is_ok_and(|file| file.is_file() && disk::platform::mode(&file).is_some_and(|mode| mode & 0o111 != 0));
    PROGRAMS.split_whitespace().any(|known| known.strip_prefix('.') == Some(extension))
        || magics.iter().any(|magic| head.starts_with(magic))
        || (is_executable && extension.is_empty())
}
