//! What a play's game says about it, and the prompts that are the same in every game.

use crate::automaton::{LetterId, Weight};
use crate::energy::Player;
use crate::games::common::evidence::{Evidence, Walk, answers, finished};
use crate::games::common::narration::{Exhibit, Narrated};
use crate::games::common::{Cycle, Fact, Facts, Line, Played};
use crate::games::delay::trace::Trace;
use crate::games::{Move, Rating, Said, Stage, Voice, with_positions};
use crate::play::history::{Play, with_line};

/// Who can force a win; `None` if that is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WhoWins(pub Option<Player>);

impl Fact for WhoWins {
    fn words(&self, _: &Voice<'_>) -> String {
        match self.0 {
            Some(winner) => format!("{winner} can force a win."),
            None => "Who can force a win is unknown.".into(),
        }
    }

    fn brief(&self, _: &Voice<'_>) -> String {
        self.0.map_or("unknown".into(), |winner| format!("{winner} wins"))
    }
}

impl Play {
    /// Every move so far.
    pub(crate) fn steps(&self) -> impl DoubleEndedIterator<Item = Played> + ExactSizeIterator {
        self.moves().iter().enumerate().map(
            |(at, &played)| with_positions!(self.positions(), all => Played::at(&all[at], played)),
        )
    }

    /// The letters that Eve has answered.
    pub(crate) fn answered_word(&self) -> Vec<LetterId> {
        let Some(automaton) = self.game().automaton() else { return Vec::new() };
        let answers = with_line!(self, line => answers(line, automaton));
        let letters = answers.into_iter().map(|(letter, _)| letter);
        letters.filter(|&letter| !automaton.is_marker(letter)).collect()
    }

    /// The delay construction along the play.
    pub(crate) fn trace(&self, k: Weight) -> Trace {
        let Some(automaton) = self.game().automaton() else { return Trace::default() };
        let answers = with_line!(self, line => answers(line, automaton));
        Trace::new(automaton.useful_part(), answers.into_iter(), k)
    }

    /// Whether a move is the choice of a sole initial state, which nobody needs to hear about.
    pub(crate) fn is_formality(&self, played: Move) -> bool {
        self.sole_start() == Some(played)
    }

    /// Where a cursor starts: on a move that gives nothing away.
    pub(crate) fn default_move(&self) -> Option<Move> {
        let moves = self.legal_moves();
        if moves.contains(&Move::Output(0)) {
            Some(Move::Output(0))
        } else {
            moves.first().copied()
        }
    }

    pub(crate) fn evidence(&self) -> Vec<Exhibit> {
        with_line!(self, line => Narrated::evidence(line))
    }

    /// The word and a best run, with no players.
    pub(crate) fn word_evidence(&self) -> Vec<Exhibit> {
        let Some(automaton) = self.game().automaton() else { return Vec::new() };
        let played = self.word();
        let finished = finished(automaton, &played);
        let best = Walk::best(automaton, &finished);
        let mut exhibits = vec![Evidence::Word { played, finished }.exhibit()];
        if let Some(best) = best {
            exhibits.push(Evidence::BestRun(best).exhibit());
        }
        exhibits
    }

    pub(crate) fn run_of(&self, player: Player) -> Option<Walk> {
        with_line!(self, line => Walk::of(player, line, self.game().automaton()?))
    }

    pub(crate) fn standing(&self) -> Vec<Said> {
        if self.winner().is_some() {
            Vec::new()
        } else {
            with_line!(self, line => Narrated::standing(line))
        }
    }

    /// The cycle that the last of the first `moves` closed.
    pub(crate) fn cycle(&self, moves: usize) -> Option<Cycle> {
        let moves = &self.moves()[..moves];
        with_positions!(self.positions(), all => Facts::cycle(Line::new(all, moves)))
    }

    /// What a move leads to. It is short, so it is worded with `brief`.
    pub(crate) fn hint(&self, rating: &Rating) -> Said {
        match rating.worth.exact() {
            Some(shortfall) => with_line!(self, line => line.last().hint(shortfall)),
            None => WhoWins(rating.winner).said(),
        }
    }

    pub(crate) fn why_hopeless(&self) -> Said {
        with_line!(self, line => line.last().why_hopeless())
    }

    pub(crate) fn consequence(&self, candidate: Move) -> Option<Said> {
        with_line!(self, line => line.last().consequence(candidate))
    }

    /// What the player to move is asked to do.
    pub(crate) fn prompt(&self, voice: &Voice<'_>) -> String {
        match self.view().stage {
            Stage::Start(_) => "pick an initial state".into(),
            Stage::Letter => match self.legal_moves()[..] {
                [Move::Stop] => "stop; no letter can follow".into(),
                [.., Move::Stop] => "pick a letter, or stop".into(),
                _ => "pick a letter".into(),
            },
            Stage::Answer(letter) => format!("pick a transition on {}", voice.letter(letter)),
            Stage::Output(letter) => format!("pick an output for {}", voice.letter(letter)),
            Stage::Reply(letter) => format!("move on {}, or joker", voice.letter(letter)),
            Stage::Edge(_) => "pick an edge".into(),
            Stage::Over(_) => String::new(),
        }
    }

    /// The prompt in few words, which still name the letter.
    pub(crate) fn brief_prompt(&self, voice: &Voice<'_>) -> String {
        match self.view().stage {
            Stage::Start(_) => "pick a start".into(),
            Stage::Output(letter) => format!("output for {}", voice.letter(letter)),
            Stage::Answer(letter) | Stage::Reply(letter) => {
                format!("move on {}", voice.letter(letter))
            }
            Stage::Letter => match self.legal_moves()[..] {
                [Move::Stop] => "stop".into(),
                [.., Move::Stop] => "letter or stop".into(),
                _ => self.prompt(voice),
            },
            Stage::Edge(_) | Stage::Over(_) => self.prompt(voice),
        }
    }

    /// The game's reason why Adam may not play `wanted`, if it is a letter and he is to pick one.
    pub(crate) fn refused_letter(&self, wanted: Move) -> Option<Said> {
        let (Stage::Letter, Move::Letter(letter)) = (self.view().stage, wanted) else {
            return None;
        };
        with_line!(self, line => line.last().refusal(letter))
    }

    /// Why a move is not legal here.
    pub(crate) fn refusal(&self, wanted: Move, voice: &Voice<'_>) -> String {
        if let Some(refusal) = self.refused_letter(wanted) {
            return refusal.words(voice);
        }
        match (self.view().stage, wanted) {
            (Stage::Over(_), _) => "The play is over. Undo a move, or start again.".into(),
            (Stage::Letter, Move::Stop) => "Adam may stop only on an accepted word.".into(),
            (Stage::Output(_), Move::Output(_)) => "That output is too large.".into(),
            _ => format!("First {}.", self.prompt(voice)),
        }
    }
}
