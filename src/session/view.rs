//! All that a board shows, as plain data. This is the one place that takes hidden verdicts out.

use super::Session;
use super::concession::Concession;
use super::framing::{Arrangement, Extent, Framing, Topic};
use super::levels::Level;
use super::records::{Blunder, Record};
use super::side::Side;
use crate::automaton::Weight;
use crate::budget::Exhausted;
use crate::energy::Player;
use crate::games::common::Fact;
use crate::games::common::narration::Exhibit;
use crate::games::delay::notes::WindowNote;
use crate::games::delay::trace::Trace;
use crate::games::{Arrows, Game, Move, Said, Stage, Voice};
use crate::play::Play;
use crate::play::strategy::eve::EvesStrategy;
use crate::solve::{Least, LeastRatio};

/// How a person looks at a session.
#[derive(Clone, Debug, Default)]
pub struct Lens {
    pub hides_verdicts: bool,
    pub framing: Framing,
    pub arrangement: Arrangement,
    /// The place of the move under the cursor.
    pub selected: Option<usize>,
    /// Adam's concession, while the play waits there.
    pub concession: Option<Concession>,
}

/// What has been solved beside the advice on each move.
#[derive(Clone, Debug, Default)]
pub struct Findings<'a> {
    /// Whether the bound is yet to be set from the least one.
    pub awaits_bound: bool,
    pub least: Option<Least>,
    /// The competitive ratio and the strict one.
    pub ratios: Option<[LeastRatio; 2]>,
    /// What a slow solve is doing.
    pub progress: Option<String>,
    pub strategy: Option<StrategyView<'a>>,
}

#[derive(Clone, Debug)]
pub enum StrategyView<'a> {
    Hidden,
    /// With what the solve is doing.
    Pending(String),
    Failed(Exhausted),
    Found(&'a EvesStrategy),
}

/// Who is winning, as far as that may be told.
#[derive(Clone, Debug)]
pub enum Standing {
    Solving(String),
    GaveUp(Exhausted),
    Conceded(Concession),
    /// `for_a_guess` is false where only a challenge hides it.
    Hidden {
        for_a_guess: bool,
    },
    /// There is no verdict until the engine has spoken.
    Told {
        verdict: Option<Said>,
        winner: Option<Player>,
        remark: Option<Remark>,
    },
}

/// The most useful thing to add to a verdict.
#[derive(Clone, Debug)]
pub enum Remark {
    Blunder(Blunder),
    HasConceded,
    Cycle(Said),
    Ratios([LeastRatio; 2]),
    /// Eve wins, and would not with less.
    BoundIsLeast,
}

/// A legal move.
#[derive(Clone, Debug)]
pub struct Offer {
    pub candidate: Move,
    /// What it leads to, and who can then force a win.
    pub hint: Option<(Said, Option<Player>)>,
}

/// The delay construction along the play.
#[derive(Clone, Debug)]
pub struct Windows {
    pub k: Weight,
    pub trace: Trace,
    /// The selected output, whose round ends the trace.
    pub preview: Option<Weight>,
    pub notes: Vec<WindowNote>,
    /// A lesson on something else may come before the word "determinizer" is known.
    pub names_determinizer: bool,
}

#[derive(Clone, Debug)]
pub struct Energy {
    /// Never empty.
    pub levels: Vec<Level>,
    /// Whether Eve could win before she picked an initial state.
    pub was_winnable: bool,
}

#[derive(Clone, Debug)]
pub struct BoardView<'a> {
    /// The moves and positions, which follow from the rules alone.
    pub play: &'a Play,
    pub side: Side,
    pub topic: Topic,
    pub awaits_bound: bool,
    pub least: Option<Least>,
    pub standing: Standing,
    pub records: Vec<Record>,
    pub offers: Vec<Offer>,
    pub has_hints: bool,
    pub selected: Option<usize>,
    /// The facts behind the outcome or the concession.
    pub result: Option<Vec<Exhibit>>,
    pub energy: Option<Energy>,
    pub windows: Option<Windows>,
    pub strategy: Option<StrategyView<'a>>,
}

impl<'a> BoardView<'a> {
    pub fn game(&self) -> &'a Game {
        self.play.game()
    }

    pub fn voice(&self) -> Voice<'a> {
        self.game().voice(Arrows::on_screen())
    }

    pub fn selected_move(&self) -> Option<Move> {
        Some(self.offers.get(self.selected?)?.candidate)
    }
}

