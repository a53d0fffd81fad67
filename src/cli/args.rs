//! The commands and their options. These names are a contract with scripts.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::codec::Level;
use crate::format::{Format, SevenZMethod};
use crate::model::encoding::Encoding;
use crate::model::picture::{Location, Pictures, Reduction};
use crate::runtime::task::Resolution;
use crate::text::{self, say};

const EXIT_STATUS: &str = "Exit status: 0 all done, 1 failed, 2 wrong usage, 3 partly done, 130 interrupted.";

/// Compress and extract archives. Without a command, opens the window
#[derive(Parser)]
#[command(name = "packhorse", version, args_conflicts_with_subcommands = true, after_help = EXIT_STATUS)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Files to compress or archives to open, as if dropped on the window
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Put the paths in a new archive, even if they are archives
    #[arg(long, conflicts_with = "extract_here")]
    pub compress: bool,
    /// Extract the archives beside themselves at once, in the window
    #[arg(long)]
    pub extract_here: bool,
    /// Share one window with the others that are started with this option at the same moment
    #[arg(long)]
    pub gather: bool,
    /// For the Windows installer: add Packhorse to Explorer's menus, or with `false` remove it
    #[arg(long, hide = true)]
    pub register: Option<bool>,
    /// Open another window, instead of handing the paths to the one that is open
    #[arg(long)]
    pub new_window: bool,
    /// Print the manual page or a shell's completions
    #[arg(long, value_name = "WHAT", exclusive = true)]
    pub generate: Option<Generated>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Generated {
    Man,
    Bash,
    Zsh,
    Fish,
    Powershell,
}

#[derive(Subcommand)]
pub enum Command {
    /// Make an archive
    Create(Create),
    /// Extract archives
    Extract(Extract),
    /// List an archive's entries
    List(List),
    /// Check archives without extracting them
    Test(Test),
    /// Estimate the size of an archive without making it
    Estimate(Estimate),
    /// Write an archive again in another format or at another level
    Convert(Convert),
    /// Add files to an archive
    Add(Add),
    /// Remove entries from an archive
    Remove(Remove),
    /// Rename an entry in an archive
    Rename(Rename),
}

impl Command {
    pub fn common(&self) -> &Common {
        match self {
            Self::Create(Create { common, .. }) | Self::Estimate(Estimate { common, .. }) => common,
            Self::Extract(Extract { reading, .. })
            | Self::List(List { reading, .. })
            | Self::Test(Test { reading, .. })
            | Self::Convert(Convert { reading, .. })
            | Self::Add(Add { reading, .. })
            | Self::Remove(Remove { reading, .. })
            | Self::Rename(Rename { reading, .. }) => &reading.common,
        }
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = "General options")]
pub struct Common {
    /// Worker threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print only problems
    #[arg(short, long)]
    pub quiet: bool,
    /// Take the password from the first line of FILE, or of standard input for -
    #[arg(long, value_name = "FILE")]
    pub password_file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Reading {
    /// The encoding of names that are not marked as Unicode, such as cp437, cp932 or gbk [default: detected]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    pub encoding: Option<Encoding>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Gathering {
    /// Leave out names or paths that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub exclude: Vec<String>,
    /// Keep system files such as .DS_Store and Thumbs.db
    #[arg(long)]
    pub keep_junk: bool,
}

#[derive(Args)]
pub struct Packing {
    /// The format [default: by the extension of OUT, or zip where there is no OUT]
    #[arg(long, value_parser = FormatParser)]
    pub format: Option<Format>,
    /// How hard to compress [default: normal]
    #[arg(long, ignore_case = true)]
    pub level: Option<Level>,
    /// The method for 7z [default: lzma2]
    #[arg(long, ignore_case = true)]
    pub method: Option<SevenZMethod>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum PictureSize {
    /// As they are
    Keep,
    /// At most 3840 pixels on the long side
    Large,
    /// At most 2560 pixels
    Medium,
    /// At most 1600 pixels
    Small,
    /// As large as --fit allows
    Fit,
}

#[derive(Args)]
pub struct Reducing {
    /// Put in smaller copies of JPEG and PNG pictures, which lose detail
    #[arg(long, value_name = "SIZE", default_value = "keep", ignore_case = true)]
    pictures: PictureSize,
    /// Let the smaller copies show where the pictures were taken
    #[arg(long)]
    keep_location: bool,
}

impl Reducing {
    pub fn pictures(&self) -> Pictures {
        match self.pictures {
            PictureSize::Keep => Pictures::Keep,
            PictureSize::Large => Pictures::Reduce(Reduction::LARGE),
            PictureSize::Medium => Pictures::Reduce(Reduction::MEDIUM),
            PictureSize::Small => Pictures::Reduce(Reduction::SMALL),
            PictureSize::Fit => Pictures::Fit,
        }
    }

