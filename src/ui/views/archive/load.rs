//! Opens and lists an archive in the background. One without an index is shown as it is read.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::disk::Stamp;
use crate::format::names;
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Error, catch_panic};
use crate::model::note::Findings;
use crate::ops::list::{self, Listing};
use crate::ops::{Archive, Origin, edit};
use crate::runtime::progress::lock;
use crate::ui::asker::Keyring;
use crate::ui::background::{Background, Watch};
use crate::ui::views::tree::{Figures, Tree};

/// The first look at a list that is still growing. Each later one waits five times as long as the last took.
const FIRST_LOOK: Duration = Duration::from_millis(150);

pub enum Loading {
    Opened(Arc<Archive>),
    Listed(Box<Loaded>),
    Failed(Error),
}

pub struct Loaded {
    pub entries: Arc<Vec<Entry>>,
    /// For each entry, whether the tree has it.
    pub visible: Vec<bool>,
    pub tree: Arc<Tree>,
    pub figures: Arc<Figures>,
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
    fn new(listing: &Listing, archive: &Archive, keep_companions: bool) -> Self {
        let ((visible, companions), entries) = (listing.visible(keep_companions.into()), &listing.entries);
        let tree = Tree::new(entries.iter().enumerate().filter(|(index, _)| visible[*index]));
        let mut files = entries.iter().filter(|entry| entry.kind == Kind::File);
        Self {
            figures: Arc::new(tree.sum(|index| entries[index].packed)),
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
        (std::mem::replace(&mut reported, now) != now).then_some(now)
    })
}

pub fn start(
    ctx: &egui::Context,
    origin: Origin,
    encoding: Option<Encoding>,
    keyring: Keyring,
    keep_companions: bool,
) -> Background<Loading> {
    Background::stream(ctx, move |outbox| {
        let task = keyring.task(&outbox.control);
        let loaded = catch_panic(|| {
            let archive = origin.open(encoding, &task)?;
            outbox.send(Loading::Opened(archive.clone()));
            let next_look = Mutex::new(Instant::now() + FIRST_LOOK);
            let listing = list::run(&archive, &task, &|so_far| {
                let (mut next_look, now) = (lock(&next_look), Instant::now());
                if now >= *next_look {
                    let mut entries = so_far.to_vec();
                    let encoding = names::settle(&mut entries, encoding);
                    outbox.send(Loading::Listed(
                        Loaded::new(&Listing::unfinished(entries, encoding), &archive, keep_companions).into(),
                    ));
                    *next_look = Instant::now() + (now.elapsed() * 5).max(3 * FIRST_LOOK);
                }
            })?;
            let findings = task.take_findings();
            let is_changeable = findings.problems.is_empty() && edit::changeable(&archive).is_ok();
            Ok(Loaded {
                findings,
                is_changeable,
                is_complete: true,
                ..Loaded::new(&listing, &archive, keep_companions)
            })
        });
        // Only a password that is not given cancels a load that someone still waits for.
        let failed = |error: Error| {
            if error.cause == Cause::Cancelled { Cause::PasswordNeeded.into() } else { error }.about(origin.path())
        };
        outbox
            .send(loaded.map_or_else(|error| Loading::Failed(failed(error)), |loaded| Loading::Listed(loaded.into())));
    })
}
