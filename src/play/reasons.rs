//! Hints, and the one sentence on why the computer moves as it does.

use super::{Ending, Game, GameKind, Move, Phase, Play, Position, Rating};
use crate::energy::{INFINITE, Player};

impl Rating {
    /// What the move leads to, in a few words.
    pub(crate) fn hint(&self, game: &Game) -> String {
        let (shortfall, exact) = (self.worth.at_least, self.worth.at_least == self.worth.at_most);
        match (self.winner, game.kind) {
            (None, _) => "unknown".into(),
            (Some(winner), _) if !exact || game.kind == GameKind::Delay => format!("{winner} wins"),
            (_, GameKind::Regret) if shortfall == INFINITE => "Adam wins, any regret".into(),
            (Some(winner), GameKind::Regret) => {
                format!("{winner} wins, regret {}", game.bound + shortfall)
            }
            _ if shortfall == INFINITE => "Adam wins, any energy".into(),
            (Some(Player::Adam), _) => format!("Adam wins, Eve is {shortfall} short"),
            (Some(Player::Eve), _) => format!("Eve wins, {} to spare", -shortfall),
        }
    }
}

pub fn why(play: &Play, ratings: &[Rating], chosen: usize) -> String {
    let (game, rating) = (&play.game, &ratings[chosen]);
    let next = game.apply(play.position(), rating.candidate);
    match (play.turn(), rating.winner) {
        (Some(Player::Eve), _) if ratings.len() == 1 => "It is her only move.".into(),
        (_, None) => {
            "The exact solve did not fit the budget; this is best by the known bounds.".into()
        }
        (Some(Player::Eve), Some(Player::Eve)) => why_eve_wins(play, ratings, rating, &next),
        (Some(Player::Eve), _) => {
            forced_output(game, &next).unwrap_or_else(|| why_eve_resists(play, ratings, rating))
        }
        (_, Some(Player::Adam)) => why_adam_wins(play, rating, &next),
        _ if ratings.len() == 1 => "It is his only move.".into(),
        _ if rating.candidate == Move::Stop => {
            "He cannot force a win, and has nothing more to try.".into()
        }
        _ if rating.tempts => "He cannot force a win, so he offers Eve a way to go wrong.".into(),
        _ if game.kind == GameKind::Delay => {
            "He cannot force a win, and tries another line.".into()
        }
        _ => "He cannot force a win; this leaves Eve the least room.".into(),
    }
}

/// Why the worst of her other moves would have been worse, if that is plain at once.
fn pitfall(play: &Play, ratings: &[Rating], chosen: &Rating) -> Option<String> {
    let game = &play.game;
    let worst = ratings.iter().max_by_key(|rating| rating.worth.at_least)?;
    if worst.worth.at_least <= chosen.worth.at_most.max(0) {
        return None;
    }
    let state = match worst.candidate {
        Move::Start(state) | Move::Take(state) => game.subject.label(state),
        Move::Follow(edge) => game.subject.label(edge.to),
        _ => return None,
    };
    let after = game.apply(play.position(), worst.candidate);
    let stranding = game.automaton().and_then(|automaton| {
        let (machine, eve) = (automaton.useful_part(), after.eve?);
        let letter =
            machine.next_letters(&after.runs).into_iter().find(|&a| machine.on(eve, a).is_empty());
        let rejects = machine.best_accepting(&after.runs).is_some() && !machine.accepts(eve);
        let unread =
            letter.map(|letter| format!("which cannot read {}", automaton.letter_label(letter)));
        unread.or(rejects.then(|| "which does not accept".into()))
    });
    let why = stranding.unwrap_or_else(|| match (game.kind, worst.worth.at_least) {
        (GameKind::Regret, INFINITE) => "where her regret has no bound".into(),
        (GameKind::Regret, short) => format!("where Adam forces regret {}", game.bound + short),
        (_, INFINITE) => "where no energy would save her".into(),
        (_, short) => format!("where she would be {short} short"),
    });
    Some(format!("She avoids {state}, {why}."))
}

fn forced_output(game: &Game, next: &Position) -> Option<String> {
    let value = game.automaton()?.useful_part().best_accepting(&next.runs)?;
    (game.kind == GameKind::Delay && value == next.total).then(|| {
        format!(
            "Adam could stop here, so her total must be the word's value, {}.",
            game.signed(value)
        )
    })
}

fn why_eve_wins(play: &Play, ratings: &[Rating], chosen: &Rating, next: &Position) -> String {
    let game = &play.game;
    if let (GameKind::Delay, Some(automaton), Phase::Answer(letter)) =
        (game.kind, game.automaton(), play.position().phase)
    {
        let machine = automaton.useful_part();
        return if let Some(forced) = forced_output(game, next) {
            forced
        } else if machine.advance(&play.position().window, letter).len() == next.window.len() {
            "It keeps every run in the window.".into()
        } else {
            "The runs that it keeps make up for those that it drops.".into()
        };
    }
    pitfall(play, ratings, chosen).unwrap_or_else(|| match game.kind {
        _ if ratings.iter().all(|rating| rating.worth == chosen.worth) => {
            "Her moves are equally good here.".into()
        }
        GameKind::Regret => {
            format!("It holds her regret to {}.", game.bound + chosen.worth.at_most)
        }
        _ => "It leaves her the most energy to spare.".into(),
    })
}

fn why_eve_resists(play: &Play, ratings: &[Rating], chosen: &Rating) -> String {
    pitfall(play, ratings, chosen).unwrap_or_else(|| {
        let noun = if play.game.kind == GameKind::Delay { "output" } else { "move" };
        format!("Every {noun} loses to best play; this one holds out longest.")
    })
}

fn why_adam_wins(play: &Play, chosen: &Rating, next: &Position) -> String {
    let (game, drop) = (&play.game, play.position().energy - next.energy);
    match (next.ending(), chosen.candidate, game.kind, chosen.worth.at_least) {
        (Some(Ending::Stuck(_)), ..) => "Eve has no answer to this letter.".into(),
        (Some(Ending::TooMuchRegret(regret)), ..) => {
            format!("Stopping now leaves Eve with regret {regret}.")
        }
        (Some(Ending::NotAccepting), ..) => {
            "The word is accepted, but Eve's state does not accept.".into()
        }
        (Some(Ending::Drained), ..) => "It takes the energy below 0.".into(),
        (Some(Ending::WrongTotal), ..) => "Eve's total is not the word's value.".into(),
        (Some(_), ..) => "No best run on this word is left in Eve's window.".into(),
        (_, Move::Joker(_), ..) => {
            "The joker moves him to a run that Eve cannot keep up with.".into()
        }
        (_, _, GameKind::Delay, _) => {
            "Whatever Eve outputs, he can leave a best run outside her window.".into()
        }
        (_, _, GameKind::Regret, INFINITE) => {
            "Whatever Eve does next, he can beat any bound.".into()
        }
        (_, _, GameKind::Regret, short) => {
            format!("Whatever Eve does next, he can force regret {}.", game.bound + short)
        }
        (_, Move::Letter(_), _, INFINITE) => "However she answers, he can drain any energy.".into(),
        (.., INFINITE) if drop > 0 => format!("It costs her {drop}, and no energy would save her."),
        (.., INFINITE) => "From here no amount of energy would save Eve.".into(),
        (.., short) => format!("From here Eve is {short} short of the energy that she needs."),
    }
}
