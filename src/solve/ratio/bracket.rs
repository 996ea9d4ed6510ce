//! Bounds on one least ratio, which close in.
//!
//! No sum is negative, so a larger ratio never hurts Eve. Against each approximation of the
//! determinizer her least ratio is a fraction with a bounded numerator, which a search finds
//! exactly, and it bounds the real one from one side or from both. If she loses even at the largest
//! numerator, every strategy of hers without memory allows a quotient whose divisor is 0, and then
//! no ratio suffices.

use super::answer::{LeastRatio, RatioAnswer, RatioGrounds, RatioKind};
use super::fractions::least_fraction;
use crate::automaton::{Automaton, Machine, Ratio, Weight};
use crate::budget::{Budget, Exhausted};
use crate::solve::regret::approximations::{Approximation, Strength, for_each_approximation};
use crate::solve::regret::scaled::ScaledGame;
use crate::solve::tuning::ratio as tuning;
use crate::solve::{Least, decide_regret, least_regret};

/// What is proved about a least ratio.
pub struct Bracket<'a> {
    automaton: &'a Automaton,
    source: &'a Machine,
    kind: RatioKind,
    /// Adam wins at every smaller ratio.
    at_least: Ratio,
    /// Eve wins at this one.
    at_most: Option<Ratio>,
    /// The least regret at `at_most`, if it is known.
    regret: Option<Weight>,
}

/// One game at one ratio.
struct Trial {
    eve_wins: bool,
    /// No least ratio of that game has a larger numerator.
    largest_numerator: i128,
}

impl<'a> Bracket<'a> {
    pub fn new(automaton: &'a Automaton, kind: RatioKind) -> Self {
        let source = automaton.useful_part();
        Self { automaton, source, kind, at_least: Ratio::ONE, at_most: None, regret: None }
    }

    pub fn rule_out_below(&mut self, ratio: Ratio) {
        self.at_least = self.at_least.max(ratio);
    }

    /// Notes a win at or below the upper bound, with the least regret there if that is known.
    fn eve_wins(&mut self, ratio: Ratio, least_regret: Option<Weight>) {
        self.at_most = Some(ratio);
        self.regret = least_regret;
    }

    fn is_closed(&self) -> bool {
        self.at_most == Some(self.at_least)
    }

    /// Closes in as far as the budget allows. A later call goes on from the bounds reached.
    pub fn answer(&mut self, budget: &Budget) -> RatioAnswer {
        let grounds = self.close(budget).unwrap_or_else(RatioGrounds::Undecided);
        let Self { at_least, at_most, .. } = *self;
        let found = match grounds {
            RatioGrounds::Undecided(_) => (LeastRatio::Unknown { at_least, at_most }, None),
            RatioGrounds::Stranded | RatioGrounds::ZeroDivisor => (LeastRatio::Unbounded, None),
            RatioGrounds::Strategies if self.kind == RatioKind::Competitive => {
                (LeastRatio::Exact(at_least), self.regret.map(Least::Exact))
            }
            _ => (LeastRatio::Exact(at_least), Some(Least::Exact(0))),
        };
        RatioAnswer::new(self.automaton, self.kind, found, grounds)
    }

    fn close(&mut self, budget: &Budget) -> Result<RatioGrounds, Exhausted> {
        if self.source.initial.is_empty() {
            return Ok(RatioGrounds::EmptyLanguage);
        }
        if self.at_least == Ratio::ONE && !self.is_closed() {
            self.try_ratio_one(&budget.share(2));
        }
        if self.is_closed() {
            return Ok(RatioGrounds::Strategies);
        }
        let outcome = for_each_approximation(self.source, budget, |approximation, _| {
            self.play_against(approximation, budget)
        });
        if outcome == Err(Exhausted::Overflow) && self.at_most.is_none() {
            return self.unbounded_by_signs(budget).ok_or(Exhausted::Overflow);
        }
        outcome
    }

    /// The plain regret game has quicker ways than a determinizer.
    fn try_ratio_one(&mut self, budget: &Budget) {
        let least = match self.kind {
            RatioKind::Competitive => least_regret(self.automaton, budget).least,
            _ if decide_regret(self.automaton, 0, budget) == Ok(true) => Least::Exact(0),
            _ => return,
        };
        if let Least::Exact(_) | Least::Unknown { at_most: Some(_), .. } = least {
            self.eve_wins(Ratio::ONE, least.exact());
        }
    }

