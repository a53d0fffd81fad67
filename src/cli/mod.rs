//! The command line: turns arguments into jobs, and reports into text, JSON and an exit status.

mod args;
mod estimate;
mod list;
mod plan;
mod print;
mod prompt;
mod watch;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::jobs::Status;
use crate::model::error::Error;
use crate::runtime::process::{Intent, Launch};
use args::{Cli, Command, Generated};

pub enum Next {
    Exit(ExitCode),
    Window(Launch),
}

/// Why a command stopped before it had a report to give.
enum Stop {
    Usage(String),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

const WRONG_USAGE: u8 = 2;

fn exit_code(status: Status) -> u8 {
    match status {
        Status::Done => 0,
        Status::Failed => 1,
        Status::PartlyDone => 3,
        Status::Cancelled => 130,
    }
}

pub fn run() -> Next {
    let cli = Cli::parse();
    let Some(command) = cli.command else {
        let intent = match (cli.compress, cli.extract_here) {
            (true, _) => Intent::Compress,
            (_, true) => Intent::ExtractHere,
            _ => Intent::AsIfDropped,
        };
        return match cli.generate {
            Some(what) => Next::Exit(generate(what)),
            None => {
                Next::Window(Launch { paths: cli.paths, intent, gathers: cli.gather, wants_new_window: cli.new_window })
            }
        };
    };
    let common = command.common().clone();
    let session = watch::Session::new(&common);
    let ended = match command {
        Command::List(args) => list::run(&args, &session),
        Command::Estimate(args) => estimate::run(&args, &session),
        command => plan::jobs(command, &session).map(|jobs| session.run_all(jobs)),
    };
    Next::Exit(ExitCode::from(match ended {
        Ok(Status::Done) if print::is_report_lost() => exit_code(Status::Failed),
        Ok(status) => exit_code(status),
        Err(Stop::Error(error)) => exit_code(print::failure(&error, &common)),
        Err(Stop::Usage(text)) => {
            print::complain(format_args!("{text}"));
            WRONG_USAGE
        }
    }))
}

impl Command {
    fn common(&self) -> &args::Common {
        match self {
            Self::Create(args::Create { common, .. }) | Self::Estimate(args::Estimate { common, .. }) => common,
            Self::Extract(args::Extract { reading, .. })
            | Self::List(args::List { reading, .. })
            | Self::Test(args::Test { reading, .. })
            | Self::Convert(args::Convert { reading, .. })
            | Self::Add(args::Add { reading, .. })
            | Self::Remove(args::Remove { reading, .. })
            | Self::Rename(args::Rename { reading, .. }) => &reading.common,
        }
    }
}

fn generate(what: Generated) -> ExitCode {
    use clap_complete::Shell;
    let mut text = Vec::new();
    let mut complete = |shell| clap_complete::generate(shell, &mut Cli::command(), "packhorse", &mut text);
    match what {
        Generated::Bash => complete(Shell::Bash),
        Generated::Zsh => complete(Shell::Zsh),
        Generated::Fish => complete(Shell::Fish),
        Generated::Powershell => complete(Shell::PowerShell),
        Generated::Man => text = manual().unwrap_or_default(),
    }
    if std::io::stdout().write_all(&text).is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// One page, with a section for each command.
fn manual() -> std::io::Result<Vec<u8>> {
    let (mut page, mut cli) = (Vec::new(), Cli::command().disable_help_subcommand(true));
    cli.build();
    let top = clap_mangen::Man::new(cli.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_options_section(&mut page)?;
    for command in cli.get_subcommands() {
        let (man, mut part) = (clap_mangen::Man::new(command.clone()), Vec::new());
        man.render_synopsis_section(&mut part)?;
        man.render_options_section(&mut part)?;
        writeln!(page, ".SH {}\n{}.\n.PP", command.get_name().to_uppercase(), command.get_about().unwrap_or_default())?;
        String::from_utf8_lossy(&part)
            .lines()
            .filter(|line| !line.starts_with(".SH"))
            .try_for_each(|line| writeln!(page, "{line}"))?;
    }
    writeln!(page, ".SH EXIT STATUS\n{}", cli.get_after_help().unwrap_or_default())?;
    Ok(page)
}
