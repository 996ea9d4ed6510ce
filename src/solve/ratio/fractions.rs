//! Finds a fraction from answers to "is it at most this?".
//!
//! The search descends the Stern-Brocot tree. Its two bounds are always neighbours there, so every
//! fraction strictly between them has a numerator of at least the sum of theirs. Once that sum passes
//! the largest possible numerator, the upper bound is the fraction. Steps in one direction are taken
//! by doubling, so the number of questions is logarithmic.

use crate::automaton::Ratio;
use crate::budget::Exhausted;

/// Numerator and denominator; (1, 0) is infinity.
type Terms = (i128, i128);

/// The least ratio with a numerator up to `largest` that `suffices`, given that 1 does not.
pub fn least_fraction(
    largest: i128,
    mut suffices: impl FnMut(Ratio) -> Result<bool, Exhausted>,
) -> Result<Option<Ratio>, Exhausted> {
    let mut ask = |(p, q): Terms| suffices(Ratio::new(p, q).map_err(|_| Exhausted::Overflow)?);
    let moved =
        |from: Terms, to: Terms, steps: i128| (from.0 + steps * to.0, from.1 + steps * to.1);
    let mut low = (1, 1);
    let mut high = (1, 0);
    while low.0 + high.0 <= largest {
        let most = (largest - low.0) / high.0;
        if !ask(moved(low, high, 1))? {
            // The upper bound is often the answer, and then one question proves it.
            match ask(moved(low, high, most)) {
                Ok(false) => break,
                Ok(true) | Err(Exhausted::Overflow) => {}
                Err(cause) => return Err(cause),
            }
            low = moved(low, high, last_true(most, |steps| Ok(!ask(moved(low, high, steps))?))?);
        }
        let most = (largest - high.0) / low.0;
        high = moved(high, low, last_true(most, |steps| ask(moved(high, low, steps)))?);
    }
    Ok(Ratio::new(high.0, high.1).ok())
}

/// The last number up to `most` for which `holds`, which is true of 0 and changes only once.
fn last_true(
    most: i128,
    mut holds: impl FnMut(i128) -> Result<bool, Exhausted>,
) -> Result<i128, Exhausted> {
    let mut yes = 0;
    let mut no = most + 1;
    while yes + 1 < no {
        let trial = (2 * yes).max(1).min(yes.midpoint(no));
        if holds(trial)? {
            yes = trial;
        } else {
            no = trial;
        }
    }
    Ok(yes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_small_fraction_is_found() {
        for (p, q) in (2..=40).flat_map(|p| (1..p).map(move |q| (p, q))) {
            let hidden = Ratio::new(p, q).unwrap();
            for largest in [p, p + 1, 1 << 30] {
                assert_eq!(least_fraction(largest, |ratio| Ok(ratio >= hidden)), Ok(Some(hidden)));
            }
        }
        assert_eq!(least_fraction(40, |_| Ok(false)), Ok(None));
    }
}