    /// Narrows the bounds by all that one approximation proves. Returns grounds if that settles it.
    fn play_against(
        &mut self,
        Approximation { machine, strength, is_rough }: Approximation<'_>,
        budget: &Budget,
    ) -> Result<Option<RatioGrounds>, Exhausted> {
        let game = ScaledGame::new(self.source, machine);
        let finest = if is_rough { self.useful_numerator() } else { i128::MAX };
        let (least, is_exact) = self.least_in(&game, strength, finest, budget)?;
        if is_exact && strength.proves_adams_wins() {
            let Some(least) = least else { return Ok(Some(why_unbounded(&game, budget))) };
            self.rule_out_below(least);
        }
        debug_assert!(self.at_most.is_none_or(|at_most| self.at_least <= at_most));
        Ok(self.is_closed().then_some(RatioGrounds::Strategies))
    }

    /// Fractions with numerators up to this lie much closer together than the bounds do. A rough
    /// game is not worth finer ones.
    fn useful_numerator(&self) -> i128 {
        let Some(at_most) = self.at_most else { return i128::MAX };
        let low = self.at_least.to_f64();
        let high = at_most.to_f64();
        (tuning::ROUNDED_PRECISION * high / (high - low)) as i128
    }

    /// The least ratio between the bounds at which Eve wins `game`, among those with numerators up
    /// to `finest`, and whether that leaves none out. Ratios outside the bounds are not tried,
    /// since they could tell nothing new.
    fn least_in(
        &mut self,
        game: &ScaledGame<'_>,
        strength: Strength,
        finest: i128,
        budget: &Budget,
    ) -> Result<(Option<Ratio>, bool), Exhausted> {
        let mut lost = self.at_least;
        let mut won = self.at_most;
        let lowest = self.trial(game, strength, lost, budget)?;
        if lowest.eve_wins {
            return Ok((Some(lost), true));
        }
        let least = least_fraction(lowest.largest_numerator.min(finest), |ratio| {
            if ratio > lost && won.is_none_or(|won| ratio < won) {
                if self.trial(game, strength, ratio, budget)?.eve_wins {
                    won = Some(ratio);
                } else {
                    lost = ratio;
                }
            }
            Ok(ratio > lost)
        })?;
        Ok((least, lowest.largest_numerator <= finest))
    }

    /// Solves `game` at a ratio between the bounds, and moves one of them there if it can.
    fn trial(
        &mut self,
        game: &ScaledGame<'_>,
        strength: Strength,
        ratio: Ratio,
        budget: &Budget,
    ) -> Result<Trial, Exhausted> {
        let solved = game.solve(ratio.factors(self.automaton), budget)?;
        let eve_wins = solved.regret.is_some_and(|r| r == 0 || self.kind == RatioKind::Competitive);
        if eve_wins && strength.proves_eves_wins() {
            self.eve_wins(ratio, solved.regret.filter(|&r| r == 0 || strength == Strength::Exact));
        } else if !eve_wins && strength.proves_adams_wins() {
            self.rule_out_below(ratio);
        }
        Ok(Trial { eve_wins, largest_numerator: solved.largest_numerator })
    }

    /// For weights too large to multiply. With every weight but 0 made 1, sums change by a bounded
    /// factor and so does the ratio, which is then unbounded in both automata or in neither.
    fn unbounded_by_signs(&self, budget: &Budget) -> Option<RatioGrounds> {
        let signs = self.source.clone().map_weights(|_, step| step.weight.signum());
        let mut bracket = Bracket { source: &signs, ..Bracket::new(self.automaton, self.kind) };
        let grounds = for_each_approximation(&signs, budget, |approximation, _| {
            match bracket.play_against(approximation, budget)? {
                None if bracket.at_most.is_some() => Ok(Some(RatioGrounds::Strategies)),
                grounds => Ok(grounds),
            }
        });
        grounds.ok().filter(|&grounds| grounds != RatioGrounds::Strategies)
    }
}

/// With all weights 0, Adam can win only by stranding Eve.
fn why_unbounded(game: &ScaledGame<'_>, budget: &Budget) -> RatioGrounds {
    match game.solve((0, 0), budget) {
        Ok(solved) if solved.regret.is_none() => RatioGrounds::Stranded,
        _ => RatioGrounds::ZeroDivisor,
    }
}

impl Bracket<'_> {
    pub fn at_least(&self) -> Ratio {
        self.at_least
    }

    /// Takes over the other's upper bound, if it is lower and Eve needs nothing added there.
    pub fn share_strict_win(&mut self, other: &Self) {
        if let Some(ratio) = other.at_most
            && other.regret == Some(0)
            && self.at_most.is_none_or(|known| ratio < known)
        {
            self.eve_wins(ratio, Some(0));
        }
    }
}
