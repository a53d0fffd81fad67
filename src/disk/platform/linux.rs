//! Files without a name (`O_TMPFILE`), which vanish even when the process is killed.

use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::num::NonZeroU64;
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rustix::fs::{Advice, AtFlags, CWD, Mode, OFlags};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use crate::disk::OpenFolder;

/// Whether [`sync_disk`] covers every file, so that they need not be synced one by one.
pub const SYNCS_WHOLE_DISK: bool = true;

/// `None` where the file system has no such files, or they could not be named afterwards.
pub fn nameless_file(dir: &OpenFolder, mode: u16) -> Option<File> {
    static HAS_PROC: LazyLock<bool> = LazyLock::new(|| std::path::Path::new("/proc/self/fd").exists());
    let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
    HAS_PROC
        .then(|| rustix::fs::openat(&dir.handle, c".", flags, Mode::from_raw_mode(mode.into())).ok())?
        .map(File::from)
}

/// Fails if the name is taken.
pub fn name_file(file: &File, dir: &OpenFolder, name: &OsStr) -> io::Result<()> {
    // Linking the descriptor itself is quicker, but kernels before 6.10 allow it only to root.
    static REFUSED: AtomicBool = AtomicBool::new(false);
    if !REFUSED.load(Relaxed) {
        match rustix::fs::linkat(file, c"", &dir.handle, name, AtFlags::EMPTY_PATH) {
            Err(rustix::io::Errno::NOENT) => REFUSED.store(true, Relaxed),
            result => return Ok(result?),
        }
    }
    let path = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(rustix::fs::linkat(CWD, path, &dir.handle, name, AtFlags::SYMLINK_FOLLOW)?)
}

/// How many nameless files may be held open at once. Raises the process's limit towards that.
pub fn spare_descriptors() -> usize {
    /// Each open file costs about a kilobyte in the kernel.
    const WANTED: u64 = 1 << 17;
    /// Left for everything else that the process opens.
    const RESERVE: u64 = 900;
    static SPARE: LazyLock<u64> = LazyLock::new(|| {
        let limit = getrlimit(Resource::Nofile);
        let raised = limit.maximum.unwrap_or(WANTED).min(WANTED);
        if limit.current.is_some_and(|current| current < raised) {
            let _ = setrlimit(Resource::Nofile, Rlimit { current: Some(raised), ..limit });
        }
        getrlimit(Resource::Nofile).current.unwrap_or(WANTED).min(WANTED).saturating_sub(RESERVE)
    });
    *SPARE as usize
}

/// Prepares for thousands of open files. The kernel would double its table step by step, and each
/// step waits some milliseconds for the other threads.
pub fn expect_many_descriptors(file: &File) {
    let _ = rustix::io::fcntl_dupfd_cloexec(file, spare_descriptors().min(30_000) as i32);
}

pub fn sync_disk(dir: &OpenFolder) -> io::Result<()> {
    Ok(rustix::fs::syncfs(dir.handle.open(".")?)?)
}

/// Starts writing a range to the disk without waiting, so that the final sync has little left to do.
pub fn start_writeback(file: &File, range: Range<u64>) {
    let _ = rustix::fs::fadvise(file, range.start, NonZeroU64::new(range.end - range.start), Advice::DontNeed);
}
