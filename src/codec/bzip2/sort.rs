//! The second step of bzip2, the Burrows-Wheeler transform: all rotations of a block are sorted, and the last byte of
//! each is kept.

use std::ops::Range;

use crate::model::error::{Cause, Result};

pub struct Sorted {
    pub last_bytes: Vec<u8>,
    /// The row of the block itself.
    pub origin: usize,
}

/// libsais sorts suffixes. Those of the least rotation come in the same order as the rotations that they begin: a
/// suffix that runs out would go on with the start of the text, and nothing is less than that.
pub fn sort(mut block: Vec<u8>) -> Result<Sorted> {
    let len = block.len();
    let turn = least_rotation(&block);
    block.rotate_left(turn);
    let starts = sorted_suffixes(&block).ok_or(Cause::NoMemory)?;
    let own_start = ((len - turn) % len) as i32;
    let origin = starts.iter().position(|start| *start == own_start).ok_or(Cause::Unverified)?;
    let last_bytes = starts.iter().map(|start| block[(*start as usize).checked_sub(1).unwrap_or(len - 1)]).collect();
    Ok(Sorted { last_bytes, origin })
}

/// Where each begins.
#[allow(unsafe_code)]
fn sorted_suffixes(text: &[u8]) -> Option<Vec<i32>> {
    /// With this much room after the result, libsais seldom needs memory of its own.
    const SPARE: i32 = 6 << 10;
    let len = i32::try_from(text.len()).ok()?;
    let mut starts = vec![0; text.len() + SPARE as usize];
    // SAFETY: it reads `len` bytes and writes `len + SPARE` numbers, and the table of counts may be null.
    let status =
        unsafe { libsais_sys::libsais::libsais(text.as_ptr(), starts.as_mut_ptr(), len, SPARE, std::ptr::null_mut()) };
    starts.truncate(text.len());
    (status == 0).then_some(starts)
}

/// Two candidates are compared. Where they differ, the greater is out, as is every start within the part that agreed.
fn least_rotation(block: &[u8]) -> usize {
    let len = block.len();
    let Some(&least) = block.iter().min() else { return 0 };
    let candidate_from = |at: usize| block.get(at..).and_then(|rest| Some(at + memchr::memchr(least, rest)?));
    let byte = |at: usize| block[if at < len { at } else { at - len }];
    let mut best = candidate_from(0).unwrap_or(0);
    let mut next = best + 1;
    while let Some(rival) = candidate_from(next) {
        let Some(agreed) = (0..len).find(|at| byte(best + at) != byte(rival + at)) else { break };
        if byte(best + agreed) < byte(rival + agreed) {
            next = rival + agreed + 1;
        } else {
            best = rival.max(best + agreed + 1);
            next = best + 1;
        }
    }
    best
}

/// Walks that [`unsort`] takes at once. A core can wait for about this many reads of memory.
const LANES: usize = 16;
/// One row in so many starts a walk.
const STRIDE: usize = 1024;

/// The bytes from one starting row to the next.
#[derive(Clone, Default)]
struct Walk {
    lane: usize,
    rounds: Range<usize>,
    next: usize,
}

