//! Recognises an archive by its content. Its name only breaks ties.
//!
//! The first of these decides: a container's mark, a codec's mark, a name that the bytes bear out, the mark of a
//! format that cannot be read, a stream that decodes, an archive inside another file, and a container's last resort.

use super::container::{Confidence, Container, Name, Probe, STUB};
use super::foreign;
use super::reader::{OpenOptions, Opened};
use super::registry::{CONTAINERS, Format};
use crate::codec;
use crate::codec::layers::{Layer, Layers};
use crate::disk::Input;
use crate::model::error::{Cause, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// The first bytes of a file that containers are shown. They reach past the marks of disc images.
const HEAD: usize = 0x8010;

/// Whose mark a file has.
#[derive(Clone, Copy)]
pub enum Mark {
    Container(&'static dyn Container),
    Codec,
}

pub fn mark_of(input: &Input, control: &Control) -> Result<Option<Mark>> {
    let probe = probe_file(input, Name::default(), control)?;
    Ok(match best_bid(&probe)? {
        Some((container, confidence)) if confidence >= Confidence::Mark => Some(Mark::Container(container)),
        _ => codec::by_mark(&probe.head).map(|_| Mark::Codec),
    })
}

fn probe_file<'a>(input: &Input, name: Name<'a>, control: &'a Control) -> Result<Probe<'a>> {
    Ok(Probe { layers: Layers::none(input), head: input.bytes(0, HEAD, control)?, name, control })
}

fn probe_stream<'a>(layers: Layers, file: &Probe<'a>) -> Result<Probe<'a>> {
    Ok(Probe { head: layers.head(file.control)?, layers, name: file.name, control: file.control })
}

fn best_bid(probe: &Probe) -> Result<Option<(&'static dyn Container, Confidence)>> {
    let mut best = None;
    for container in CONTAINERS {
        if probe.layers.codec().is_some() && !Format::is_known_in_a_codec(*container) {
            continue;
        }
        if let Some(confidence) = container.bid(probe)?
            && best.is_none_or(|(_, so_far)| confidence > so_far)
        {
            best = Some((*container, confidence));
        }
    }
    Ok(best)
}

fn open_as(container: &dyn Container, probe: &Probe, options: &OpenOptions) -> Result<(Format, Opened)> {
    Ok((Format::of(container, probe.layers.codec()), container.open(probe, options)?))
}

pub fn open_input(input: &Input, name: &str, options: &OpenOptions, control: &Control) -> Result<(Format, Opened)> {
    let file = probe_file(input, Format::read_name(name), control)?;
    let best = best_bid(&file)?;
    let has_codec_mark = codec::by_mark(&file.head).is_some();
    let enough = if has_codec_mark { Confidence::Mark } else { Confidence::Name };
    if let Some((container, confidence)) = best
        && confidence >= enough
    {
        return open_as(container, &file, options);
    }
    if !has_codec_mark && !codec::is_claimed_by_name(&file.head, file.name.codec) {
        foreign::refuse_unsupported(&file)?;
    }
    if let Some(layers) = file.layers.guess(file.name.codec, control)? {
        return open_stream(&probe_stream(layers, &file)?, options);
    }
    if !foreign::may_hold_archives_as_content(&file.head)
        && let Some(found) = open_embedded(&file, options)?
    {
        return Ok(found);
    }
    open_or_refuse(best, &file, options)
}

fn open_or_refuse(
    best: Option<(&dyn Container, Confidence)>,
    probe: &Probe,
    options: &OpenOptions,
) -> Result<(Format, Opened)> {
    match best {
        Some((container, _)) => open_as(container, probe, options),
        None => Err(Cause::NotAnArchive(foreign::describe(&probe.head)).into()),
    }
}

/// Self-extractors and the like. Nothing is run.
fn open_embedded(file: &Probe, options: &OpenOptions) -> Result<Option<(Format, Opened)>> {
    let mut stub = file.input().bytes(0, STUB, file.control)?;
    let mut outermost = None;
    for container in CONTAINERS {
        if let Some(embedded) = container.search(file, &stub, options)? {
            stub.truncate(embedded.start);
            outermost = Some(embedded.opened.map(|opened| (Format::of(*container, None), opened)));
        }
    }
    outermost.transpose()
}

/// Takes off further layers only where they lead to a container, as when a web server has compressed a
/// download again. Any other file comes out exactly as it went in.
fn open_stream(outer: &Probe, options: &OpenOptions) -> Result<(Format, Opened)> {
    let inner_name = outer.name.stem.unwrap_or(outer.name.whole);
    let keeps_extension = Format::read_name(inner_name).codec.is_some();
    let mut inner = None;
    loop {
        let probe = inner.as_ref().unwrap_or(outer);
        if let Some((container, confidence)) = best_bid(probe)?
            && confidence > Confidence::LastResort
        {
            return open_as(container, probe, options);
        }
        let next = if keeps_extension { None } else { codec::by_mark(&probe.head) };
        match next {
            Some(_) if probe.layers.len() >= limits::LAYERS => return Err(Limit::Layers.into()),
            Some(codec) => inner = Some(probe_stream(probe.layers.with(Layer::Codec(codec)), outer)?),
            None => return open_or_refuse(best_bid(outer)?, outer, options),
        }
    }
}
