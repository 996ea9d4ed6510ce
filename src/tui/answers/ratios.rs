//! Competitive and strict ratios: the best possible, an algorithm's, and the textbook algorithms'.

use std::time::Duration;

use super::{Answers, Inquiry, Told};
use crate::automaton::Ratio;
use crate::games::Subject;
use crate::lab::Problem;
use crate::solve::{Algorithm, LeastRatio, RatioAnswer, both_ratios};

/// A key that needs the ratios waits until they have been sought for this long.
const BRIEFLY: Duration = Duration::from_secs(1);

pub fn has_ratios(subject: &Subject) -> bool {
    subject.automaton().is_some_and(|automaton| automaton.check_for_ratios().is_ok())
}

fn leasts([competitive, strict]: &[RatioAnswer; 2]) -> [LeastRatio; 2] {
    [competitive.least, strict.least]
}

impl Answers {
    /// With an `algorithm` they are its ratios, and otherwise the best possible.
    pub fn want_ratios(&mut self, subject: &Subject, algorithm: Option<&Algorithm>) {
        let Some(automaton) = subject.automaton().cloned() else { return };
        let inquiry = Inquiry::of_subject(subject, algorithm);
        if self.ratios.job(&inquiry).is_none() && !has_ratios(subject) {
            return;
        }
        let algorithm = algorithm.cloned();
        self.ratios.want(inquiry, &self.workers, move |budget, deliver| {
            let both = match algorithm {
                Some(algorithm) => algorithm.ratios(budget),
                None => both_ratios(&automaton, budget),
            };
            if let Ok(both) = both {
                deliver(both);
            }
        });
    }

    /// Lets a quick solve end, so that a key pressed early still finds the ratios.
    pub fn await_ratios(&mut self, subject: &Subject) {
        self.want_ratios(subject, None);
        self.ratios.wait(&Inquiry::of_subject(subject, None), BRIEFLY);
    }

    /// The competitive ratio and the strict one, with their reasons.
    pub fn ratio_verdicts(
        &self,
        subject: &Subject,
        algorithm: Option<&Algorithm>,
    ) -> Told<&[RatioAnswer; 2]> {
        self.tell(&self.ratios, &Inquiry::of_subject(subject, algorithm), 0)
    }

    pub fn ratios(
        &self,
        subject: &Subject,
        algorithm: Option<&Algorithm>,
    ) -> Told<[LeastRatio; 2]> {
        self.ratio_verdicts(subject, algorithm).map(leasts)
    }

    /// The competitive ratio and the strict one even while they are hidden, to mark votes by.
    pub fn ratios_for_marking(
        &self,
        subject: &Subject,
        algorithm: Option<&Algorithm>,
    ) -> Option<[LeastRatio; 2]> {
        self.ratios.job(&Inquiry::of_subject(subject, algorithm))?.answer(0).map(leasts)
    }

    /// Those that are finite and known, the competitive one first.
    pub fn exact_ratios(&self, subject: &Subject, algorithm: Option<&Algorithm>) -> Vec<Ratio> {
        let known = self.ratios(subject, algorithm).known();
        known.into_iter().flatten().filter_map(LeastRatio::exact).collect()
    }

    /// `subject` is the automaton of `problem`.
    pub fn want_algorithms(&mut self, subject: &Subject, problem: Problem) {
        let Some(automaton) = subject.automaton().cloned() else { return };
        let inquiry = Inquiry::of_subject(subject, None);
        self.algorithms.want(inquiry, &self.workers, move |budget, deliver| {
            for which in problem.algorithms() {
                let Ok(built) = problem.algorithm(which) else { return };
                let Ok(algorithm) = Algorithm::new(automaton.clone(), &built, budget) else {
                    return;
                };
                let Ok(ratios) = algorithm.ratios(budget) else { return };
                deliver((algorithm, leasts(&ratios)));
            }
        });
    }

    /// A textbook algorithm by its place, after a brief wait. The algorithm itself is no verdict.
    pub fn await_algorithm(
        &mut self,
        subject: &Subject,
        problem: Problem,
        at: usize,
    ) -> Option<Algorithm> {
        let inquiry = Inquiry::of_subject(subject, None);
        self.want_algorithms(subject, problem);
        self.algorithms.wait(&inquiry, BRIEFLY);
        let (algorithm, _) = self.algorithms.job(&inquiry)?.answer(at)?;
        Some(algorithm.clone())
    }

    pub fn algorithm_ratios(&self, subject: &Subject, at: usize) -> Told<[LeastRatio; 2]> {
        let told = self.tell(&self.algorithms, &Inquiry::of_subject(subject, None), at);
        told.map(|(_, ratios)| *ratios)
    }
}
