//! The paper's explicit energy games for the Joker game and for regret.
//! Only what is reachable from the start is built.
//!
//! Their least credits are the Joker credit, by definition, and the regret (`pro:r-regret-eg`).

use crate::automaton::constructions::{Numbering, name_each};
use crate::automaton::{Automaton, Grouped, LetterId, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{Arena, Edge, Player};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Vertex {
    Start,
    EveChose(StateId),
    Pair(StateId, StateId),
    Letter(StateId, StateId, LetterId),
    /// Eve has moved to the last state.
    Moved(StateId, StateId, LetterId, StateId),
    Stop,
    Stopped,
    EveWins,
    AdamWins,
}

use Vertex::{AdamWins, EveChose, EveWins, Letter, Moved, Pair, Start, Stop, Stopped};

/// Target, weight, and whether it is a reset.
type Way = (Vertex, Weight, bool);

fn plain(to: Vertex) -> Way {
    (to, 0, false)
}

/// Adam's token runs on `his`. A vertex that `ways` leaves with no edge is lost by its owner.
fn build(
    (hers, his): (&Automaton, &Automaton),
    (what, description): (&str, &str),
    budget: &Budget,
    ways: impl Fn(Vertex) -> Vec<Way>,
) -> Result<Arena, Exhausted> {
    let mut meter = budget.meter("building the arena");
    let mut numbering = Numbering::new();
    let mut owners = Vec::new();
    let mut edges = Vec::new();
    numbering.number(Start);
    while let Some(&vertex) = numbering.keys.get(owners.len()) {
        let owner = if matches!(vertex, Start | Letter(..)) { Player::Eve } else { Player::Adam };
        let mut out = match vertex {
            AdamWins => vec![(AdamWins, -1, false)],
            EveWins => vec![(EveWins, 1, false)],
            Start if hers.useful_part().initial.is_empty() => vec![plain(EveWins)],
            _ => ways(vertex),
        };
        if out.is_empty() {
            out.push(plain(if owner == Player::Eve { AdamWins } else { EveWins }));
        }
        let from = owners.len();
        for (to, weight, reset) in out {
            edges.push((from, Edge { to: numbering.number(to), weight, reset }));
        }
        owners.push(owner);
        meter.hold(numbering.keys.len(), 150 * numbering.keys.len() + 48 * edges.len())?;
    }
    let p = |state| hers.state_name(state);
    let q = |state| his.state_name(state);
    let a = |letter| hers.letter_name(letter);
    let names = name_each(&numbering.keys, |&vertex| match vertex {
        Start => "start".into(),
        EveChose(eve) => format!("start {}", p(eve)),
        Pair(eve, adam) => format!("{}|{}", p(eve), q(adam)),
        Letter(eve, adam, letter) => format!("{}|{} {}", p(eve), q(adam), a(letter)),
        Moved(eve, adam, letter, to) => format!("{}|{} {} {}", p(eve), q(adam), a(letter), p(to)),
        Stop => "stop".into(),
        Stopped => "stopped".into(),
        EveWins => "Eve wins".into(),
        AdamWins => "Adam wins".into(),
    });
    let name = if hers.name.is_empty() { what.into() } else { format!("{}: {what}", hers.name) };
    let edges = Grouped::new(owners.len(), || edges.iter().copied());
    Ok(Arena {
        places: hers.places,
        name,
        description: description.into(),
        names,
        owners,
        start: StateId::new(0),
        edges,
    })
}

fn letters(machine: &Machine, state: StateId) -> impl Iterator<Item = LetterId> {
    machine.letters(state).map(|(letter, _)| letter)
}

pub fn joker_arena(automaton: &Automaton, budget: &Budget) -> Result<Arena, Exhausted> {
    let machine = automaton.useful_part();
    let about = ("Joker arena", "The least credit at the start is the automaton's Joker credit.");
    build((automaton, automaton), about, budget, |vertex| match vertex {
        Start => machine.initial.iter().map(|&p| plain(EveChose(p))).collect(),
        EveChose(p) => machine.initial.iter().map(|&q| plain(Pair(p, q))).collect(),
        Pair(p, q) if machine.accepts(q) && !machine.accepts(p) => vec![plain(AdamWins)],
        Pair(p, q) => {
            let only_hers = letters(machine, p).filter(|&a| machine.on(q, a).is_empty());
            letters(machine, q).chain(only_hers).map(|a| plain(Letter(p, q, a))).collect()
        }
        Letter(p, q, a) => {
            machine.on(p, a).iter().map(|step| plain(Moved(p, q, a, step.to))).collect()
        }
        Moved(p, q, a, to) => {
            let gain = machine.weight(p, a, to);
            let replies = |from, reset| {
                machine.on(from, a).iter().map(move |s| (Pair(to, s.to), gain - s.weight, reset))
            };
            replies(q, false).chain(replies(p, true)).collect()
        }
        _ => Vec::new(),
    })
}

/// `determinizer` is an exact determinizer over the same letter numbers. The paper adds a reserve
/// to the credit; here the first edge grants it, so that the credit is the regret itself.
pub fn regret_arena(
    automaton: &Automaton,
    determinizer: &Automaton,
    budget: &Budget,
) -> Result<Arena, Exhausted> {
    let hers = automaton.useful_part();
    let his = &*determinizer.mark(determinizer.plain_part(), automaton.markers());

    let reserve = (hers.heaviest() + his.heaviest())
        .checked_mul(his.len() as Weight)
        .ok_or(Exhausted::Overflow)?;
    let about = ("regret arena", "The least credit at the start is the automaton's regret.");
    build((automaton, determinizer), about, budget, |vertex| match vertex {
        Start => hers.initial.iter().map(|&p| (Pair(p, his.initial[0]), reserve, false)).collect(),
        Pair(p, d) => {
            let mut ways: Vec<_> = letters(his, d).map(|a| plain(Letter(p, d, a))).collect();
            if his.accepts(d) {
                ways.push(if hers.accepts(p) {
                    (Stop, 1 - reserve, false)
                } else {
                    plain(AdamWins)
                });
            }
            ways
        }
        Letter(p, d, a) => {
            let watched = his.on(d, a)[0];
            hers.on(p, a)
                .iter()
                .map(|step| (Pair(step.to, watched.to), step.weight - watched.weight, false))
                .collect()
        }
        Stop => vec![(Stopped, -1, false)],
        Stopped => vec![(Stop, 1, false)],
        _ => Vec::new(),
    })
}
