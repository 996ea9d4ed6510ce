//! All that a board shows, as plain data. While verdicts are hidden, the advice is left out of it.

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

impl Lens {
    fn is_hidden(&self) -> bool {
        self.hides_verdicts || self.framing.is_secret
    }

    fn judges_moves(&self) -> bool {
        !self.is_hidden() && !self.framing.topic.is_practice()
    }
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
pub enum Assessment {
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
        footnote: Option<Footnote>,
    },
}

/// The most useful thing to add to a verdict.
#[derive(Clone, Debug)]
pub enum Footnote {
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
pub struct WindowsView {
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
    pub assessment: Assessment,
    pub records: Vec<Record>,
    pub offers: Vec<Offer>,
    pub has_hints: bool,
    pub selected: Option<usize>,
    /// The facts behind the outcome or the concession.
    pub result: Option<Vec<Exhibit>>,
    pub energy: Option<Energy>,
    pub windows: Option<WindowsView>,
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
        let play = self.play();
        let mut records = self.records();
        if !lens.judges_moves() {
            for record in &mut records {
                record.reason = None;
                record.blunder = None;
            }
        }
        let has_hints = lens.arrangement.has_hints && !lens.is_hidden();
        let offers = self.offers(has_hints);
        let selected = lens.selected.map(|at| offers[at].candidate);
        let assessment = self.assessment(&lens, &findings, &records);

        let mut least = findings.least;
        let mut strategy = findings.strategy;
        if lens.is_hidden() {
            least = None;
            if lens.arrangement.strategy == Some(Extent::Whole) {
                strategy = Some(StrategyView::Hidden);
            }
        }
        BoardView {
            play,
            side: self.side,
            topic: lens.framing.topic,
            awaits_bound: findings.awaits_bound,
            least,
            assessment,
            result: result(play, &lens, &records),
            energy: self.energy(&lens),
            windows: windows(play, &lens, selected),
            strategy,
            selected: lens.selected,
            records,
            offers,
            has_hints,
        }
    }

    fn offers(&self, has_hints: bool) -> Vec<Offer> {
        let play = self.play();
        let ratings = match self.advice() {
            Some(advice) if has_hints => &advice.ratings[..],
            _ => &[],
        };
        let offer = |(at, candidate): (usize, Move)| {
            let hint = ratings.get(at).map(|rating| (play.hint(rating), rating.winner));
            Offer { candidate, hint }
        };
        play.legal_moves().into_iter().enumerate().map(offer).collect()
    }

    fn energy(&self, lens: &Lens) -> Option<Energy> {
        if self.play().view().energy.is_none() || lens.framing.omits_chart {
            return None;
        }
        Some(Energy {
            levels: self.levels(lens.judges_moves()),
            was_winnable: lens.judges_moves() && self.winner_at(0) == Some(Player::Eve),
        })
    }

    fn assessment(&self, lens: &Lens, findings: &Findings<'_>, records: &[Record]) -> Assessment {
        let play = self.play();
        let winner = play.winner().or(self.winner_at(play.moves().len()));
        if play.turn().is_none() {
            return Assessment::Told { verdict: self.verdict(), winner, footnote: None };
        }
        if let Some(progress) = &findings.progress {
            return Assessment::Solving(progress.clone());
        }
        if let Some(cause) = self.gave_up()
            && winner.is_none()
        {
            return Assessment::GaveUp(cause);
        }
        if let Some(concession) = &lens.concession {
            return Assessment::Conceded(concession.clone());
        }
        if lens.is_hidden() {
            return Assessment::Hidden { for_a_guess: lens.hides_verdicts };
        }
        let footnote = self.footnote(lens.framing.topic, findings, records, winner);
        Assessment::Told { verdict: self.verdict(), winner, footnote }
    }

    fn footnote(
        &self,
        topic: Topic,
        findings: &Findings<'_>,
        records: &[Record],
        winner: Option<Player>,
    ) -> Option<Footnote> {
        if let Some(blunder) = last_blunder(records) {
            return Some(Footnote::Blunder(blunder));
        }
        if topic.heeds_concession() && self.concession().is_some() {
            return Some(Footnote::HasConceded);
        }
        if let Some(cycle) = records.iter().rev().find_map(|record| record.cycle.as_ref()) {
            return Some(Footnote::Cycle(cycle.remark.clone()));
        }

        // The others are only for a free play that the person has yet to move in.
        let has_moved = records.iter().any(|record| self.side.plays(record.player));
        if topic != Topic::Free || has_moved {
            return None;
        }
        if let Some(ratios) = findings.ratios {
            return Some(Footnote::Ratios(ratios));
        }
        let bound = self.game().bound();
        let is_least = findings.least == Some(Least::Exact(bound));
        (is_least && bound > 0 && winner == Some(Player::Eve)).then_some(Footnote::BoundIsLeast)
    }
}

fn last_blunder(records: &[Record]) -> Option<Blunder> {
    records.iter().rev().find_map(|record| record.blunder)
}

fn result(play: &Play, lens: &Lens, records: &[Record]) -> Option<Vec<Exhibit>> {
    if play.turn().is_some() && lens.concession.is_none() {
        return None;
    }
    let mut exhibits = Vec::new();
    if let Some(concession) = &lens.concession {
        exhibits.push(Exhibit { label: "Cycle", fact: concession.cycle.clone() });
    }
    if lens.framing.topic == Topic::Words {
        exhibits.extend(play.word_evidence());
    } else {
        exhibits.extend(play.evidence());
    }
    if let Some(blunder) = last_blunder(records) {
        exhibits.push(Exhibit { label: "Mistake", fact: blunder.said() });
    }
    Some(exhibits)
}

/// A person playing Eve sees one round further.
fn windows(play: &Play, lens: &Lens, selected: Option<Move>) -> Option<WindowsView> {
    let game = play.game();
    let automaton = game.automaton()?;
    let k = match lens.arrangement.delay {
        Some(k) => k,
        None if play.view().window.is_some() => game.bound(),
        None => return None,
    };
    let mut trace = play.trace(k);
    let mut preview = None;
    if let (Stage::Output(letter), Some(Move::Output(output))) = (play.view().stage, selected) {
        trace.push(automaton.useful_part(), letter, game.signed(output), k);
        preview = Some(output);
    }
    let names_determinizer = lens.arrangement.strategy.is_some()
        || matches!(lens.framing.topic, Topic::Free | Topic::Windows);
    // In a lesson, the word that needs a run is the answer to the challenge.
    let with_words = !lens.is_hidden() && lens.framing.topic == Topic::Free;
    let notes = WindowNote::on(&trace, automaton, k, with_words);
    Some(WindowsView { k, trace, preview, notes, names_determinizer })
}
