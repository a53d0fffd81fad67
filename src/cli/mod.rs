//! The command line: turns arguments into jobs, and reports into text, JSON and an exit status.

mod args;
mod codes;
mod ending;
mod estimate;
mod generate;
mod json;
mod list;
mod plan;
mod presets;
mod print;
mod prompt;
mod remedies;
mod watch;

use std::process::ExitCode;

use clap::Parser;

use crate::jobs::Status;
use crate::runtime::process::{Intent, Launch};
use crate::text::say;
use args::{Cli, Command};
use ending::{Stop, WRONG_USAGE, exit_code};

pub enum Next {
    Exit(ExitCode),
    Window(Launch),
    Register { is_wanted: bool },
}

/// clap quotes a wrong argument as it is, and that may be a file's name with control codes in it.
fn refuse_usage(mut error: clap::Error) -> ! {
    use clap::error::{ContextKind, ContextValue};
    let mut is_hostile = false;
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand] {
        if let Some(ContextValue::String(typed)) = error.get(kind) {
            let shown = crate::text::escaped(typed).into_owned();
            is_hostile |= shown != *typed;
            error.insert(kind, ContextValue::String(shown));
        }
    }
    if is_hostile {
        // The tips quote it again.
        error.remove(ContextKind::Suggested);
    }
    error.exit()
}

pub fn run() -> Next {
    let cli = Cli::try_parse().unwrap_or_else(|error| refuse_usage(error));
    if let Some(command) = cli.command {
        return Next::Exit(run_command(command).into());
    }
    if let Some(what) = cli.generate {
        return Next::Exit(if generate::run(what).is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE });
    }
    if let Some(is_wanted) = cli.register {
        return Next::Register { is_wanted };
    }
    let intent = if cli.compress {
        Intent::Compress
    } else if cli.extract_here {
        Intent::ExtractHere
    } else {
        Intent::AsIfDropped
    };
    Next::Window(Launch { paths: cli.paths, intent, gathers: cli.gather, wants_new_window: cli.new_window })
}

/// Gives the exit status.
fn run_command(mut command: Command) -> u8 {
    let session = watch::Session::new(command.common());
    let hint = plan::hint(&command).filter(|_| !session.common.quiet && !session.common.json);
    let ended = presets::apply(&mut command).and_then(|()| match command {
        Command::List(args) => list::run(&args, &session),
        Command::Estimate(args) => estimate::run(&args, &session),
        command => plan::jobs(command, &session).map(|jobs| session.run_all(jobs)),
    });
    if let (Some(hint), Ok(Status::Done)) = (hint, &ended) {
        print::complain(&say!("cli-note", note = hint));
    }
    match ended {
        Ok(Status::Done) if print::is_report_lost() => exit_code(Status::Failed),
        Ok(status) => exit_code(status),
        Err(Stop::Error(error)) => exit_code(print::failure(error, &session.common)),
        Err(Stop::Usage(why)) => {
            print::complain(&why);
            WRONG_USAGE
        }
    }
}
