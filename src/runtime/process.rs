//! The process as a whole: what it was started for, its settings, its clock and the memory that it can have.
//! Each `unsafe` call takes only plain numbers or a local buffer.
#![allow(unsafe_code)]

/// What to do with the paths that the window is started with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Intent {
    #[default]
    AsIfDropped,
    Compress,
    ExtractHere,
}

/// How the window is started.
pub struct Launch {
    pub paths: Vec<std::path::PathBuf>,
    pub intent: Intent,
    /// Other processes are being started with the rest of the paths.
    pub gathers: bool,
    /// Even if one is open already.
    pub wants_new_window: bool,
}

pub fn prepare() {
    // A panic ends in its job's report, in words. The details are for whoever asks for them.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    // Past a limit on file size, a write should fail like any other instead of killing the process.
    #[cfg(unix)]
    // SAFETY: see the module comment.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// Runs `install`, which sets handlers for signals, and leaves a hang-up ignored if it was, as under `nohup`.
pub fn keeping_hang_up_ignored(install: impl FnOnce()) {
    #[cfg(unix)]
    // SAFETY: see the module comment.
    let ignore = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    #[cfg(unix)]
    let was_ignored = ignore() == libc::SIG_IGN;
    install();
    #[cfg(unix)]
    if was_ignored {
        ignore();
    }
}

/// Runs `work` and says how much processor time it took. Unlike the time that passed, this leaves out
/// pauses and whatever else the computer was doing. Windows counts it too coarsely to use.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, std::time::Duration) {
    #[cfg(unix)]
    let now = || {
        std::time::Duration::try_from(rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime))
            .unwrap_or_default()
    };
    #[cfg(not(unix))]
    let now = std::time::Instant::now;
    let before = now();
    (work(), now() - before)
}

/// The bytes of memory that the computer has, if the system tells.
pub fn installed_memory() -> Option<u64> {
    #[cfg(unix)]
    {
        // SAFETY: see the module comment.
        let ask = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
        ask(libc::_SC_PHYS_PAGES)?.checked_mul(ask(libc::_SC_PAGESIZE)?)
    }
    #[cfg(windows)]
    {
        use windows_sys::Win32::System::SystemInformation::{GlobalMemoryStatusEx, MEMORYSTATUSEX};
        let mut status = MEMORYSTATUSEX { dwLength: size_of::<MEMORYSTATUSEX>() as u32, ..Default::default() };
        // SAFETY: see the module comment.
        (unsafe { GlobalMemoryStatusEx(&mut status) } != 0).then_some(status.ullTotalPhys)
    }
}

/// One program serves both the shell and Explorer. For a shell to wait for it and get its exit
/// status, it must be a console program. Its manifest keeps Windows 11 (24H2) from opening a console
/// for it; earlier versions open one, which is closed here if no other process uses it.
pub fn leave_own_console() {
    #[cfg(windows)]
    // SAFETY: see the module comment.
    unsafe {
        use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};
        if GetConsoleProcessList([0; 2].as_mut_ptr(), 2) == 1 {
            FreeConsole();
        }
    }
}
