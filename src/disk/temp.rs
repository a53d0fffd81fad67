//! Files that get a name only when they are complete.
//!
//! On Linux such a file has no name at all, so nothing stays behind after a kill. Elsewhere it lies
//! in a hidden folder beside its destination. That folder is locked while its job lives, and the
//! next job that writes there removes any that a kill has left.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::gate::{self, Heritage, Permit};
use super::hidden_name::{hidden_name, is_hidden_name};
use super::{OpenFolder, platform};
use crate::runtime::progress::{Control, lock};

const LOCK: &str = "lock";

/// Nameless files that all jobs together hold open while they wait for a name.
static HELD: AtomicUsize = AtomicUsize::new(0);
/// Once this many are held, more are likely to follow. Linux starts a process with room for 64.
const MANY: usize = 48;

/// Where the temporary files of one job are made.
pub struct Scratch {
    pub dir: Arc<OpenFolder>,
    folder: Mutex<Option<Arc<Folder>>>,
    control: Control,
}

/// The hidden folder. It goes when the last file in it has been named or dropped.
struct Folder {
    /// With the lock file. Both are closed before removal, as Windows requires.
    open: Option<(OpenFolder, File)>,
    parent: Arc<OpenFolder>,
    name: String,
    files: AtomicU64,
}

impl Folder {
    fn create(parent: &Arc<OpenFolder>) -> io::Result<Self> {
        sweep_once(parent);
        let name = hidden_name();
        platform::create_hidden_folder(parent, &name)?;
        let mut folder = Self { open: None, parent: parent.clone(), name, files: AtomicU64::new(0) };
        let dir = parent.enter(&folder.name)?;
        let mut guard = platform::create_new(&dir, LOCK, 0o600)?;
        // An empty lock file is never swept, which covers this moment and disks without locks.
        if guard.try_lock().is_ok() {
            guard.write_all(b"1")?;
        }
        folder.open = Some((dir, guard));
        Ok(folder)
    }

    fn dir(&self) -> io::Result<&OpenFolder> {
        Ok(&self.open.as_ref().ok_or(io::ErrorKind::NotFound)?.0)
    }

    fn next_name(&self) -> String {
        self.files.fetch_add(1, Relaxed).to_string()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        self.open = None;
        let _ = gate::discard_folder(&self.parent, &self.name);
    }
}

/// A folder that only the user can read, for files that are handed to other programs. It goes when
/// dropped, or after a kill when the next one is made.
pub struct PrivateFolder(Folder);

impl PrivateFolder {
    pub fn create(parent: &std::path::Path) -> io::Result<Self> {
        Folder::create(&Arc::new(OpenFolder::open(parent)?)).map(Self)
    }

    /// A path in it that has not been given out before.
    pub fn fresh_path(&self) -> PathBuf {
        self.0.parent.path.join(&self.0.name).join(self.0.next_name())
    }
}

/// A sweep reads the whole folder, so thousands of jobs that write to one folder must not each do it.
fn sweep_once(dir: &OpenFolder) {
    static SWEPT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    if lock(&SWEPT).insert(dir.path.clone()) {
        let _ = sweep(dir);
    }
}

/// Removes the hidden folders whose job is no longer alive.
fn sweep(dir: &OpenFolder) -> io::Result<()> {
    for name in platform::names_in(dir)?.filter_map(|name| name.into_string().ok()).filter(|name| is_hidden_name(name))
    {
        let guard = dir.enter(&name).and_then(|folder| folder.handle.open(LOCK)).map(cap_std::fs::File::into_std);
        if guard.is_ok_and(|guard| guard.metadata().is_ok_and(|file| file.len() > 0) && guard.try_lock().is_ok()) {
            gate::discard_folder(dir, &name)?;
        }
    }
    Ok(())
}

impl Scratch {
    pub fn new(dir: Arc<OpenFolder>, control: &Control) -> Self {
        Self { dir, folder: Mutex::default(), control: control.clone() }
    }

    /// Removes what killed jobs left here.
    pub fn swept(self) -> Self {
        sweep_once(&self.dir);
        self
    }

    fn folder(&self) -> io::Result<Arc<Folder>> {
        let mut slot = lock(&self.folder);
        let folder = slot.clone().map_or_else(|| Folder::create(&self.dir).map(Arc::new), Ok)?;
        Ok(slot.insert(folder).clone())
    }

    pub fn file(&self, mode: u16) -> io::Result<Temp> {
        self.control.io(|| {
            if let Some(file) = platform::nameless_file(&self.dir, mode) {
                return Ok(Temp { file: Some(file), named: None, held: false });
            }
            let folder = self.folder()?;
            let name = folder.next_name();
            let file = platform::create_new(folder.dir()?, &name, mode)?;
            Ok(Temp { file: Some(file), named: Some((folder, name)), held: false })
        })
    }

