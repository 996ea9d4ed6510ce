//! Why a move loses: the play that follows it when both sides do their best, and what was better.

use crate::automaton::{Automaton, LetterId, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::common::Played;
use crate::games::delay::trace::LostRun;
use crate::games::{Move, Said, Voice};
use crate::play::{Advisor, Play, Style};

/// A longer line is cut. Nobody would step through more.
const MOST_MOVES: usize = 400;

#[derive(Clone, Debug)]
pub struct Rebuttal {
    /// The play up to the mistake, the mistake, and what follows.
    pub line: Play,
    /// The computer's reason for each move after the mistake.
    pub reasons: Vec<Option<Said>>,
    pub conclusion: Conclusion,
    /// The best move in place of the mistake, with what it leads to.
    pub better: Option<(Played, Said)>,
}

/// How the line ends, with the numbers that decide it.
#[derive(Clone, Debug)]
pub enum Conclusion {
    /// Adam stopped on a word of this value. Both numbers are in the automaton's own signs.
    Stopped { word: Vec<LetterId>, value: Weight, total: Weight, outcome: Said },
    /// Adam stopped on a word whose best run had left the window.
    BestRunLost { word: Vec<LetterId>, value: Weight, fall: Dropout },
    /// Adam played a letter that only lost runs can read, such as this one.
    ReaderLost { letter: LetterId, fall: Dropout },
    /// Eve's energy fell from `had` to `has`, which is below 0. It is counted from just before the
    /// mistake, or else from the last joker or reset since then, with its round.
    Drained { had: Weight, has: Weight, reset: Option<(Move, usize)>, lap: Option<Lap> },
    /// The play ended on this word in another way.
    Ended { word: Vec<LetterId>, outcome: Said },
    /// The play has closed a cycle that Eve can repeat for ever, and she has this much energy.
    Lasts { cycle: Said, energy: Weight },
    /// The line is cut after this round.
    Cut { round: usize, winner: Option<Player> },
}

/// Where and when a run left the window, and how far from 0 it was.
#[derive(Clone, Copy, Debug)]
pub struct Dropout {
    pub state: StateId,
    pub round: usize,
    pub away: Weight,
}

/// Rounds that lead back to the position at which they began, with less energy.
#[derive(Clone, Copy, Debug)]
pub struct Lap {
    pub first: usize,
    pub last: usize,
    pub loss: Weight,
}

impl Lap {
    /// The first that begins after this many moves of `line`, from where on it has no reset.
    fn first_in(line: &Play, from: usize) -> Option<Self> {
        let views = (from..=line.moves().len()).map(|at| line.view_at(at));
        let starts: Vec<_> = views.filter(|view| view.begins_round()).collect();
        for (at, now) in starts.iter().enumerate() {
            if let Some(then) = starts[..at].iter().rfind(|then| then.place() == now.place())
                && then.energy > now.energy
            {
                let loss = then.energy? - now.energy?;
                return Some(Self { first: then.round + 1, last: now.round, loss });
            }
        }
        None
    }

    fn words(self, voice: &Voice<'_>) -> String {
        let rounds = if self.first == self.last {
            format!("round {} leads", self.first)
        } else {
            format!("rounds {} to {} lead", self.first, self.last)
        };
        format!("{rounds} back to the same position with {} less", voice.amount(self.loss))
    }
}

impl Dropout {
    fn of(lost: &LostRun, automaton: &Automaton) -> Self {
        let (state, outputs) = lost.fell_from;
        // An output for the initial weights is no round.
        let round = outputs - usize::from(automaton.markers().begin);
        Self { state, round, away: lost.fell_at.abs() }
    }

    fn words(self, voice: &Voice<'_>) -> String {
        format!(
            "{}, when it was in {} and {} away with k = {}",
            when(self.round),
            voice.state(self.state),
            voice.number(self.away),
            voice.limit()
        )
    }
}

impl Rebuttal {
    /// `mistaken` ends with the mistake.
    pub fn find(mistaken: &Play, budget: &Budget) -> Result<Self, Exhausted> {
        let mut advisor = Advisor::with_style(Style::Direct);
        let before = mistaken.prefix(mistaken.moves().len().saturating_sub(1));
        let better = better_move(&before, &mut advisor, budget)?;

        let mut line = mistaken.clone();
        let mut reasons = Vec::new();
        let conclusion = loop {
            if let Some(outcome) = line.outcome() {
                break Conclusion::of_ended(&line, &before, outcome);
            }
            let advice = advisor.advise(&line, budget)?;
            if advice.winner == Some(Player::Eve)
                && let Some(lasting) = Conclusion::of_lasting(&line)
            {
                break lasting;
            }
            let cut = Conclusion::Cut { round: line.view().round, winner: advice.winner };
            let Some(best) = advice.best else { break cut };
            if reasons.len() == MOST_MOVES || line.push(best).is_err() {
                break cut;
            }
            reasons.push(advice.why);
        };
        Ok(Self { line, reasons, conclusion, better })
    }
}

/// `None` unless the player to move is proved to win with it.
fn better_move(
    play: &Play,
    advisor: &mut Advisor,
    budget: &Budget,
) -> Result<Option<(Played, Said)>, Exhausted> {
    let advice = advisor.advise(play, budget)?;
    let best = advice.ratings.iter().find(|rating| Some(rating.candidate) == advice.best);
    let winning = best.filter(|rating| rating.winner == play.turn());
    Ok(winning.map(|rating| (play.step(rating.candidate), play.hint(rating))))
}

impl Conclusion {
    fn of_ended(line: &Play, before: &Play, outcome: Said) -> Self {
        let word = line.word();
        let checks_energy = !line.game().about().stops;
        if checks_energy
            && let Some(has @ ..0) = line.energy()
            && let Some(had) = before.energy()
        {
            return Self::of_drained(line, before.moves().len(), had, has);
        }
        let Some(automaton) = line.game().automaton() else { return Self::Ended { word, outcome } };
        let has_stopped = line.moves().last() == Some(&Move::Stop);
        let value = if has_stopped { automaton.value(&word) } else { None };
        if line.window().is_some() {
            let lost = Self::of_lost_run(line, automaton, value);
            return lost.unwrap_or(Self::Ended { word, outcome });
        }
        let eve_accepts = line.view().eve.is_some_and(|eve| automaton.is_accepting(eve));
        match value {
            Some(value) if eve_accepts && !checks_energy => {
                Self::Stopped { word, value, total: line.total(), outcome }
            }
            _ => Self::Ended { word, outcome },
        }
    }

    /// The mistake came after `mistake` moves, when Eve had `had`.
    fn of_drained(line: &Play, mistake: usize, had: Weight, has: Weight) -> Self {
        let moves = line.moves();
        let Some(at) = (mistake..moves.len()).rfind(|&at| moves[at].resets()) else {
            return Self::Drained { had, has, reset: None, lap: Lap::first_in(line, mistake) };
        };
        let reset = Some((moves[at], line.view_at(at).round + 1));
        Self::Drained { had: line.game().bound(), has, reset, lap: Lap::first_in(line, at + 1) }
    }

    /// How a delay game ended, if that was for want of a lost run. `value` is set if Adam stopped.
    fn of_lost_run(line: &Play, automaton: &Automaton, value: Option<Weight>) -> Option<Self> {
        let trace = line.trace(line.game().bound());
        let machine = automaton.useful_part();
        if let Some(value) = value {
            let fall = Dropout::of(&trace.lost_best_run(machine)?, automaton);
            return Some(Self::BestRunLost { word: line.word(), value, fall });
        }
        let &Move::Letter(letter) = line.moves().last()? else { return None };
        let reader =
            trace.lost().iter().find(|run| !machine.on(run.shift.to, letter).is_empty())?;
        Some(Self::ReaderLost { letter, fall: Dropout::of(reader, automaton) })
    }

    fn of_lasting(line: &Play) -> Option<Self> {
        let cycle = line.cycle(line.moves().len()).filter(|cycle| cycle.favours == Player::Eve)?;
        Some(Self::Lasts { cycle: cycle.shown, energy: line.energy()? })
    }

    pub fn words(&self, voice: &Voice<'_>) -> String {
        let the_word = |word: &[LetterId]| match word {
            [] => "empty word".into(),
            word => format!("word {}", voice.word(word)),
        };
        match self {
            Self::Stopped { word, value, total, outcome } => format!(
                "The {} is worth {} and Eve's sum is {}, so {}",
                the_word(word),
                voice.number(*value),
                voice.number(*total),
                outcome.words(voice)
            ),
            Self::BestRunLost { word, value, fall } => format!(
                "The {} is worth {}, but Eve lost its best run {}, so Adam wins.",
                the_word(word),
                voice.number(*value),
                fall.words(voice)
            ),
            Self::ReaderLost { letter, fall } => format!(
                "Adam wins, since no run in the window can go on with {}: Eve lost one that can {}.",
                voice.letter(*letter),
                fall.words(voice)
            ),
            Self::Drained { had, has, reset, lap } => {
                let had = voice.amount(*had);
                let start = match reset {
                    Some((Move::Joker(_), round)) => format!("{had} at the joker in round {round}"),
                    Some((_, round)) => format!("{had} at the reset in round {round}"),
                    None => format!("{had} before the mistake"),
                };
                let how = lap.map(|lap| format!(": {}", lap.words(voice))).unwrap_or_default();
                format!(
                    "Adam wins, since Eve's energy falls from {start} to {}{how}.",
                    voice.amount(*has)
                )
            }
            Self::Ended { word, outcome } => {
                format!("On the {}, {}", the_word(word), outcome.words(voice))
            }
            Self::Lasts { cycle, energy } => format!(
                "Eve has {} and can last for ever, as on this cycle: {}.",
                voice.amount(*energy),
                cycle.words(voice)
            ),
            Self::Cut { round, winner: Some(winner) } => {
                format!("The line is cut after round {round}, from where {winner} can force a win.")
            }
            Self::Cut { round, winner: None } => {
                format!("The line is cut after round {round}, from where the winner is unknown.")
            }
        }
    }
}

/// Round 0 is the choice of initial states.
pub fn when(round: usize) -> String {
    match round {
        0 => "at the start".into(),
        round => format!("in round {round}"),
    }
}
