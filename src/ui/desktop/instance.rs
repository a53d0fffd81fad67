//! Keeps to one window for each user and display: a later start hands its paths to the first.
//!
//! The later start sends its request. The window answers `READY` from its own thread, which shows that it
//! is not hung, and acts only once it has been told `GO`. So a start that gave up waiting and opened a
//! window of its own is not served a second time. That window then takes over the address.

use std::ffi::OsString;
use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};
use interprocess::local_socket::prelude::*;
use interprocess::local_socket::{ListenerOptions, Name, Stream};
use serde::{Deserialize, Serialize};

use crate::runtime::process::Intent;

/// A window that takes longer to answer counts as hung.
const PATIENCE: Duration = Duration::from_secs(3);
/// For this long, a window that has not been drawn yet counts as starting.
const START_TIME: Duration = Duration::from_secs(20);
/// Far more than a command line can hold.
const LONGEST_REQUEST: u64 = 64 << 20;
const READY: u8 = b'r';
const GO: u8 = b'g';

/// What a start asks for.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// JSON takes these whole, where it refuses a path that is not Unicode.
    paths: Vec<OsString>,
    pub intent: Intent,
}

impl Request {
    /// The paths are made absolute, since the window has another working folder.
    pub fn new(paths: &[PathBuf], intent: Intent) -> Self {
        let absolute = |path: &PathBuf| std::path::absolute(path).unwrap_or_else(|_| path.clone()).into();
        Self { paths: paths.iter().map(absolute).collect(), intent }
    }

    pub fn into_paths(self) -> Vec<PathBuf> {
        self.paths.into_iter().map(PathBuf::from).collect()
    }
}

pub enum Role {
    /// The running window has the request.
    HandedOver,
    /// This process opens the window. It has no inbox if it could not listen.
    Window(Option<Inbox>),
}

enum Call {
    AreYouThere(Sender<()>),
    Request(Request),
}

/// The window's end.
pub struct Inbox {
    calls: Receiver<Call>,
    ctx: Arc<OnceLock<egui::Context>>,
}

impl Inbox {
    /// The requests that have come. Calling this in every frame is what shows that the window is alive.
    pub fn take(&self, ctx: &egui::Context) -> Vec<Request> {
        self.ctx.get_or_init(|| ctx.clone());
        let mut requests = Vec::new();
        for call in self.calls.try_iter() {
            match call {
                Call::AreYouThere(answer) => _ = answer.send(()),
                Call::Request(request) => requests.push(request),
            }
        }
        requests
    }
}

/// The listening threads' end.
#[derive(Clone)]
struct Porter {
    calls: Sender<Call>,
    ctx: Arc<OnceLock<egui::Context>>,
    since: Instant,
}

impl Porter {
    fn pass_on(&self, call: Call) -> bool {
        let is_open = self.calls.send(call).is_ok();
        if let Some(ctx) = self.ctx.get() {
            ctx.request_repaint();
        }
        is_open
    }

    fn serve(&self, stream: Stream) -> io::Result<()> {
        let mut reader = BufReader::new(&stream).take(LONGEST_REQUEST);
        let mut line = String::new();
        reader.read_line(&mut line)?;
        let request = serde_json::from_str(&line)?;
        let (answer, answered) = bounded(1);
        let is_starting = self.ctx.get().is_none() && self.since.elapsed() < START_TIME;
        if self.pass_on(Call::AreYouThere(answer)) && (is_starting || answered.recv_timeout(PATIENCE).is_ok()) {
            (&stream).write_all(&[READY])?;
            expect(&mut reader, GO)?;
            self.pass_on(Call::Request(request));
        }
        Ok(())
    }
}

fn expect(mut reader: impl Read, wanted: u8) -> io::Result<()> {
    let mut byte = [0];
    reader.read_exact(&mut byte)?;
    if byte == [wanted] { Ok(()) } else { Err(io::ErrorKind::InvalidData.into()) }
}

/// Whatever goes wrong here, the start gets a window.
pub fn hand_over_or_listen(request: &Request) -> Role {
    let Some(folder) = dirs::runtime_dir().or_else(dirs::cache_dir) else { return Role::Window(None) };
    meet(&folder.join("packhorse/running"), &display_name(), request, PATIENCE).unwrap_or(Role::Window(None))
}

/// Tells the user's displays apart, in a form that suits a file name.
fn display_name() -> String {
    let variable = |name| std::env::var(name).unwrap_or_default();
    let x11 = variable("DISPLAY");
    let parts = [x11.strip_suffix(".0").unwrap_or(&x11), &variable("WAYLAND_DISPLAY"), &variable("SESSIONNAME")];
    format!("{:08x}", crc32fast::hash(parts.join("\n").as_bytes()))
}

fn meet(folder: &Path, display: &str, request: &Request, patience: Duration) -> io::Result<Role> {
    let mut builder = std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)?;
    let place = folder.join(display);
    let mut register = take_turn(&place.with_extension("lock"), 2 * patience)?;
    let mut token = String::new();
    register.read_to_string(&mut token)?;
    if hand_over(address(&place, &token)?, request, patience).is_ok() {
        return Ok(Role::HandedOver);
    }
    let token = format!("{:016x}", getrandom::u64().map_err(io::Error::other)?);
    let inbox = listen(address(&place, &token)?)?;
    register.rewind()?;
    register.write_all(token.as_bytes())?;
    Ok(Role::Window(Some(inbox)))
}

