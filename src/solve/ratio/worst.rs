//! One algorithm's own ratios, and the words on which it does worst.
//!
//! Its competitive ratio is the worst quotient on a cycle of its product with the problem. Its
//! strict ratio is the worst on an accepting path, or that of the cycle, which long paths approach.
//! Neither is below 1.

use super::algorithm::Algorithm;
use super::answer::{LeastRatio, RatioAnswer, RatioGrounds, RatioKind};
use super::quotients::{AlgorithmProduct, ProductEdge, Quotient, QuotientHeights};
use crate::automaton::{LetterId, Ratio, RatioError, Semiring, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Bounds;
use crate::solve::regret::scaled::ScaledGame;
use crate::solve::{Answer, Grounds, Least};

/// Where an algorithm does worst. Sums are in the problem's own signs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WorstCase {
    /// One accepted word.
    Word {
        /// Its letters.
        word: Vec<LetterId>,
        /// The algorithm's sum on it.
        own: Weight,
        /// Its value.
        best: Weight,
    },
    /// The accepted words that repeat a loop ever more often.
    Loop {
        /// The letters before the loop.
        prefix: Vec<LetterId>,
        /// The letters that are repeated.
        word: Vec<LetterId>,
        /// The letters after it.
        suffix: Vec<LetterId>,
        /// What each repetition adds to the algorithm's sum.
        own: Weight,
        /// What it adds to one accepting run of the problem.
        rival: Weight,
    },
}

impl Algorithm {
    /// Its competitive ratio and its strict one, each with its [`worst`](RatioAnswer::worst) case.
    pub fn ratios(&self, budget: &Budget) -> Result<[RatioAnswer; 2], RatioError> {
        let problem = self.problem();
        problem.check_for_ratios()?;
        let mut found = Vec::new();
        let mut at_least = Ratio::ONE;
        let outcome = match AlgorithmProduct::new(self, budget) {
            Ok(product) => WorstCaseSearch { algorithm: self, product, at_least: &mut at_least }
                .run(&mut found),
            Err(cause) => Err(cause),
        };
        let mut found = found.into_iter();
        let mut next_answer = |kind| match (found.next(), outcome) {
            (Some((least, regret, worst)), _) => {
                RatioAnswer::of_algorithm(problem, kind, (least, regret), worst)
            }
            (None, Ok(())) => {
                let one = (LeastRatio::Exact(Ratio::ONE), Some(Least::Exact(0)));
                RatioAnswer::new(problem, kind, one, RatioGrounds::EmptyLanguage)
            }
            (None, Err(cause)) => {
                let unknown = (LeastRatio::Unknown { at_least, at_most: None }, None);
                RatioAnswer::new(problem, kind, unknown, RatioGrounds::Undecided(cause))
            }
        };
        let competitive = next_answer(RatioKind::Competitive);
        let strict = next_answer(RatioKind::Strict);
        Ok([competitive, strict])
    }

    /// The most regret that Adam can force on it at the ratio p/q, counted in q-ths of a weight.
    pub fn regret_at(&self, ratio: Ratio, budget: &Budget) -> Answer {
        let problem = self.problem();
        if self.start().is_none() {
            return Answer::for_empty_language();
        }
        let game = ScaledGame::new(self.marked(), problem.useful_part());
        match game.solve(ratio.factors(problem), budget).map(|solved| solved.regret) {
            Ok(Some(regret)) => {
                Answer::new(Least::Exact(regret), Grounds::AlgorithmsRegret(ratio, regret))
            }
            Ok(None) => Answer::new(Least::Unbounded, Grounds::AlgorithmBeaten),
            Err(cause) => Answer::unknown(Bounds::default(), cause),
        }
        .about(problem)
    }
}

/// A ratio, the regret at it, and what shows that no less will do.
type Found = (LeastRatio, Option<Least>, Option<WorstCase>);

struct WorstCaseSearch<'a> {
    algorithm: &'a Algorithm,
    product: AlgorithmProduct,
    /// What is proved of the ratio under way, in case the budget runs out.
    at_least: &'a mut Ratio,
}

