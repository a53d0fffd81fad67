//! Decodes one layer of compression: every frame in a row, with a cut told apart from an end.

use std::io::{self, BufRead, Read};

use super::lookahead::Lookahead;
use super::sequence::{FrameRules, Sequence, Setting};
use super::traits::{Codec, FrameDecoder, FrameState, Source, Step};
use crate::model::error::{Damage, Error, Result};

pub struct Decoder<R> {
    source: Lookahead<R>,
    sequence: Sequence,
    frames: Box<dyn FrameDecoder>,
    state: State,
}

enum State {
    BetweenFrames,
    InFrame,
    Ended(Result<()>),
}

impl<R: Read> Decoder<R> {
    /// For compressed bytes inside a container.
    pub fn new(codec: &dyn Codec, source: Lookahead<R>) -> Self {
        Self::on_threads(codec, 1, source)
    }

    /// Like [`Self::new`], for a stream that is long enough to share out.
    pub fn on_threads(codec: &dyn Codec, threads: usize, source: Lookahead<R>) -> Self {
        Self::with(codec.decoder(threads), Sequence::new(&codec.info().frames, Setting::Contained), source)
    }

    /// For a single frame whose settings are kept outside it.
    pub(super) fn of_one_frame(frames: Box<dyn FrameDecoder>, source: Lookahead<R>) -> Self {
        Self::with(frames, Sequence::new(&FrameRules::ONE_UNCHECKED, Setting::Contained), source)
    }

    pub(super) fn with(frames: Box<dyn FrameDecoder>, sequence: Sequence, source: Lookahead<R>) -> Self {
        Self { source, sequence, frames, state: State::BetweenFrames }
    }

    fn begin_frame(&mut self) -> Result<State> {
        if !self.sequence.has_next(&mut self.source)? {
            return Ok(State::Ended(Ok(())));
        }
        self.frames.begin(&mut self.source)?;
        Ok(State::InFrame)
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        loop {
            match &self.state {
                State::Ended(ending) => return Ok(ending.clone().map(|()| 0)?),
                _ if output.is_empty() => return Ok(0),
                State::BetweenFrames => {
                    self.state = self.begin_frame().unwrap_or_else(|error| State::Ended(Err(error)))
                }
                State::InFrame => {
                    let Step { given, outcome } = self.frames.step(&mut self.source, output);
                    match outcome {
                        Ok(FrameState::GoesOn) => {}
                        Ok(FrameState::Ended) => self.state = State::BetweenFrames,
                        Err(error) => self.state = State::Ended(Err(error)),
                    }
                    if given > 0 {
                        return Ok(given);
                    }
                }
            }
        }
    }
}

/// The state of one frame in a library that works from one buffer to another.
pub trait Engine: Send {
    fn run(&mut self, input: &[u8], output: &mut [u8]) -> Run;
}

pub struct Run {
    pub taken: usize,
    pub given: usize,
    pub outcome: Result<FrameState>,
}

impl Run {
    /// For an engine that counts all that it has taken and given, in that order.
    pub fn between(before: (u64, u64), after: (u64, u64), outcome: Result<FrameState>) -> Self {
        Self { taken: (after.0 - before.0) as usize, given: (after.1 - before.1) as usize, outcome }
    }
}

/// A decoder that makes a new engine for each frame.
pub fn with_engines<E: Engine + 'static>(new: impl Fn() -> Result<E> + Send + 'static) -> Box<dyn FrameDecoder> {
    Box::new(Engines { new, current: None })
}

struct Engines<E, F> {
    new: F,
    current: Option<E>,
}

impl<E: Engine, F: Fn() -> Result<E> + Send> FrameDecoder for Engines<E, F> {
    fn begin(&mut self, _: &mut Source) -> Result<()> {
        self.current = Some((self.new)()?);
        Ok(())
    }

    fn step(&mut self, source: &mut Source, output: &mut [u8]) -> Step {
        let Some(engine) = &mut self.current else { return Step { given: 0, outcome: Ok(FrameState::Ended) } };
        let step = feed(engine, source, output);
        if step.outcome == Ok(FrameState::Ended) {
            self.current = None;
        }
        step
    }
}

/// Runs an engine once on what the source has.
pub fn feed(engine: &mut impl Engine, source: &mut Source, output: &mut [u8]) -> Step {
    // The engine may still hold output when its source has failed.
    let (input, if_stuck): (&[u8], Error) = match source.fill_buf() {
        Ok([]) => (&[], Damage::CutShort.into()),
        Ok(input) => (input, Damage::Data.into()),
        Err(error) => (&[], error.into()),
    };
    let Run { taken, given, outcome } = engine.run(input, output);
    source.consume(taken);
    let is_stuck = outcome == Ok(FrameState::GoesOn) && taken + given == 0;
    Step { given, outcome: if is_stuck { Err(if_stuck) } else { outcome } }
}
