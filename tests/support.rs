//! A folder to work in, and ways to run Packhorse and other programs there.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub use crate::testing::{files_in, is_full_run, keep_as_seed, noise, photo, prose, write_file};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_packhorse");

/// Whether all these programs are installed. If not, says that the test is skipped, or under CI fails it.
pub fn have(programs: &[&str]) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let is_installed = |program: &&&str| {
        std::env::split_paths(&path)
            .any(|folder| folder.join(program).with_extension(std::env::consts::EXE_EXTENSION).exists())
    };
    programs
        .iter()
        .find(|program| !is_installed(program))
        .is_none_or(|missing| skip(&format!("{missing} is not installed")))
}

/// For a test that takes long. Unless this is a full run, says that it is skipped.
pub fn may_take_long() -> bool {
    if !is_full_run() {
        say_skipped("it runs with PACKHORSE_FULL_TESTS=1");
    }
    is_full_run()
}

pub fn skip(why: &str) -> bool {
    assert!(std::env::var_os("CI").is_none(), "{why}, and CI may skip nothing");
    say_skipped(why);
    false
}

fn say_skipped(why: &str) {
    // Straight to the terminal, since the test runner hides what a passing test prints.
    let line = format!("SKIPPED {}: {why}\n", std::thread::current().name().unwrap_or_default());
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

/// Whether the test may give files to other users. If not, says that it is skipped.
#[cfg(unix)]
pub fn is_root() -> bool {
    let is_root = Sandbox::new().shell("id -u").text().trim() == "0";
    if !is_root {
        say_skipped("it needs root");
    }
    is_root
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.text(), self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no “{words}” in: {}", self.stderr);
        self
    }

    /// For a run with `--json`: one of its problems or notes has this code.
    #[track_caller]
    pub fn reports(self, code: &str) -> Self {
        let json = self.json();
        let mut findings = ["problems", "notes"].iter().flat_map(|key| json[key].as_array().unwrap());
        assert!(findings.any(|finding| finding["code"] == code), "no {code} in: {json}");
        self
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.stdout).unwrap()
    }
}

pub struct Sandbox(tempfile::TempDir);

impl Drop for Sandbox {
    fn drop(&mut self) {
        let items = std::fs::read_dir(self.0.path()).into_iter().flatten().flatten();
        for item in items.filter(|_| std::env::var_os("PACKHORSE_SEEDS").is_some()).take(50) {
            if item.metadata().is_ok_and(|file| file.is_file() && file.len() < 1 << 20) {
                keep_as_seed(&std::fs::read(item.path()).unwrap_or_default());
            }
        }
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        write_file(&self.path(name), content);
        self
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}, among {:?}", self.files(".")))
    }

    /// The paths of the files below a folder.
    pub fn files(&self, folder: &str) -> Vec<String> {
        files_in(&self.path(folder)).into_keys().collect()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.env("LC_ALL", "C.UTF-8").env("TZ", "CET-1CEST,M3.5.0,M10.5.0/3").env("PACKHORSE", PROGRAM);
        command.env("XDG_DATA_HOME", self.path(".home")).env("XDG_CONFIG_HOME", self.path(".home"));
        command
    }

    /// Runs Packhorse. The arguments are divided at spaces; `~` stands for a space within one.
    pub fn run(&self, arguments: &str) -> Ran {
        finish(self.command(PROGRAM).args(arguments.split(' ').map(|argument| argument.replace('~', " "))))
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Ran {
        self.run(arguments).exits(0)
    }

    /// Runs a shell line, in which `$PACKHORSE` is the program.
    pub fn try_shell(&self, line: &str) -> Ran {
        finish(self.command("sh").args(["-ec", line]))
    }

    #[track_caller]
    pub fn shell(&self, line: &str) -> Ran {
        self.try_shell(line).exits(0)
    }

    /// The paths that `list` gives.
    #[track_caller]
    pub fn listed(&self, arguments: &str) -> Vec<String> {
        let list = self.ok(&format!("list --json {arguments}")).json();
        list["entries"].as_array().unwrap().iter().map(|entry| entry["path"].as_str().unwrap().to_owned()).collect()
    }

    /// A folder `tree` with one of everything.
    pub fn with_tree() -> Self {
        let sandbox = Self::new();
        sandbox
            .write("tree/notes.txt", prose(1, 20_000))
            .write("tree/empty.txt", "")
            .write("tree/写真/é photo.jpg", noise(2, 30_000));
        sandbox
            .write("tree/large.bin", [prose(3, 1_100_000), noise(4, 1_100_000)].concat())
            .write("tree/run.sh", "#!/bin/sh\n");
        sandbox.write(&format!("tree/{}/{}.txt", "deep/".repeat(6), "long name ".repeat(11).trim()), "deep");
        std::fs::create_dir(sandbox.path("tree/hollow")).unwrap();
        #[cfg(unix)]
        sandbox.shell(
            "chmod 755 tree/run.sh; ln -s notes.txt tree/link; find tree -exec touch -h -t 202107041230.10 {} +",
        );
        sandbox
    }

    #[track_caller]
    pub fn assert_same(&self, copy: &str, original: &str) {
        assert_eq!(describe(&self.path(copy)), describe(&self.path(original)), "{copy}");
    }
}

pub fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    Ran {
        code: output.status.code().unwrap_or(-1),
        stdout: output.stdout,
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

pub fn modified(path: &Path) -> i64 {
    jiff::Timestamp::try_from(path.symlink_metadata().unwrap().modified().unwrap()).unwrap().as_second()
}

#[cfg(unix)]
pub fn mode(path: &Path) -> u32 {
    std::os::unix::fs::MetadataExt::mode(&path.symlink_metadata().unwrap()) & 0o7777
}

/// All that should survive an archive: kinds, content, link targets, dates and execute bits.
fn describe(root: &Path) -> BTreeMap<PathBuf, String> {
    let mut found = BTreeMap::new();
    let mut waiting = vec![root.to_owned()];
    while let Some(path) = waiting.pop() {
        let text = if let Ok(target) = path.read_link() {
            format!("link to {}", target.display())
        } else if path.is_dir() {
            waiting.extend(path.read_dir().unwrap().map(|item| item.unwrap().path()));
            format!("folder of {}", modified(&path))
        } else {
            let content = std::fs::read(&path).unwrap();
            #[cfg(unix)]
            let runs = mode(&path) & 0o100 != 0;
            #[cfg(not(unix))]
            let runs = false;
            format!(
                "{} bytes, crc {:08x}, of {}, runs {runs}",
                content.len(),
                crc32fast::hash(&content),
                modified(&path)
            )
        };
        found.insert(path.strip_prefix(root).unwrap().to_owned(), text);
    }
    found
}
