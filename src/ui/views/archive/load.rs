//! Opens and lists an archive in the background. One without an index is shown as it is read.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::disk::Stamp;
use crate::format::names;
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Error, catch_panic};
use crate::model::note::Findings;
use crate::ops::extract::Series;
use crate::ops::list::{self, Listing};
use crate::ops::{Archive, Origin, edit};
use crate::runtime::progress::lock;
use crate::ui::asker::SharedAsker;
use crate::ui::background::{Background, Watch};
use crate::ui::settings::Settings;
use crate::ui::tree::{PackedSizes, Tree};

/// The first look at a list that is still growing. Each later one waits five times as long as the last took.
const FIRST_LOOK: Duration = Duration::from_millis(150);

pub enum Loading {
    /// There are others beside it that are named as one series with it.
    OneOf(Series),
    Opened(Arc<Archive>),
    Listed(Box<Loaded>),
    Failed(Error),
}

pub struct Loaded {
    pub entries: Arc<Vec<Entry>>,
    /// For each entry, whether the tree has it.
    pub visible: Vec<bool>,
    pub tree: Arc<Tree>,
    pub packed_sizes: Arc<PackedSizes>,
    pub encoding: Option<Encoding>,
    pub findings: Findings,
    /// Those of macOS that are hidden.
    pub companions: u64,
    pub has_packed_sizes: bool,
    pub is_encrypted: bool,
    /// Whether some entry is compressed, which shows that the stored ones would not shrink.
    pub has_compression: bool,
    pub is_changeable: bool,
    pub is_complete: bool,
}

impl Loaded {
    fn new(listing: &Listing, archive: &Archive, settings: &Settings) -> Self {
        let (visible, companions) = listing.visible(settings.keep_companions.into());
        let entries = &listing.entries;
        let tree = Tree::new(entries.iter().enumerate().filter(|(index, _)| visible[*index]));
        let mut files = entries.iter().filter(|entry| entry.kind == Kind::File);
        Self {
            packed_sizes: Arc::new(tree.sum(|index| entries[index].packed)),
            tree: Arc::new(tree),
            encoding: listing.encoding,
            findings: Findings::default(),
            companions,
            has_packed_sizes: archive.format().compresses() && files.clone().any(|entry| entry.packed.is_some()),
            has_compression: files.any(|entry| entry.packed < entry.size),
            is_encrypted: archive.options.password.is_some() || entries.iter().any(|entry| entry.encrypted),
            entries: entries.clone(),
            visible,
            is_changeable: false,
            is_complete: false,
        }
    }
}

/// How the archive's file stands to what was read of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OnDisk {
    #[default]
    Same,
    Changed,
    Gone,
}

pub fn watch(ctx: &egui::Context, archive: &Archive) -> Watch<OnDisk> {
    const PAUSE: Duration = Duration::from_millis(500);
    let files: Vec<_> = archive.input.files().map(|(path, stamp)| (path.to_owned(), stamp)).collect();
    let mut reported = OnDisk::Same;
    Watch::start(ctx, PAUSE, move || {
        let difference = files.iter().find_map(|(path, stamp)| match Stamp::at(path) {
            None => Some(OnDisk::Gone),
            Some(now) => (now != *stamp).then_some(OnDisk::Changed),
        });
        let now = difference.unwrap_or(OnDisk::Same);
        if now == reported {
            return None;
        }
        reported = now;
        Some(now)
    })
}

pub fn start(
    ctx: &egui::Context,
    origin: Origin,
    encoding: Option<Encoding>,
    asker: SharedAsker,
    settings: &Settings,
) -> Background<Loading> {
    let settings = settings.clone();
    Background::stream(ctx, move |outbox| {
        let task = asker.task(&outbox.control);
        if let Origin::Path(path) = &origin
            && let Some(series) = Series::around(path)
        {
            outbox.send(Loading::OneOf(series));
        }
        let loaded = catch_panic(|| {
            let archive = origin.open(encoding, &task)?;
            outbox.send(Loading::Opened(archive.clone()));
            let next_look = Mutex::new(Instant::now() + FIRST_LOOK);
            let listing = list::run(&archive, &task, &|so_far| {
                let mut next_look = lock(&next_look);
                let now = Instant::now();
                if now >= *next_look {
                    let mut entries = so_far.to_vec();
                    let encoding = names::settle(&mut entries, encoding);
                    outbox.send(Loading::Listed(
                        Loaded::new(&Listing::unfinished(entries, encoding), &archive, &settings).into(),
                    ));
                    *next_look = Instant::now() + (now.elapsed() * 5).max(3 * FIRST_LOOK);
                }
            })?;
            let findings = task.take_findings();
            let is_changeable = findings.problems.is_empty() && edit::changeable(&archive).is_ok();
            Ok(Loaded { findings, is_changeable, is_complete: true, ..Loaded::new(&listing, &archive, &settings) })
        });
        outbox.send(match loaded {
            Ok(loaded) => Loading::Listed(loaded.into()),
            // Only a password that is not given cancels a load that someone still waits for.
            Err(error) if error.cause == Cause::Cancelled => {
                Loading::Failed(Error::from(Cause::PasswordNeeded).about(origin.path()))
            }
            Err(error) => Loading::Failed(error.about(origin.path())),
        });
    })
}