impl Session {
    pub fn view<'a>(&'a self, lens: Lens, findings: Findings<'a>) -> BoardView<'a> {
        let (play, topic) = (self.play(), lens.framing.topic);
        let is_hidden = lens.hides_verdicts || lens.framing.is_secret;
        let judges_moves = !is_hidden && !topic.is_practice();
        let mut records = self.records();
        for record in records.iter_mut().filter(|_| !judges_moves) {
            (record.reason, record.blunder) = (None, None);
        }
        let has_hints = lens.arrangement.has_hints && !is_hidden;
        let ratings = self.advice().filter(|_| has_hints).map_or(&[][..], |own| &own.ratings);
        let offer = |(at, candidate)| {
            let rating: Option<&crate::games::Rating> = ratings.get(at);
            Offer { candidate, hint: rating.map(|rating| (play.hint(rating), rating.winner)) }
        };
        let offers: Vec<_> = play.legal_moves().into_iter().enumerate().map(offer).collect();
        let selected = lens.selected.map(|at| offers[at].candidate);
        let energy = || Energy {
            levels: self.levels(judges_moves),
            was_winnable: judges_moves
                && self.advice_at(0).is_some_and(|advice| advice.winner == Some(Player::Eve)),
        };
        BoardView {
            play,
            side: self.side,
            topic,
            awaits_bound: findings.awaits_bound,
            least: findings.least.filter(|_| !is_hidden),
            standing: self.standing(&lens, &findings, &records),
            result: result(play, &lens, &records),
            energy: (play.view().energy.is_some() && !lens.framing.omits_chart).then(energy),
            windows: windows(play, &lens, selected, !is_hidden),
            strategy: findings.strategy.map(|strategy| match lens.arrangement.strategy {
                Some(Extent::Whole) if is_hidden => StrategyView::Hidden,
                _ => strategy,
            }),
            selected: lens.selected,
            records,
            offers,
            has_hints,
        }
    }

    fn standing(&self, lens: &Lens, findings: &Findings<'_>, records: &[Record]) -> Standing {
        let winner = self.play().winner().or(self.advice().and_then(|advice| advice.winner));
        let told = |remark| Standing::Told { verdict: self.verdict(), winner, remark };
        match (&findings.progress, self.gave_up(), &lens.concession) {
            _ if self.play().turn().is_none() => told(None),
            (Some(progress), ..) => Standing::Solving(progress.clone()),
            (_, Some(cause), _) if winner.is_none() => Standing::GaveUp(cause),
            (.., Some(concession)) => Standing::Conceded(concession.clone()),
            _ if lens.hides_verdicts || lens.framing.is_secret => {
                Standing::Hidden { for_a_guess: lens.hides_verdicts }
            }
            _ => told(self.remark(lens.framing.topic, findings, records, winner)),
        }
    }

    fn remark(
        &self,
        topic: Topic,
        findings: &Findings<'_>,
        records: &[Record],
        winner: Option<Player>,
    ) -> Option<Remark> {
        let has_conceded = || topic.heeds_concession() && self.concession().is_some();
        let cycle = || records.iter().rev().find_map(|record| record.cycle.as_ref());
        let is_fresh =
            topic == Topic::Free && !records.iter().any(|record| self.side.plays(record.player));
        let bound = self.game().bound();
        let is_least =
            findings.least == Some(Least::Exact(bound)) && bound > 0 && winner == Some(Player::Eve);
        last_blunder(records)
            .map(Remark::Blunder)
            .or_else(|| has_conceded().then_some(Remark::HasConceded))
            .or_else(|| cycle().map(|cycle| Remark::Cycle(cycle.remark.clone())))
            .or(findings.ratios.filter(|_| is_fresh).map(Remark::Ratios))
            .or((is_fresh && is_least).then_some(Remark::BoundIsLeast))
    }
}

fn last_blunder(records: &[Record]) -> Option<Blunder> {
    records.iter().rev().find_map(|record| record.blunder)
}

fn result(play: &Play, lens: &Lens, records: &[Record]) -> Option<Vec<Exhibit>> {
    if play.turn().is_some() && lens.concession.is_none() {
        return None;
    }
    let cycle =
        lens.concession.iter().map(|own| Exhibit { label: "Cycle", fact: own.cycle.clone() });
    let evidence =
        if lens.framing.topic == Topic::Words { play.word_evidence() } else { play.evidence() };
    let mistake = last_blunder(records).map(|own| Exhibit { label: "Mistake", fact: own.said() });
    Some(cycle.chain(evidence).chain(mistake).collect())
}

/// A person playing Eve sees one round further.
fn windows(play: &Play, lens: &Lens, selected: Option<Move>, with_words: bool) -> Option<Windows> {
    let (game, automaton) = (play.game(), play.game().automaton()?);
    let k = lens.arrangement.delay.or(play.view().window.map(|_| game.bound()))?;
    let (mut trace, mut preview) = (play.trace(k), None);
    if let (Stage::Output(letter), Some(Move::Output(output))) = (play.view().stage, selected) {
        trace.push(automaton.useful_part(), letter, game.signed(output), k);
        preview = Some(output);
    }
    let names_determinizer = lens.arrangement.strategy.is_some()
        || matches!(lens.framing.topic, Topic::Free | Topic::Windows);
    // In a lesson, the word that needs a run is the answer to the challenge.
    let notes =
        WindowNote::on(&trace, automaton, k, with_words && lens.framing.topic == Topic::Free);
    Some(Windows { k, trace, preview, notes, names_determinizer })
}
