//! Shortens a refutation, so that a person can check it.
//!
//! Each part in turn is replaced by a short word or loses a stretch of letters, and loops are turned
//! so that the words around them can shrink. A change stays only if the result still refutes.

use fixedbitset::FixedBitSet;

use super::listing::words_from;
use super::loops::Stretch;
use super::sketch::{Follower, Sketch, Word};
use crate::budget::{Exhausted, Meter};
use crate::solve::Pumping;
use crate::solve::tuning::refute as tuning;

/// The checked witness that a sketch stands for, if it is one, made as short as the time allows.
pub fn shortened_witness(
    sketch: Sketch,
    follower: &mut Follower,
    meter: &mut Meter,
) -> Result<Option<Pumping>, Exhausted> {
    let Some(witness) = follower.witness(&sketch, meter)? else { return Ok(None) };
    // A long witness is still a verdict, if no time is left to shorten it.
    if let Ok(shorter) = shrink(sketch, follower, meter)
        && let Ok(Some(shorter)) = follower.witness(&shorter, meter)
    {
        return Ok(Some(shorter));
    }
    Ok(Some(witness))
}

fn shrink(
    mut sketch: Sketch,
    follower: &mut Follower,
    meter: &mut Meter,
) -> Result<Sketch, Exhausted> {
    let machine = follower.stepper.machine;
    let limit = 2 * meter.spent() + tuning::SHRINKING_STEPS;
    let mut anywhere = FixedBitSet::with_capacity(machine.len());
    anywhere.insert_range(..);
    let short_words: Vec<_> = words_from(machine, &anywhere, tuning::SHORT_WORDS).collect();
    let mut length = shown_length(&sketch, follower, meter)?.unwrap_or(0);
    // Loops come last, since each new one has to be worked out.
    let parts = sketch.0.len();
    let order = (0..parts).step_by(2).rev().chain((1..parts).step_by(2));
    loop {
        let length_before = length;
        for at in order.clone() {
            'improved: loop {
                for trial in variants(&sketch.clone(), at, &short_words) {
                    if meter.spent() > limit {
                        return Ok(sketch);
                    }
                    if let Some(less) =
                        shown_length(&trial, follower, meter)?.filter(|&n| n < length)
                    {
                        sketch = trial;
                        length = less;
                        continue 'improved;
                    }
                }
                break;
            }
        }
        if length == length_before {
            return Ok(sketch);
        }
    }
}

/// The letters that the witness shows, if the sketch refutes.
fn shown_length(
    sketch: &Sketch,
    follower: &mut Follower,
    meter: &mut Meter,
) -> Result<Option<usize>, Exhausted> {
    let letters = |piece: &Stretch| match piece {
        Stretch::Letter(_) => 1,
        Stretch::Loop(word, pumped) => word.len() * pumped.period,
    };
    match follower.follow(sketch, meter)? {
        Some((pieces, sets)) if sets.refute(follower.stepper.machine) => {
            Ok(Some(pieces.iter().map(letters).sum()))
        }
        _ => Ok(None),
    }
}

/// Sketches that differ in the part at `at`, the boldest first.
fn variants<'a>(
    sketch: &'a Sketch,
    at: usize,
    short_words: &'a [Word],
) -> impl Iterator<Item = Sketch> + 'a {
    let part = &sketch.0[at];
    let is_loop = at % 2 == 1;
    let short = short_words.iter().filter(|word| word.len() < part.len()).cloned();
    let cut = (1..part.len()).rev().flat_map(move |gone| {
        // Of cuts that leave the same word, only the first is made.
        let new = move |&from: &usize| from == 0 || part[from - 1] != part[from + gone - 1];
        (0..=part.len() - gone)
            .filter(new)
            .map(move |from| [&part[..from], &part[from + gone..]].concat())
    });
    let words = short.chain(cut).filter(move |word| !(is_loop && word.is_empty()));
    let replaced = words.map(move |word| {
        let mut trial = sketch.clone();
        trial.0[at] = word;
        trial
    });
    let turns = if is_loop { 1..part.len() } else { 0..0 };
    turns.filter_map(move |by| turned(sketch, at, by)).chain(replaced)
}

/// `uy (xy)ⁿ xz` as `u (yx)ⁿ z`, where the loop at `at` allows that with `x` of this length.
fn turned(sketch: &Sketch, at: usize, by: usize) -> Option<Sketch> {
    let (x, y) = sketch.0[at].split_at(by);
    let before = sketch.0[at - 1].strip_suffix(y)?;
    let after = sketch.0[at + 1].strip_prefix(x)?;
    let mut trial = sketch.clone();
    trial.0.splice(at - 1..=at + 1, [before.to_vec(), [y, x].concat(), after.to_vec()]);
    Some(trial)
}
