//! Fills in from `--preset` what the other options leave open.

use super::args::{Command, Gathering, Packing};
use super::ending::Stop;
use crate::format::Format;
use crate::ops::preset::{self, Preset};
use crate::text::say;

pub fn apply(command: &mut Command) -> Result<(), Stop> {
    match command {
        Command::Create(args) => {
            let Some(preset) = args.preset.as_deref().map(find).transpose()? else { return Ok(()) };
            let name = args.output.as_deref().filter(|_| !args.each).and_then(|output| output.file_name());
            let named = name.and_then(|name| Some(Format::split_name(&name.to_string_lossy())?.1));
            if args.parts.or(args.writing.split).is_none() {
                args.fit = args.fit.or(preset.limit);
            }
            let preset = Preset { format: named.unwrap_or(preset.format), ..preset };
            fill(preset, &mut args.writing.packing, &mut args.gathering);
        }
        Command::Estimate(args) => {
            let Some(preset) = args.preset.as_deref().map(find).transpose()? else { return Ok(()) };
            if args.parts.is_none() {
                args.fit = args.fit.or(preset.limit);
            }
            fill(preset, &mut args.packing, &mut args.gathering);
        }
        _ => {}
    }
    Ok(())
}

fn fill(preset: Preset, packing: &mut Packing, gathering: &mut Gathering) {
    packing.format.get_or_insert(preset.format);
    packing.level.get_or_insert(preset.level);
    gathering.exclude.extend(preset.exclude);
}

fn find(name: &str) -> Result<Preset, Stop> {
    let presets = Preset::all_in(&preset::settings_file().as_deref().map(preset::read_settings).unwrap_or_default());
    let names: Vec<_> = presets.iter().map(|preset| preset.name.as_str()).collect();
    let why = if names.is_empty() {
        say!("cli-no-presets", name = name)
    } else {
        say!("cli-no-such-preset", name = name, names = names.join(", "))
    };
    presets.into_iter().find(|preset| preset.is_named(name)).ok_or(Stop::Usage(why))
}