    /// Prepares a finished file for a long wait, in which thousands may join it.
    pub fn park(&self, temp: &mut Temp) -> io::Result<()> {
        if temp.named.is_none() {
            let held = HELD.fetch_add(1, Relaxed);
            if held == MANY {
                platform::expect_many_descriptors(&*temp.file()?);
            }
            if held < platform::spare_descriptors() {
                temp.held = true;
                return Ok(());
            }
            HELD.fetch_sub(1, Relaxed);
            let folder = self.folder()?;
            let name = folder.next_name();
            platform::name_file(&*temp.file()?, folder.dir()?, name.as_ref())?;
            temp.named = Some((folder, name));
        }
        temp.file = None;
        Ok(())
    }
}

pub struct Temp {
    file: Option<File>,
    named: Option<(Arc<Folder>, String)>,
    held: bool,
}

/// A [`Temp`]'s file, opened again if it was parked.
pub enum Handle<'a> {
    Open(&'a File),
    Reopened(File),
}

impl std::ops::Deref for Handle<'_> {
    type Target = File;

    fn deref(&self) -> &File {
        match self {
            Self::Open(file) => file,
            Self::Reopened(file) => file,
        }
    }
}

/// Whether a name that is taken may be replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    New,
    Replace(Permit, Heritage),
}

impl Temp {
    pub fn file(&self) -> io::Result<Handle<'_>> {
        match (&self.file, &self.named) {
            (Some(file), _) => Ok(Handle::Open(file)),
            (None, Some((folder, name))) => {
                let dir = &folder.dir()?.handle;
                let writable = dir.open_with(name, cap_std::fs::OpenOptions::new().read(true).write(true));
                Ok(Handle::Reopened(writable.or_else(|_| dir.open(name))?.into_std()))
            }
            (None, None) => Err(io::ErrorKind::NotFound.into()),
        }
    }

    /// Where the file lies, if it has a temporary name.
    pub fn path(&self) -> Option<PathBuf> {
        let (folder, name) = self.named.as_ref()?;
        Some(folder.dir().ok()?.path.join(name))
    }

    /// Gives the file its real name, in one step.
    pub(super) fn name(&mut self, to: &OpenFolder, name: &OsStr, claim: Claim) -> io::Result<()> {
        let Some((folder, old)) = &self.named else {
            let file = self.file()?;
            return make_at(to, name, claim, |name| platform::name_file(&file, to, name));
        };
        self.file = None;
        match claim {
            Claim::New => gate::rename_new(folder.dir()?, old.as_ref(), to, name)?,
            Claim::Replace(permit, heritage) => {
                gate::replace((folder.dir()?, old.as_ref()), (to, name), permit, heritage)?
            }
        }
        self.named = None;
        Ok(())
    }
}

/// Runs `make`, which fails on a name that is taken, so that it replaces in one step if asked to.
pub(super) fn make_at(
    dir: &OpenFolder,
    name: &OsStr,
    claim: Claim,
    make: impl Fn(&OsStr) -> io::Result<()>,
) -> io::Result<()> {
    let Claim::Replace(permit, heritage) = claim else { return make(name) };
    let hidden = hidden_name();
    make(hidden.as_ref())?;
    let replaced = gate::replace((dir, hidden.as_ref()), (dir, name), permit, heritage);
    // A rename from one name of a file to another does nothing, so the hidden one may be left even on success.
    let _ = gate::discard_file(dir, hidden.as_ref());
    replaced
}

impl Drop for Temp {
    fn drop(&mut self) {
        if self.held {
            HELD.fetch_sub(1, Relaxed);
        }
        self.file = None;
        if let Some((folder, name)) = &self.named {
            let _ = folder.dir().and_then(|dir| gate::discard_file(dir, name.as_ref()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_killed_jobs_folder_is_swept_and_a_living_ones_is_not() {
        let root = tempfile::tempdir().unwrap();
        let dir = Arc::new(OpenFolder::open(root.path()).unwrap());
        let living = Folder::create(&dir).unwrap();
        let dead = root.path().join(hidden_name());
        let lookalike = root.path().join(".packhorse-notes.tmp");
        for folder in [&dead, &lookalike] {
            std::fs::create_dir(folder).unwrap();
            std::fs::write(folder.join(LOCK), "1").unwrap();
        }
        sweep(&dir).unwrap();
        assert!(!dead.exists() && lookalike.exists() && root.path().join(&living.name).exists());
        drop(living);
        assert_eq!(std::fs::read_dir(root.path()).unwrap().count(), 1);
    }
}
