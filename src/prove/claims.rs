//! What a theorem claims, in a sentence. `Proof::claims` is public, so these belong to the library.

use crate::automaton::{Automaton, Ratio, Unit, Weight};
use crate::energy::Player;
use crate::games::Subject;
use crate::text::quoted;
use crate::verify::proof::{Contest, RuledOut, Theorem};

impl Contest {
    /// What the bounds and the leads of this game count in.
    pub(crate) fn unit(self, subject: &Subject) -> Unit {
        match self {
            Self::Regret(ratio) => ratio.divide(subject.unit()),
            _ => subject.unit(),
        }
    }
}

pub fn sentence(subject: &Subject, theorem: &Theorem) -> String {
    match theorem {
        Theorem::AdamWins(contest, bound, _) => {
            win_sentence(subject, Player::Adam, *contest, *bound)
        }
        Theorem::EveWins(contest, bound, _) => {
            win_sentence(subject, Player::Eve, *contest, Some(*bound))
        }
        Theorem::NotDeterminizable(_) => {
            "The automaton is not determinizable, so Adam wins the delay game with every k.".into()
        }
        Theorem::NoRatio(claim, _) => ratio_sentence(*claim, "", "wins the regret game"),
        Theorem::AlgorithmKeeps(algorithm, ratio, bound) => {
            let win = win_sentence(subject, Player::Eve, Contest::Regret(*ratio), Some(*bound));
            format!("{}, by {}.", win.trim_end_matches('.'), title(algorithm))
        }
        Theorem::AlgorithmFails(algorithm, claim, _) => {
            ratio_sentence(*claim, &format!(" of {}", title(algorithm)), "beats it")
        }
    }
}

/// With no bound, the winner wins with every one.
pub fn win_sentence(
    subject: &Subject,
    winner: Player,
    contest: Contest,
    bound: Option<Weight>,
) -> String {
    let (game, symbol) = match contest {
        Contest::Regret(ratio) if ratio == Ratio::ONE => ("regret game".into(), "r"),
        Contest::Regret(ratio) => (format!("regret game at ratio {ratio}"), "r"),
        Contest::Joker => ("Joker game".into(), "c"),
        Contest::Delay => ("delay game".into(), "k"),
        Contest::Energy(start) => (format!("energy game from {}", subject.label(start)), "c"),
    };
    let bound = match bound {
        Some(bound) => format!("{symbol} = {}", contest.unit(subject).show(bound)),
        None => format!("every {symbol}"),
    };
    format!("{winner} wins the {game} with {bound}.")
}

fn ratio_sentence(claim: RuledOut, of_whom: &str, wins: &str) -> String {
    let (kind, bound) =
        if claim.is_strict { ("strict", "r = 0") } else { ("competitive", "every r") };
    let (size, ratios) = match claim.below {
        Some(ratio) => (format!("at least {ratio}"), "every smaller ratio"),
        None => ("unbounded".into(), "every ratio"),
    };
    format!("The {kind} ratio{of_whom} is {size}: at {ratios} Adam {wins} with {bound}.")
}

fn title(algorithm: &Automaton) -> String {
    match algorithm.name() {
        "" => "the algorithm in the proof".into(),
        name => format!("the algorithm {}", quoted(name)),
    }
}