/// Each row leads to that of the next byte, and in a large block nearly every step misses the cache. So instead of one
/// walk from the origin, many go side by side from evenly spread rows, and are put in order afterwards.
pub fn unsort(sorted: &Sorted) -> Vec<u8> {
    let len = sorted.last_bytes.len();
    let first_start = sorted.origin % STRIDE;
    let mut links = links(&sorted.last_bytes);
    // A lane that has run out of walks goes round in a row that starts none.
    let idle = if len % STRIDE == first_start { len + 1 } else { len };
    links[idle] = (idle as u32) << 8;
    let mut starts = (first_start..len).step_by(STRIDE);
    let mut walks = vec![Walk::default(); starts.len()];
    let mut unfinished = walks.len();
    let mut rows: [usize; LANES] = std::array::from_fn(|_| starts.next().unwrap_or(idle));
    let mut under_way = rows.map(|row| (row / STRIDE, 0));
    let mut rounds: Vec<[u8; LANES]> = Vec::with_capacity(len / LANES + 8 * STRIDE);
    while unfinished > 0 {
        let mut bytes = [0; LANES];
        for (lane, (row, byte)) in rows.iter_mut().zip(&mut bytes).enumerate() {
            let link = links[*row];
            *byte = link as u8;
            *row = link as usize >> 8;
            if *row % STRIDE == first_start {
                let (walk, first_round) = under_way[lane];
                walks[walk] = Walk { lane, rounds: first_round..rounds.len() + 1, next: *row / STRIDE };
                unfinished -= 1;
                *row = starts.next().unwrap_or(idle);
                under_way[lane] = (*row / STRIDE, rounds.len() + 1);
            }
        }
        rounds.push(bytes);
    }
    // A block that repeats itself comes back to the origin early, and goes round again.
    let mut block = Vec::with_capacity(len);
    let mut walk = &walks[sorted.origin / STRIDE];
    while block.len() < len {
        let lane = walk.lane % LANES;
        block.extend(rounds[walk.rounds.clone()].iter().take(len - block.len()).map(|bytes| bytes[lane]));
        walk = &walks[walk.next];
    }
    block
}

/// For each row, the row that follows it and, in the lowest eight bits, its first byte. Two more are spare.
fn links(last_bytes: &[u8]) -> Vec<u32> {
    // Equal bytes come in runs, and each would wait for the counter of the one before. So four stretches take turns.
    const STRETCHES: usize = 4;
    let stretch_len = last_bytes.len() / STRETCHES;
    let evenly =
        (0..stretch_len).map(|at| std::array::from_fn::<_, STRETCHES, _>(|stretch| stretch * stretch_len + at));
    let left_over = STRETCHES * stretch_len..last_bytes.len();
    let mut places = [[0u32; 256]; STRETCHES];
    for rows in evenly.clone() {
        for (counts, row) in places.iter_mut().zip(rows) {
            counts[usize::from(last_bytes[row])] += 1;
        }
    }
    for row in left_over.clone() {
        places[STRETCHES - 1][usize::from(last_bytes[row])] += 1;
    }
    let mut total = 0;
    for byte in 0..256 {
        for counts in &mut places {
            total += std::mem::replace(&mut counts[byte], total);
        }
    }
    let mut links = vec![0; last_bytes.len() + 2];
    let mut link = |places: &mut [u32; 256], row: usize| {
        let byte = last_bytes[row];
        let place = &mut places[usize::from(byte)];
        links[*place as usize] = (row as u32) << 8 | u32::from(byte);
        *place += 1;
    };
    for rows in evenly {
        for (places, row) in places.iter_mut().zip(rows) {
            link(places, row);
        }
    }
    for row in left_over {
        link(&mut places[STRETCHES - 1], row);
    }
    links
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{noise, prose};

    #[test]
    fn every_short_block_sorts_as_its_rotations_do() {
        for len in 1..=7 {
            for number in 0..3usize.pow(len) {
                let block: Vec<u8> = (0..len).map(|digit| (number / 3usize.pow(digit) % 3) as u8).collect();
                let mut rotations: Vec<_> = (0..block.len()).map(|at| [&block[at..], &block[..at]].concat()).collect();
                rotations.sort();
                let sorted = sort(block.clone()).unwrap();
                assert!(rotations.iter().map(|row| row.last().unwrap()).eq(&sorted.last_bytes), "{block:?}");
                assert_eq!(rotations[sorted.origin], block);
                assert_eq!(unsort(&sorted), block);
            }
        }
    }

    #[test]
    fn long_blocks_come_back_even_if_they_repeat() {
        let around_a_stride = (STRIDE - 2..STRIDE + 3).map(|len| noise(1, len));
        for block in around_a_stride.chain([prose(2, 40_000), prose(3, 3000).repeat(9), vec![7; 20_000]]) {
            assert!(unsort(&sort(block.clone()).unwrap()) == block);
        }
    }
}
