//! What a board has solved for it: the advice on its moves, and what it wants from the store.

use super::Board;
use crate::automaton::{Ratio, Weight};
use crate::budget::Exhausted;
use crate::energy::Player;
use crate::games::{Game, LARGEST_BOUND};
use crate::play::Advice;
use crate::play::strategy::eve::EvesStrategy;
use crate::session::Advised;
use crate::session::opening::Opening;
use crate::session::outlook::Outlook;
use crate::session::records::Blunder;
use crate::session::view::Findings;
use crate::tui::Context;
use crate::tui::answers::{Answers, Inquiry};
use crate::tui::job::Job;

#[derive(Debug, Default)]
pub struct Solving {
    advising: Job<Inquiry, Advised>,
    /// How the bound is to be set, once the least is known.
    opening: Opening,
    wants_least: bool,
    /// Set once the game is at a ratio, or against an algorithm.
    wants_ratios: bool,
    /// Whether the advice comes from a lecturer, so that nothing is to be solved.
    is_told: bool,
    /// What the strategy on show is about.
    pub strategy_of: Option<Inquiry>,
    /// The windows that the play has met, which take no solving and are no verdict.
    pub windows_met: Option<EvesStrategy>,
}

impl Solving {
    pub fn new(opening: Opening) -> Self {
        Self { wants_least: opening != Opening::Given, opening, ..Self::default() }
    }

    pub fn awaits_bound(&self) -> bool {
        self.opening != Opening::Given
    }

    pub fn is_told(&self) -> bool {
        self.is_told
    }

    pub fn rest(&mut self) {
        self.advising.forget();
    }
}

impl Board {
    /// From now on the least bound is found too.
    pub fn want_least(&mut self) {
        self.solving.wants_least = true;
    }

    pub fn is_busy(&self) -> bool {
        self.solving.advising.is_busy()
    }

    /// What a solve that the play waits for is doing, once it has taken a noticeable time.
    pub(super) fn progress(&self, answers: &Answers) -> Option<String> {
        self.solving.advising.progress().or_else(|| answers.least(self.game()).progress())
    }

    pub(super) fn findings<'a>(&'a self, answers: &'a Answers) -> Findings<'a> {
        let game = self.game();
        let mut findings = Findings {
            awaits_bound: self.solving.awaits_bound(),
            progress: self.progress(answers),
            strategy: self.strategy_view(answers),
            ..Findings::default()
        };
        if self.solving.wants_least {
            findings.least = answers.least(game).known();
        }
        if self.solving.wants_ratios {
            findings.ratios = answers.ratios(game.subject(), game.algorithm()).known();
        }
        findings
    }

    /// Who can force a win from here, unless that is hidden or unknown.
    pub fn forecast(&self, answers: &Answers) -> Option<Player> {
        if self.hides(answers) { None } else { self.session().winner_at(self.play().moves().len()) }
    }

    /// The advice on the present position even while it is hidden, to mark a class's votes by.
    pub fn advice_for_marking(&self) -> Option<&Advice> {
        self.session().advice()
    }

    /// The last move that threw a win away, even while the verdicts are hidden.
    pub fn mistake_for_marking(&self) -> Option<Blunder> {
        self.session().last_mistake()
    }

    /// The advice as a class gets it, which is none while it is hidden.
    pub fn outlooks(&self, answers: &Answers) -> Vec<Outlook> {
        if self.hides(answers) { Vec::new() } else { self.session().outlooks() }
    }

    /// Whether the verdicts are hidden, everywhere or for this board's challenge.
    pub(super) fn hides(&self, answers: &Answers) -> bool {
        answers.are_hidden() || self.framing.is_secret
    }

    /// Takes a lecturer's word for who wins, or with `None` goes back to solving.
    pub fn rely_on(&mut self, outlooks: Option<&[Outlook]>) {
        if self.solving.is_told || outlooks.is_some() {
            self.driver.session_mut().adopt(outlooks.unwrap_or_default());
        }
        self.solving.is_told = outlooks.is_some();
    }

    pub(super) fn cancel(&mut self, context: &mut Context) {
        context.answers.cancel();
        self.solving.advising.forget();
        self.driver.session_mut().give_up(Exhausted::Cancelled);
    }

    pub fn set_bound(&mut self, bound: Weight) {
        if !(0..=LARGEST_BOUND).contains(&bound) {
            return;
        }
        if self.solving.awaits_bound() {
            self.solving.opening = Opening::Given;
            self.solving.wants_least = false;
        }
        self.driver.session_mut().set_bound(bound);
    }

    /// Shows the ratios, and goes over to `ratio` if there is one.
    pub fn try_ratio(&mut self, ratio: Option<Ratio>, context: &mut Context) {
        self.solving.wants_ratios = true;
        match ratio.map(|ratio| self.game().moved_to(ratio)) {
            Some(Ok(game)) => self.set_ratio(game),
            Some(Err(error)) => context.notify(error),
            None => {}
        }
    }

    /// `game` differs in its ratio, and so in its least bound.
    pub(super) fn set_ratio(&mut self, game: Game) {
        self.solving.opening = Opening::Given;
        self.solving.wants_least = true;
        self.driver.session_mut().set_terms(game);
    }

    pub(super) fn solve(&mut self, context: &mut Context) {
        if self.solving.is_told {
            return;
        }
        let game = self.driver.session().game();
        if game.ratio() != Ratio::ONE || game.algorithm().is_some() {
            self.solving.wants_ratios = true;
        }
        if self.solving.wants_ratios {
            context.answers.want_ratios(game.subject(), game.algorithm());
        }
        if self.solving.wants_least {
            context.answers.want_least(game);
        }
        if self.solving.awaits_bound() {
            self.open(&context.answers);
        }
        if !self.solving.awaits_bound() {
            self.advise(context);
        }
    }

    /// Sets the bound, if the least one has come.
    fn open(&mut self, answers: &Answers) {
        let Some(bound) = answers.opening_bound(self.game(), self.solving.opening, self.side())
        else {
            return;
        };
        self.solving.opening = Opening::Given;

        // A new bound tries again, but not what the person has just cancelled.
        let session = self.driver.session_mut();
        let cancelled = session.gave_up();
        session.set_bound(bound);
        if let Some(cause) = cancelled {
            session.give_up(cause);
        }
    }

    fn advise(&mut self, context: &Context) {
        let inquiry = Inquiry::of_game(self.game());
        let advising = &mut self.solving.advising;
        let session = self.driver.session_mut();
        if !advising.is_about(&inquiry) {
            advising.forget();
        }
        while let Some(advised) = advising.take() {
            session.take(advised);
        }
        if !advising.is_busy()
            && let Some(consultation) = session.consultation()
        {
            advising.start(inquiry, &context.workers, |budget, deliver| {
                consultation.run(budget, deliver);
            });
        }
    }
}
