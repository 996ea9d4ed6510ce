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
        self.0.map_or("Who can force a win is unknown.".into(), |winner| {
            format!("{winner} can force a win.")
        })
    }

    fn brief(&self, _: &Voice<'_>) -> String {
        self.0.map_or("unknown".into(), |winner| format!("{winner} wins"))
    }
}

impl Play {
    /// Every move so far.
    pub(crate) fn steps(&self) -> impl DoubleEndedIterator<Item = Played> + ExactSizeIterator {
        let step = |(at, &played): (usize, &Move)| with_positions!(self.positions(), all => Played::at(&all[at], played));
        self.moves().iter().enumerate().map(step)
    }

    /// The letters that Eve has answered.
    pub(crate) fn answered_word(&self) -> Vec<LetterId> {
        let Some(automaton) = self.game().automaton() else { return Vec::new() };
        let letters = with_line!(self, line => answers(line, automaton))
            .into_iter()
            .map(|(letter, _)| letter);
        letters.filter(|&letter| !automaton.is_marker(letter)).collect()
    }

    /// The delay construction along the play.
    pub(crate) fn trace(&self, k: Weight) -> Trace {
        let Some(automaton) = self.game().automaton() else { return Trace::default() };
        with_line!(self, line => Trace::new(automaton.useful_part(), answers(line, automaton).into_iter(), k))
    }

    /// Whether a move is the choice of a sole initial state, which nobody needs to hear about.
    pub(crate) fn is_formality(&self, played: Move) -> bool {
        self.sole_start() == Some(played)
    }

    /// Where a cursor starts: on a move that gives nothing away.
    pub(crate) fn default_move(&self) -> Option<Move> {
        let moves = self.legal_moves();
        moves.iter().find(|&&candidate| candidate == Move::Output(0)).or(moves.first()).copied()
    }

    pub(crate) fn evidence(&self) -> Vec<Exhibit> {
        with_line!(self, line => Narrated::evidence(line))
    }

    /// The word and a best run, with no players.
    pub(crate) fn word_evidence(&self) -> Vec<Exhibit> {
        let Some(automaton) = self.game().automaton() else { return Vec::new() };
        let (finished, played) = (finished(automaton, &self.word()), self.word());
        let best = Walk::best(automaton, &finished).map(Evidence::BestRun);
        [Evidence::Word { played, finished }]
            .into_iter()
            .chain(best)
            .map(Evidence::exhibit)
            .collect()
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
        with_positions!(self.positions(), all => Facts::cycle(Line::new(all, &self.moves()[..moves])))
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
        match (self.view().stage, self.view().letter(), &self.legal_moves()[..]) {
            (Stage::Start(_), ..) => "pick a start".into(),
            (Stage::Output(letter), ..) => format!("output for {}", voice.letter(letter)),
            (_, Some(letter), _) => format!("move on {}", voice.letter(letter)),
            (.., [Move::Stop]) => "stop".into(),
            (.., [.., Move::Stop]) => "letter or stop".into(),
            _ => self.prompt(voice),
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
        match (self.refused_letter(wanted), self.view().stage, wanted) {
            (Some(refusal), ..) => refusal.words(voice),
            (_, Stage::Over(_), _) => "The play is over. Undo a move, or start again.".into(),
            (_, Stage::Letter, Move::Stop) => "Adam may stop only on an accepted word.".into(),
            (_, Stage::Output(_), Move::Output(_)) => "That output is too large.".into(),
            _ => format!("First {}.", self.prompt(voice)),
        }
    }
}