impl WorstCaseSearch<'_> {
    /// Adds the competitive ratio to `found` and then the strict one, unless no word is accepted.
    fn run(mut self, found: &mut Vec<Found>) -> Result<(), Exhausted> {
        if self.product.starts.is_empty() {
            return Ok(());
        }
        let mut worst = Quotient::ONE;
        let mut cycle = Vec::new();
        let heights = loop {
            cycle = match self.product.heights(worst)? {
                Ok(heights) => break heights,
                Err(gaining) => gaining,
            };
            worst = self.note(&cycle);
            if worst.is_infinite() {
                found.extend(self.both_unbounded(&cycle));
                return Ok(());
            }
        };

        let ratio = as_ratio(worst)?;
        let (gain, path) = self.product.longest_path(&heights);
        let reduced = worst.below / i128::from(ratio.fraction().1);
        let regret = (gain.max(0) / reduced).try_into().map_err(|_| Exhausted::Overflow)?;
        let looped = self.looped(&cycle, |edge| heights.is_tight(edge));
        let evidence = match path {
            Some(path) if looped.is_none() && regret > 0 => self.word(&path),
            _ => looped.clone(),
        };
        found.push((LeastRatio::Exact(ratio), Some(Least::Exact(regret)), evidence));
        found.push(self.strict(worst, heights, looped)?);
        Ok(())
    }

    /// The two ratios where `cycle` has a quotient whose divisor is 0.
    fn both_unbounded(&self, cycle: &[ProductEdge]) -> [Found; 2] {
        let is_free = |edge: &ProductEdge| Quotient::along(&[*edge]).is_infinite();
        let looped = self.looped(cycle, is_free);
        let starts = self.product.starts.iter().copied();
        let accepts = |pair: usize| self.product.accepts[pair];
        let path = self.product.shortest_path(starts, accepts, is_free, true);
        let word = path.and_then(|path| self.word(&path));
        let strict = word.or(looped.clone());
        [(LeastRatio::Unbounded, None, looped), (LeastRatio::Unbounded, None, strict)]
    }

    /// Goes on from the competitive ratio, at which no cycle gains, nor at any above it.
    fn strict(
        &mut self,
        mut worst: Quotient,
        mut heights: QuotientHeights,
        looped: Option<WorstCase>,
    ) -> Result<Found, Exhausted> {
        loop {
            let (gain, path) = self.product.longest_path(&heights);
            let gaining = match &path {
                Some(path) if gain > 0 => path,
                _ => {
                    let ratio = as_ratio(worst)?;
                    let attained = match &path {
                        Some(path) if gain == 0 && ratio > Ratio::ONE => self.word(path),
                        _ => None,
                    };
                    let evidence = attained.or(looped);
                    return Ok((LeastRatio::Exact(ratio), Some(Least::Exact(0)), evidence));
                }
            };
            worst = self.note(gaining);
            if worst.is_infinite() {
                return Ok((LeastRatio::Unbounded, None, self.word(gaining)));
            }
            heights = self.product.heights(worst)?.expect("a larger ratio makes no cycle gain");
        }
    }

    fn note(&mut self, gaining: &[ProductEdge]) -> Quotient {
        let quotient = Quotient::along(gaining);
        if let Ok(ratio) = as_ratio(quotient) {
            *self.at_least = ratio;
        }
        quotient
    }

    fn letters(&self, path: &[ProductEdge]) -> Vec<LetterId> {
        let letters: Vec<_> = path.iter().map(|edge| edge.letter).collect();
        self.algorithm.problem().without_markers(&letters)
    }

    fn word(&self, path: &[ProductEdge]) -> Option<WorstCase> {
        let word = self.letters(path);
        let sum = self.algorithm.automaton().value(&word)?;
        let best = self.algorithm.problem().value(&word)?;
        Some(WorstCase::Word { word, own: sum, best })
    }

    /// A shortest loop that is `as_bad` as `cycle` and begins where it does, with a way there and back.
    fn looped(
        &self,
        cycle: &[ProductEdge],
        as_bad: impl Fn(&ProductEdge) -> bool,
    ) -> Option<WorstCase> {
        let product = &self.product;
        let knot = cycle.first()?.from;
        let starts = product.starts.iter().copied();
        let prefix = product.shortest_path(starts, |pair| pair == knot, |_| true, false)?;
        let lap = product.shortest_path([knot], |pair| pair == knot, as_bad, true)?;
        let suffix =
            product.shortest_path([knot], |pair| product.accepts[pair], |_| true, false)?;
        let Quotient { above, below } = Quotient::along(&lap);
        let (sum, rival) = match self.algorithm.problem().semiring {
            Semiring::MinPlus => (above as Weight, below as Weight),
            Semiring::MaxPlus => (below as Weight, above as Weight),
        };
        Some(WorstCase::Loop {
            prefix: self.letters(&prefix),
            word: self.letters(&lap),
            suffix: self.letters(&suffix),
            own: sum,
            rival,
        })
    }
}

fn as_ratio(quotient: Quotient) -> Result<Ratio, Exhausted> {
    Ratio::new(quotient.above, quotient.below).map_err(|_| Exhausted::Overflow)
}