/// Starts take turns, so that two at the same moment do not both become the window. Closing the file ends the turn.
fn take_turn(path: &Path, patience: Duration) -> io::Result<File> {
    let file = super::open_shared(path)?;
    let asked = Instant::now();
    loop {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) if asked.elapsed() < patience => {
                std::thread::sleep(Duration::from_millis(10))
            }
            result => return result.map(|()| file).map_err(io::Error::from),
        }
    }
}

/// A socket in the user's own folder, which the next window replaces.
#[cfg(unix)]
fn address(place: &Path, _token: &str) -> io::Result<Name<'static>> {
    place.with_extension("socket").to_fs_name::<interprocess::local_socket::GenericFilePath>()
}

/// Pipes cannot be replaced and all users share their names, so each window's has a token that only its user can read.
#[cfg(windows)]
fn address(_place: &Path, token: &str) -> io::Result<Name<'static>> {
    format!("packhorse-{token}").to_ns_name::<interprocess::local_socket::GenericNamespaced>()
}

fn hand_over(address: Name<'static>, request: &Request, patience: Duration) -> io::Result<()> {
    let line = serde_json::to_string(request)? + "\n";
    let ask = move || -> io::Result<Stream> {
        let mut stream = Stream::connect(address)?;
        stream.write_all(line.as_bytes())?;
        expect(&stream, READY)?;
        Ok(stream)
    };
    // On a thread, since each of these steps can block and a pipe has no time limit.
    let (answer, answered) = bounded(1);
    std::thread::spawn(move || drop(answer.send(ask())));
    let mut stream = answered.recv_timeout(patience).map_err(|_| io::ErrorKind::TimedOut)??;
    stream.write_all(&[GO])
}

fn listen(address: Name<'static>) -> io::Result<Inbox> {
    // The socket is not removed at the end, since by then it may be another window's.
    let options = ListenerOptions::new().name(address).reclaim_name(false);
    let listener = options.try_overwrite(true).max_spin_time(PATIENCE).create_sync()?;
    let (sender, calls) = unbounded();
    let porter = Porter { calls: sender, ctx: Arc::default(), since: Instant::now() };
    let inbox = Inbox { calls, ctx: porter.ctx.clone() };
    std::thread::spawn(move || {
        for stream in listener.incoming() {
            let Ok(stream) = stream else {
                // Such as when no file can be opened for a while.
                std::thread::sleep(Duration::from_millis(100));
                continue;
            };
            let porter = porter.clone();
            std::thread::spawn(move || porter.serve(stream));
        }
    });
    Ok(inbox)
}

#[cfg(test)]
mod tests {
    use super::*;

    const LONG: Duration = Duration::from_secs(30);

    fn request(name: impl Into<PathBuf>) -> Request {
        Request::new(&[name.into()], Intent::Compress)
    }

    #[track_caller]
    fn window(role: io::Result<Role>) -> Inbox {
        let Ok(Role::Window(Some(inbox))) = role else { panic!("no window that listens") };
        inbox.take(&egui::Context::default());
        inbox
    }

    /// What a window that keeps drawing gets from one more start.
    fn received(inbox: &Inbox, folder: &Path, request: &Request) -> Vec<Request> {
        let ctx = egui::Context::default();
        std::thread::scope(|scope| {
            let start = scope.spawn(|| meet(folder, "one", request, LONG).unwrap());
            let began = Instant::now();
            let mut requests = Vec::new();
            while requests.is_empty() && began.elapsed() < LONG {
                requests = inbox.take(&ctx);
                std::thread::sleep(Duration::from_millis(1));
            }
            assert!(matches!(start.join().unwrap(), Role::HandedOver));
            requests
        })
    }

    #[test]
    #[cfg(unix)]
    fn a_second_start_hands_over_absolute_paths_in_any_encoding() {
        let folder = tempfile::tempdir().unwrap();
        let inbox = window(meet(folder.path(), "one", &request("first"), LONG));
        let name: OsString = std::os::unix::ffi::OsStringExt::from_vec(b"caf\xe9\n.txt".into());
        let got = received(&inbox, folder.path(), &request(&name)).remove(0);
        assert_eq!(got.intent, Intent::Compress);
        assert_eq!(got.into_paths(), [std::env::current_dir().unwrap().join(name)]);
    }

    #[test]
    fn another_display_has_a_window_of_its_own() {
        let folder = tempfile::tempdir().unwrap();
        let first = window(meet(folder.path(), "one", &request("a"), LONG));
        let _other = window(meet(folder.path(), "two", &request("b"), LONG));
        assert_eq!(received(&first, folder.path(), &request("c")), [request("c")]);
    }

    #[test]
    fn a_hung_window_is_replaced_and_does_not_act_when_it_wakes() {
        let folder = tempfile::tempdir().unwrap();
        let hung = window(meet(folder.path(), "one", &request("a"), LONG));
        let next = window(meet(folder.path(), "one", &request("b"), Duration::from_millis(100)));
        let ctx = egui::Context::default();
        assert_eq!(hung.take(&ctx), []);
        assert_eq!(received(&next, folder.path(), &request("c")), [request("c")]);
        assert_eq!(hung.take(&ctx), []);
    }

    #[test]
    fn a_window_that_is_still_starting_takes_requests_and_one_that_has_closed_does_not() {
        let folder = tempfile::tempdir().unwrap();
        let starting = meet(folder.path(), "one", &request("a"), LONG).unwrap();
        assert!(matches!(meet(folder.path(), "one", &request("b"), LONG), Ok(Role::HandedOver)));
        drop(starting);
        window(meet(folder.path(), "one", &request("c"), LONG));
    }
}
