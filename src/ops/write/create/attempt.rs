//! Writes an archive that may turn out too large, and then leaves no trace.

use crate::codec::Level;
use crate::disk::Output;
use crate::format::{self, Feed, Recipe};
use crate::model::error::Result;
use crate::ops::Saving;
use crate::ops::write::order::Order;
use crate::ops::write::save::{Unnamed, Written};
use crate::runtime::task::Task;

/// An archive that grows beyond this is not finished. Up to here its real size is worth knowing, and a writer may
/// still take bytes back.
pub(super) fn ceiling(limit: u64) -> u64 {
    limit.saturating_mul(2).saturating_add(1 << 20)
}

/// The recipe's level and those above it.
pub(super) fn levels_from(recipe: &Recipe) -> Vec<Level> {
    recipe.format.levels().iter().copied().skip_while(|level| *level != recipe.level).collect()
}

pub(super) fn at_level(saving: &Saving, level: Level) -> Saving {
    Saving { recipe: Recipe { level, ..saving.recipe.clone() }, ..saving.clone() }
}

pub(super) fn write(
    saving: &Saving,
    feed: &dyn Feed,
    order: Order,
    limit: u64,
    new_output: &dyn Fn() -> Result<Output>,
    task: &Task,
) -> Result<Written> {
    let limited = || {
        let mut output = new_output()?;
        output.give_up_beyond(ceiling(limit));
        Ok(output)
    };
    saving.write(order, task, &limited, &|loader, output| format::write(&saving.recipe, feed, loader, output))
}

/// Drops an archive, and its share of the progress. Returns its length.
pub(super) fn discard(unnamed: Unnamed, task: &Task) -> u64 {
    task.control.take_back(unnamed.figures.size, unnamed.figures.packed);
    unnamed.figures.packed
}
