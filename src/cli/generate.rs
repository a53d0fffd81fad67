//! The manual page and the shells' completions.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::{Cli, Generated};

pub fn run(what: Generated) -> io::Result<()> {
    let text = match what {
        Generated::Bash => completions(Shell::Bash),
        Generated::Zsh => completions(Shell::Zsh),
        Generated::Fish => completions(Shell::Fish),
        Generated::Powershell => completions(Shell::PowerShell),
        Generated::Man => manual()?,
    };
    io::stdout().write_all(&text)
}

fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "packhorse", &mut script);
    script
}

/// One page, with a section for each command.
fn manual() -> io::Result<Vec<u8>> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let mut page = Vec::new();
    let top = Man::new(cli.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_options_section(&mut page)?;
    for command in cli.get_subcommands() {
        let man = Man::new(command.clone());
        let mut section = Vec::new();
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        writeln!(page, ".SH {}\n{}.\n.PP", command.get_name().to_uppercase(), command.get_about().unwrap_or_default())?;
        for line in String::from_utf8_lossy(&section).lines() {
            if !line.starts_with(".SH") {
                writeln!(page, "{line}")?;
            }
        }
    }
    writeln!(page, ".SH EXIT STATUS\n{}", cli.get_after_help().unwrap_or_default())?;
    Ok(page)
}
