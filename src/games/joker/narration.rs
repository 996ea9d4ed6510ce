//! What the Joker game tells a person who plays it.

use std::fmt::Display;

use super::rules::{Phase, Position};
use crate::automaton::{LetterId, StateId, Weight};
use crate::energy::Player;
use crate::games::common::evidence::{Evidence, Walk};
use crate::games::common::narration::{
    About, EnergyAfter, EnergyHint, Exhibit, Hopeless, Narrated,
};
use crate::games::common::words::Unread;
use crate::games::common::{Fact, Line, Move, Rules, Said, Voice};
use crate::solve::Question;
use crate::text::bracket;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JokerRemark {
    Standing {
        eve: StateId,
        adam: StateId,
        energy: Weight,
    },
    NeitherReads(Unread),
    /// The sums of the two runs since the last joker, and the energy that they leave.
    Balance {
        eve: Weight,
        adam: Weight,
        energy: Weight,
    },
}

impl Narrated for Position {
    const ABOUT: About = About {
        key: "joker",
        title: "Joker",
        symbol: 'c',
        least: "Joker credit",
        energy: Some("Energy"),
        stops: false,
        rules: &[
            "Eve picks an initial state, then Adam picks one. The energy starts at the credit c.",
            "In a round Adam names a letter, Eve takes a transition on it, and Adam takes one too. Her weight is added to the energy and his is subtracted; with costs, the other way round.",
            "Adam may play a joker instead: the energy goes back to c, and he moves from the state that Eve has just left.",
            "He wins if Eve cannot move. At the start and after each round, he also wins if the energy is below 0, or if his state accepts and hers does not. She wins every other play, even an endless one.",
        ],
    };

    const QUESTION: Option<Question> = Some(Question::Joker);

    fn aim(player: Player, c: &dyn Display, voice: &Voice<'_>) -> String {
        // With final weights, accepting matters only when he stops.
        let matters = voice.subject.automaton().is_some_and(|n| {
            !n.markers().end && n.states().any(|state| n.is_useful(state) && !n.is_accepting(state))
        });
        match (player, matters) {
            (Player::Adam, true) => format!(
                "Adam must get his run more than {c} ahead of Eve's, leave her no move, or be in an accepting state when she is not."
            ),
            (Player::Adam, false) => {
                format!("Adam must get his run more than {c} ahead of Eve's, or leave her no move.")
            }
            (Player::Eve, true) => format!(
                "Eve must stay within {c} of Adam's run, and in an accepting state whenever he is."
            ),
            (Player::Eve, false) => {
                format!("Eve must never let Adam's run get more than {c} ahead.")
            }
        }
    }

    fn why_hopeless(&self) -> Said {
        Hopeless::DespiteJokers.said()
    }

    fn hint(&self, shortfall: Weight) -> Said {
        EnergyHint::of(shortfall).said()
    }

    fn consequence(&self, candidate: Move) -> Option<Said> {
        let ends_round = matches!(self.phase, Phase::Reply { .. })
            || (candidate == Move::Stop && self.automaton.is_accepting(self.pair().0));
        ends_round.then(|| EnergyAfter(self.after(candidate).energy).said())
    }

    fn refusal(&self, letter: LetterId) -> Option<Said> {
        let tokens = self.eve.into_iter().chain(self.adam.filter(|&adam| Some(adam) != self.eve));
        Some(JokerRemark::NeitherReads(Unread::by(&self.automaton, tokens, letter)).said())
    }

    fn standing(line: Line<'_, Self>) -> Vec<Said> {
        let now = line.last();
        let (Some(eve), Some(adam)) = (now.eve, now.adam) else { return Vec::new() };
        vec![JokerRemark::Standing { eve, adam, energy: now.energy }.said()]
    }

    fn evidence(line: Line<'_, Self>) -> Vec<Exhibit> {
        let now = line.last();
        let word = line.word();
        let mut hers = Walk::of(Player::Eve, line, &now.automaton);
        let his = Walk::of(Player::Adam, line, &now.automaton);
        let best = Walk::best(&now.automaton, &word);

        // The energy counts both runs from the last joker on, so hers is shown in two parts.
        let mut before_joker = None;
        if let Some(Walk { joker: Some(rounds), .. }) = his
            && let Some(whole) = hers.take()
        {
            let (before, since) = whole.split_at_joker(rounds);
            hers = Some(since);
            before_joker = (before.weights().count() > 0).then_some(before);
        }

        let mut exhibits = vec![Evidence::Word { played: word.clone(), finished: word }.exhibit()];
        if let Some(hers) = &hers {
            exhibits.push(Evidence::Run(Player::Eve, hers.clone()).exhibit());
        }
        if let Some(his) = &his {
            exhibits.push(Evidence::Run(Player::Adam, his.clone()).exhibit());
        }
        if let (Some(hers), Some(his)) = (&hers, &his)
            && hers.weights().count() == his.weights().count()
        {
            let balance = JokerRemark::Balance {
                eve: now.automaton.signed(hers.sum()),
                adam: now.automaton.signed(his.sum()),
                energy: now.energy,
            };
            exhibits.push(Exhibit { label: "Energy", fact: balance.said() });
        }
        if let Some(before) = before_joker {
            exhibits.push(Evidence::BeforeJoker(before).exhibit());
        }
        if let Some(best) = best {
            exhibits.push(Evidence::BestRun(best).exhibit());
        }
        exhibits
    }
}

impl Fact for JokerRemark {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::Standing { eve, adam, energy } => {
                let energy = voice.amount(energy);
                format!(
                    "Eve is at {} and Adam at {}. Energy {energy}.",
                    voice.state(eve),
                    voice.state(adam)
                )
            }
            Self::NeitherReads(unread) => match unread.dead_ends(voice) {
                Some(moves) => format!("Neither token can go on: their {moves}."),
                None => format!("Neither token can read {}.", voice.letter(unread.letter)),
            },
            Self::Balance { eve, adam, energy } => {
                let hers = format!("Eve's {}", bracket(voice.weight(eve)));
                let his = format!("Adam's {}", bracket(voice.weight(adam)));
                // With costs it is his sum that is added.
                let (plus, minus) = if voice.signed(1) > 0 { (hers, his) } else { (his, hers) };
                format!("credit {} + {plus} - {minus} = {}", voice.limit(), voice.amount(energy))
            }
        }
    }
}
