//! Games with initial and final weights against the same games with the markers as letters, which
//! the other checks cover. And games at a ratio against their own endings.

use proptest::prelude::*;

use super::model::{LETTERS, Small, seeded, small};
use crate::games::Arrows;
use crate::*;

/// With weights `ends` by state, and with them spelt out on `^` and `$`.
fn both_ways(n: &Small, ends: &[(i64, i64)], semiring: Semiring) -> (Automaton, Automaton) {
    let trim = n.trim();
    let mut weighted = AutomatonBuilder::new(semiring);
    for q in 0..n.accepting.len() {
        weighted.state(&q.to_string());
    }
    for letter in LETTERS {
        weighted.letter(letter);
    }
    for &(from, letter, weight, to) in &n.rows {
        weighted.transition(&from.to_string(), LETTERS[letter], weight, &to.to_string());
    }
    let mut spelt = weighted.clone();
    let begins = trim.initial.iter().any(|&q| ends[q].0 != 0);
    let finishes = (0..n.accepting.len()).any(|q| trim.accepting[q] && ends[q].1 != 0);
    for (q, &(first, last)) in ends.iter().enumerate().take(n.accepting.len()) {
        let name = q.to_string();
        if n.initial.contains(&q) {
            weighted.initial_with(&name, first);
            if begins {
                spelt.initial("in").transition("in", "^", first, &name);
            } else {
                spelt.initial(&name);
            }
        }
        if n.accepting[q] {
            weighted.accepting_with(&name, last);
            if finishes {
                spelt.accepting("out").transition(&name, "$", last, "out");
            } else {
                spelt.accepting(&name);
            }
        }
    }
    (weighted.build().unwrap(), spelt.build().unwrap())
}

/// Makes the moves in `spelt` that `played` stands for.
fn mirror(spelt: &mut Play, played: Move, advisor: &mut Advisor) {
    let automaton = spelt.game().automaton().unwrap().clone();
    let marker = |name| automaton.letter(name).map(Move::Letter);
    match (played, marker("^"), marker("$").filter(|end| spelt.legal_moves().contains(end))) {
        (Move::Start(state), Some(_), _) => spelt.push(Move::Take(state)).unwrap(),
        (Move::Stop, _, Some(end)) => {
            spelt.push(end).unwrap();
            while spelt.turn().is_some() {
                let best = advisor.advise(spelt, &Budget::default()).unwrap().best.unwrap();
                let own_run =
                    spelt.legal_moves().into_iter().find(|next| matches!(next, Move::Take(_)));
                spelt.push(own_run.unwrap_or(best)).unwrap();
            }
        }
        _ => spelt.push(played).unwrap(),
    }
}

fn says_no_marker(play: &Play, advice: &Advice) -> bool {
    let voice = play.game().voice(Arrows::Ascii);
    let facts = play
        .standing()
        .into_iter()
        .chain(play.outcome())
        .chain(play.evidence().into_iter().map(|e| e.fact));
    facts
        .map(|fact| fact.words(&voice))
        .chain([advice.reason.clone(), play.prompt(&voice)])
        .all(|text| !text.contains(['$', '^']))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn end_weights_play_like_marker_letters(
        n in small(4, 2), ends in prop::collection::vec((-1..3i64, -2..3i64), 4), costs: bool, bound in 0..4i64,
        kind in prop::sample::select(&GameKind::ALL[..3]), picks in prop::collection::vec(prop::option::of(0..60usize), 14),
    ) {
        let (weighted, spelt) = both_ways(&n, &ends, if costs { Semiring::MinPlus } else { Semiring::MaxPlus });
        let begin = if n.trim().initial.is_empty() { None } else { spelt.letter("^") };
        let mut play = Play::new(Game::new(weighted, kind, bound).unwrap());
        let mut spelt = Play::new(Game::new(spelt, kind, bound).unwrap());
        if let Some(begin) = begin {
            spelt.skip_formalities();
            spelt.push(Move::Letter(begin)).unwrap();
        }
        let mut advisor = Advisor::default();
        let mut spelt_advisor = Advisor::default();
        let budget = Budget::default();
        for pick in picks {
            let advice = advisor.advise(&play, &budget).unwrap();
            let truth = spelt_advisor.advise(&spelt, &budget).unwrap();
            prop_assert_eq!((advice.winner, play.winner()), (truth.winner, spelt.winner()), "{:?}", play.moves());
            // A pick of an initial state has no joker beside it, so there what Eve needs can be finite.
            if play.turn().is_some() && !(kind == GameKind::Joker && play.state(Player::Adam).is_none()) {
                prop_assert_eq!((advice.shortfall, play.energy(), play.total()), (truth.shortfall, spelt.energy(), spelt.total()));
            }
            prop_assert!(says_no_marker(&play, &advice));
            let Some(best) = advice.best else { break };
            let next = pick.map_or(best, |at| advice.ratings[at % advice.ratings.len()].candidate);
            play.push(next).unwrap();
            mirror(&mut spelt, next, &mut spelt_advisor);
        }
        let again = crate::format::ron::replay::read(&play.to_ron().unwrap()).unwrap().play;
        prop_assert_eq!((again.winner(), again.total()), (play.winner(), play.total()));
    }

    /// The regret that is announced at the start is the one that best play ends on.
    #[test]
    fn a_game_at_a_ratio_ends_as_announced(mut n in small(4, 2), costs: bool, (above, below) in (1..8i128, 1..4i128), bound in 0..5i64) {
        for (_, _, weight, _) in &mut n.rows {
            *weight = if costs { -weight.abs() } else { weight.abs() };
        }
        let automaton = n.build(if costs { Semiring::MinPlus } else { Semiring::MaxPlus });
        let ratio = Ratio::new(above + below, below).unwrap();
        let game = Game::new(automaton.clone(), GameKind::Regret, bound).unwrap().at_ratio(ratio).unwrap();
        let mut play = Play::new(game);
        let mut advisor = Advisor::default();
        let budget = Budget::default().with_max_states(3000);
        let announced = advisor.advise(&play, &budget).unwrap().winner;
        prop_assume!(announced.is_some());
        while let Some(best) = advisor.advise(&play, &budget).unwrap().best {
            play.push(best).unwrap();
            prop_assert!(play.moves().len() < 2000);
        }
        prop_assert_eq!(play.winner(), announced);
        let value = automaton.value(&play.word());
        let (p, q) = ratio.fraction();
        if play.moves().last() == Some(&Move::Stop) && automaton.is_accepting(play.state(Player::Eve).unwrap()) {
            let regret = if costs { q * play.total() - p * value.unwrap() } else { q * value.unwrap() - p * play.total() };
            prop_assert_eq!(regret <= bound, announced == Some(Player::Eve));
        }
    }
}
