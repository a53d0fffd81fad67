//! Settings of the process as a whole. Each `unsafe` call takes only plain numbers or a local buffer.
#![allow(unsafe_code)]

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
