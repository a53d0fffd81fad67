//! Looks at the paths that users bring, and at files before other programs get them. All of it reads the disk.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::disk::{self, Input};
use crate::format;
use crate::ops::Selection;
use crate::ui::command::{Action, ArchiveId, Tab};
use crate::ui::desktop::Wanted;
use crate::ui::transfer::drop::Landing;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub path: PathBuf,
    pub is_folder: bool,
    pub is_archive: bool,
}

impl Item {
    pub fn look_at(path: &Path) -> Self {
        let path = disk::absolute(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into());
        Self { is_folder: path.is_dir(), is_archive: format::is_archive(&path), path }
    }
}

/// What a file dialog is opened for.
#[derive(Clone, Debug)]
pub enum Purpose {
    Add(Wanted, Tab),
    Open,
    SaveIn,
    ExtractTo(ArchiveId, Selection),
    /// With the name to suggest.
    SaveAs(ArchiveId, String),
    /// A file that was changed in another program and cannot go back into its archive.
    Rescue(PathBuf),
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Add(Wanted::Folder, _) => "Add a folder",
            Self::Add(..) => "Add files",
            Self::Open => "Open an archive",
            Self::SaveIn => "Save the archive in",
            Self::ExtractTo(..) => "Extract to",
            Self::SaveAs(..) => "Save the archive as",
            Self::Rescue(_) => "Save the file as",
        }
    }

    pub fn wanted(&self) -> Wanted {
        match self {
            Self::Add(wanted, _) => wanted.clone(),
            Self::Open => Wanted::Archives,
            Self::SaveIn | Self::ExtractTo(..) => Wanted::Folder,
            Self::SaveAs(_, name) => Wanted::NewFile(name.clone()),
            Self::Rescue(file) => Wanted::NewFile(file.file_name().unwrap_or_default().to_string_lossy().into_owned()),
        }
    }
}

/// A path as people type or paste it: perhaps in quotes, with `~`, or as a `file://` address.
pub fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    if let Some(address) = text.strip_prefix("file://") {
        let path = address.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(address);
        return percent_encoding::percent_decode_str(path).decode_utf8_lossy().as_ref().into();
    }
    match text.strip_prefix('~').filter(|rest| rest.is_empty() || rest.starts_with(['/', '\\'])).zip(dirs::home_dir()) {
        Some((rest, home)) => home.join(rest.trim_start_matches(['/', '\\'])),
        None => text.into(),
    }
}

/// Pasted text is either files that were copied, or compressed data written as text.
pub fn pasted(text: String, landing: Landing) -> Action {
    let paths: Vec<_> =
        text.lines().filter(|line| !matches!(line.trim(), "" | "copy" | "cut")).take(10_000).map(typed_path).collect();
    if !paths.is_empty() && paths.iter().all(|path| path.is_absolute() && path.exists()) {
        return Action::Landed(paths, landing);
    }
    let folder = dirs::download_dir().filter(|folder| folder.is_dir()).or_else(dirs::home_dir).unwrap_or_default();
    Action::OpenBytes(folder.join("Pasted data"), Input::from_memory(text.into_bytes()))
}

/// Whether opening a file might run it. The name counts as well as the content, since systems go by either.
pub fn may_run(file: &Path) -> bool {
    const PROGRAMS: &str = "exe com bat cmd msi msix msp msc scr pif cpl hta js jse vbs vbe wsf wsh ps1 psm1 reg lnk url scf inf chm jar jnlp \
        appref-ms application sh bash zsh csh ksh fish command tool terminal workflow scpt applescript app pkg dmg webloc inetloc fileloc desktop appimage \
        run bin deb rpm flatpakref py pyw pyz pl rb php tcl";
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let extension = name.trim_end_matches(['.', ' ']).rsplit_once('.').map_or("", |(_, extension)| extension);
    let mut head = Vec::new();
    let _ = disk::platform::open_to_read(file).and_then(|file| file.take(16).read_to_end(&mut head));
    let magics: [&[u8]; 6] = [b"#!", b"MZ", b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe", b"[Desktop Entry]"];
    let is_executable = file
        .metadata()
        .is_ok_and(|file| file.is_file() && disk::platform::mode(&file).is_some_and(|mode| mode & 0o111 != 0));
    PROGRAMS.split_whitespace().any(|known| known == extension)
        || magics.iter().any(|magic| head.starts_with(magic))
        || (is_executable && extension.is_empty())
}

/// `x` if the names are `x-001.zip`, `x-002.zip` and so on, as Google Drive cuts a large download.
pub fn series_name(paths: &[PathBuf]) -> Option<String> {
    let stem = |path: &PathBuf| {
        let (stem, number) = format::Format::split_name(path.file_name()?.to_str()?)?.0.rsplit_once('-')?;
        (number.len() == 3 && number.bytes().all(|byte| byte.is_ascii_digit()) && !matches!(stem, "" | "." | ".."))
            .then(|| stem.to_owned())
    };
    stem(paths.first()?).filter(|first| paths.len() > 1 && paths.iter().all(|path| stem(path).as_ref() == Some(first)))
}