    pub fn location(&self) -> Location {
        if self.keep_location { Location::Keep } else { Location::Remove }
    }
}

#[derive(Args)]
pub struct Writing {
    #[command(flatten)]
    pub packing: Packing,
    /// Replace OUT if it exists
    #[arg(long)]
    pub force: bool,
    /// Split into OUT.001, OUT.002 and so on, of this size each, such as 25MB
    #[arg(long, value_name = "SIZE", value_parser = text::parse_size)]
    pub split: Option<u64>,
    /// Ask on the terminal for a password to encrypt with
    #[arg(long)]
    pub encrypt: bool,
    /// In an encrypted 7z, leave the names readable
    #[arg(long)]
    pub visible_names: bool,
}

#[derive(Args)]
pub struct Create {
    /// The archive to make, or - for standard output. With --each, the folder for the archives
    #[arg(short, long, value_name = "OUT", required_unless_present = "each")]
    pub output: Option<PathBuf>,
    /// Files and folders, each stored under its last component, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Make one archive for each PATH, beside it unless OUT is given
    #[arg(long)]
    pub each: bool,
    /// Write no archive larger than this, such as 25MB. Raises the level if that helps, or else fails
    #[arg(long, value_name = "SIZE", value_parser = text::parse_size, conflicts_with = "split")]
    pub fit: Option<u64>,
    /// Write whole archives of at most this size, each of which opens alone: NAME-001.zip, NAME-002.zip and so on
    #[arg(long, value_name = "SIZE", value_parser = text::parse_size, conflicts_with = "split")]
    pub parts: Option<u64>,
    /// Start from a preset that was saved in the window: its format, level, limit and exclusions
    #[arg(long, value_name = "NAME")]
    pub preset: Option<String>,
    /// Afterwards, move the originals to the trash
    #[arg(long)]
    pub trash: bool,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub reducing: Reducing,
    #[command(flatten)]
    pub gathering: Gathering,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum OnConflict {
    Ask,
    KeepBoth,
    Skip,
    Replace,
}

impl OnConflict {
    pub fn resolution(self) -> Option<Resolution> {
        match self {
            Self::Ask => None,
            Self::KeepBoth => Some(Resolution::KeepBoth),
            Self::Skip => Some(Resolution::Skip),
            Self::Replace => Some(Resolution::Replace),
        }
    }
}

#[derive(Args)]
pub struct Extract {
    /// Archives, or - for standard input
    #[arg(value_name = "ARCHIVE", required = true)]
    pub archives: Vec<PathBuf>,
    /// Put the entries directly in DIR, or their content on standard output for - [default: one new item in the current folder]
    #[arg(short = 'C', long, value_name = "DIR")]
    pub directory: Option<PathBuf>,
    /// Extract only paths that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub only: Vec<String>,
    /// Extract NAME-001.zip, NAME-002.zip and so on as one, whichever of them is given
    #[arg(long, conflicts_with = "only")]
    pub all_parts: bool,
    /// What to do with a file that is already in DIR [default: ask on a terminal, else keep-both]
    #[arg(long, value_name = "ACTION")]
    pub on_conflict: Option<OnConflict>,
    /// Make symlinks that point outside the destination
    #[arg(long)]
    pub allow_outside_links: bool,
    /// Keep the companion files of macOS (__MACOSX, ._*)
    #[arg(long)]
    pub keep_junk: bool,
    /// Afterwards, move the archive to the trash
    #[arg(long)]
    pub trash: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct List {
    /// The archive, or - for standard input
    pub archive: PathBuf,
    /// Show the companion files of macOS (__MACOSX, ._*)
    #[arg(long)]
    pub keep_junk: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Test {
    /// Archives, or - for standard input
    #[arg(value_name = "ARCHIVE", required = true)]
    pub archives: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Estimate {
    /// Files and folders
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Say which level fits in this size, such as 25MB, or what else would work
    #[arg(long, value_name = "SIZE", value_parser = text::parse_size)]
    pub fit: Option<u64>,
    /// Say how many whole archives of at most this size it would take
    #[arg(long, value_name = "SIZE", value_parser = text::parse_size)]
    pub parts: Option<u64>,
    /// Start from a preset that was saved in the window: its format, level, limit and exclusions
    #[arg(long, value_name = "NAME")]
    pub preset: Option<String>,
    /// Show the other formats as well
    #[arg(long)]
    pub compare: bool,
    #[command(flatten)]
    pub packing: Packing,
    #[command(flatten)]
    pub reducing: Reducing,
    #[command(flatten)]
    pub gathering: Gathering,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Convert {
    /// The archive to make, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The archive to read, or - for standard input
    pub archive: PathBuf,
    /// Give OUT the password in FILE [default: that of ARCHIVE]
    #[arg(long, value_name = "FILE", conflicts_with = "encrypt")]
    pub new_password_file: Option<PathBuf>,
    /// Give OUT no password, though ARCHIVE has one
    #[arg(long, conflicts_with_all = ["encrypt", "new_password_file"])]
    pub remove_password: bool,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Add {
    /// The archive to change
    pub archive: PathBuf,
    /// Files and folders, each stored under its last component
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// What to do with a file that is already in the archive
    #[arg(long, value_name = "ACTION", default_value = "replace")]
    pub on_conflict: OnConflict,
    /// How hard to compress
    #[arg(long, default_value = "normal", ignore_case = true)]
    pub level: Level,
    #[command(flatten)]
    pub gathering: Gathering,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Remove {
    /// The archive to change
    pub archive: PathBuf,
    /// Paths in the archive, or globs. A folder goes with all that is in it
    #[arg(value_name = "ENTRY", required = true)]
    pub entries: Vec<String>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Rename {
    /// The archive to change
    pub archive: PathBuf,
    /// The path of a file or folder in the archive
    pub old: String,
    /// Its new path
    pub new: String,
    #[command(flatten)]
    pub reading: Reading,
}

/// Whether a path stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// As `--level` takes it.
pub fn level_name(level: Level) -> String {
    level.to_possible_value().unwrap_or_default().get_name().to_owned()
}

fn parse_encoding(name: &str) -> Result<Encoding, String> {
    name.parse().map_err(|_| say!("cli-unknown-encoding"))
}

fn parse_format(name: &str) -> Result<Format, String> {
    name.parse().map_err(|_| say!("cli-unknown-format", formats = format_names()))
}

/// The formats that `--format` takes, as a list in a sentence.
pub fn format_names() -> String {
    Format::writable().map(Format::name).collect::<Vec<_>>().join(", ")
}

/// Takes every spelling that the registry knows, and offers its names to help and completions.
#[derive(Clone)]
struct FormatParser;

impl TypedValueParser for FormatParser {
    type Value = Format;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Format, clap::Error> {
        parse_format.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Format::writable().map(|format| PossibleValue::new(format.name()))))
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_reference_names_every_command_and_option() {
        let page = include_str!("../../docs/command-line.md");
        let cli = Cli::command();
        for command in cli.get_subcommands().chain([&cli]) {
            assert!(page.contains(command.get_name()));
            for option in command.get_arguments().filter_map(clap::Arg::get_long) {
                assert!(page.contains(&format!("--{option}")), "--{option}");
            }
        }
    }
}
