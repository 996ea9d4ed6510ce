//! Seeded random plays with blunders, along which everything that is said is checked.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::Occasion;
use super::model::{Small, SmallArena, seeded, small, small_arena};
use super::truth::{Setting, Truth, Turn};
use crate::energy::INFINITE;
use crate::games::common::Fact;
use crate::games::delay::notes::WindowNote;
use crate::games::{Arrows, Said};

use crate::session::Session;
use crate::session::levels::lost_in;
use crate::session::side::Side;
use crate::*;

pub fn set_up(
    kind: GameKind,
    n: &Small,
    arena: &SmallArena,
    costs: bool,
    bound: i64,
) -> (Game, Truth) {
    let subject: Subject = match (kind, costs) {
        (GameKind::Energy, _) => {
            let mut builder = ArenaBuilder::new("0");
            let name = |vertex: usize| vertex.to_string();
            for (vertex, (eve, _)) in arena.0.iter().enumerate() {
                builder.vertex(&name(vertex), if *eve { Player::Eve } else { Player::Adam });
            }
            for (from, (_, edges)) in arena.0.iter().enumerate() {
                let distinct =
                    edges.iter().enumerate().filter(|&(at, edge)| !edges[..at].contains(edge));
                for (_, &(weight, to, reset)) in distinct {
                    if reset {
                        builder.reset(&name(from), weight, &name(to));
                    } else {
                        builder.edge(&name(from), weight, &name(to));
                    }
                }
            }
            builder.build().unwrap().into()
        }
        (_, true) => n.build(Semiring::MinPlus).into(),
        (_, false) => n.automaton().into(),
    };
    let sign = subject.signed(1);
    let setting = Setting { kind, whole: n.clone(), trim: n.trim(), arena: arena.clone(), sign };
    (Game::new(subject, kind, bound).unwrap(), Truth::start(setting, bound))
}

/// How often each kind of fact was confirmed, by the start of its `Debug` text.
#[derive(Default)]
struct Confirmations(RefCell<BTreeMap<String, usize>>);

impl Confirmations {
    fn count(&self, kind: &str, holds: Option<bool>, detail: impl Fn() -> String) {
        assert!(holds != Some(false), "{}", detail());
        if holds.is_some() {
            *self.0.borrow_mut().entry(kind.into()).or_default() += 1;
        }
    }

    fn check(&self, fact: &dyn Fact, occasion: &Occasion<'_>, game: &Game) {
        let text = format!("{fact:?}");
        let kind = text.split(|c: char| !c.is_alphanumeric()).next().unwrap();
        let words = fact.words(&game.voice(Arrows::Ascii));
        self.count(kind, fact.is_true(occasion), || {
            format!("{words} ({text}) after {:?}, on {:?}", occasion.moves, occasion.candidate)
        });
    }

    /// Everything that is said at the end of the session's play.
    fn check_position(&self, session: &Session, line: &[Truth]) {
        let play = session.play();
        let advice = session.advice().unwrap();
        let now = line.last().unwrap();
        let check = |fact: Option<Said>, candidate| {
            if let Some(fact) = fact {
                self.check(&*fact, &Occasion { line, moves: play.moves(), candidate }, play.game());
            }
        };

        let mut facts: Vec<Said> = session.verdict().into_iter().chain(play.standing()).collect();
        facts.extend(play.evidence().into_iter().map(|exhibit| exhibit.fact));
        facts.extend(
            play.cycle(play.moves().len())
                .into_iter()
                .flat_map(|cycle| [cycle.remark, cycle.shown]),
        );
        facts.extend(
            play.lasso().map(Fact::said).into_iter().chain(session.concession().map(Fact::said)),
        );
        if advice.shortfall == Some(INFINITE) {
            facts.push(play.why_hopeless());
        }
        if now.turn == Turn::Round
            && let Some(automaton) = play.game().automaton()
        {
            let refused =
                automaton.letters().map(Move::Letter).filter(|next| !now.moves().contains(next));
            facts.extend(refused.map(|next| play.refused_letter(next).unwrap()));
            if now.kind() == GameKind::Delay {
                let notes = WindowNote::on(&play.trace(now.bound), automaton, now.bound, true);
                facts.extend(notes.into_iter().map(Fact::said));
            }
        }
        facts.extend(play.choices().into_iter().map(|choice| choice.said));
        for fact in facts {
            check(Some(fact), None);
        }
        check(advice.why.clone(), advice.best);
        for rating in &advice.ratings {
            check(Some(play.hint(rating)), Some(rating.candidate));
            check(play.consequence(rating.candidate), Some(rating.candidate));
        }
        assert_eq!(play.legal_moves().len(), now.moves().len());

        let levels = session.levels(true);
        if let (Some(level), Some(_)) = (levels.last(), play.energy()) {
            let shortfall = level.needs.map(|needs| (needs != INFINITE).then(|| needs - level.has));
            let holds =
                now.is_short_by(shortfall.unwrap()).map(|right| right && level.has == now.energy);
            self.count("Level", holds, || format!("{level:?} after {:?}", play.moves()));
            assert_eq!(lost_in(&levels).is_some(), advice.winner == Some(Player::Adam));
        }
    }

    /// The computer plays both sides, but for the moves that `blunders` picks.
    fn check_play(&self, (game, start): (Game, Truth), blunders: &[Option<usize>]) {
        let mut session = Session::new(Play::new(game), Side::Watch);
        let mut line = vec![start];
        for blunder in blunders {
            session.consult(&Budget::default());
            for &played in &session.play().moves()[line.len() - 1..] {
                line.push(line.last().unwrap().after(played));
            }
            self.check_position(&session, &line);
            let advice = session.advice().unwrap();
            let moves = session.play().moves();
            if let Some(blunder) = session.records().last().and_then(|record| record.blunder) {
                let (&last, before) = moves.split_last().unwrap();
                self.check(
                    &blunder,
                    &Occasion { line: &line, moves: before, candidate: Some(last) },
                    session.game(),
                );
            }
            let Some(best) = advice.best else { return };
            let picked = blunder.map(|at| advice.ratings[at % advice.ratings.len()].candidate);
            session.push(picked.unwrap_or(best)).unwrap();
        }
    }
}

/// Each of `kinds` must be confirmed several times, so that no check passes for want of cases.
fn check_game(kind: GameKind, cases: u32, kinds: &[&str]) {
    let tally = Confirmations::default();
    let blunders = prop::collection::vec(prop::option::weighted(0.4, 0..60usize), 16);
    let inputs = (
        small(4, 2),
        small_arena(5, 3),
        any::<bool>(),
        0..if kind == GameKind::Delay { 3 } else { 5i64 },
        blunders,
    );
    let config = proptest::test_runner::Config { max_shrink_iters: 100, ..seeded(cases) };
    let outcome = TestRunner::new(config).run(&inputs, |(n, arena, costs, bound, blunders)| {
        tally.check_play(set_up(kind, &n, &arena, costs, bound), &blunders);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    let tally = tally.0.into_inner();
    for kind in
        ["WhoWins", "Outcome", "Blunder", "OnlyMove", "WinsWithin", "Trap"].iter().chain(kinds)
    {
        assert!(tally.get(*kind) >= Some(&2), "{kind} in {tally:?}");
    }
}

#[test]
fn all_that_is_said_of_the_regret_game_is_true() {
    check_game(
        GameKind::Regret,
        250,
        &["Level", "Regret", "Unbounded", "Avoids", "AvoidsStranding", "StopsEarly"],
    );
}

#[test]
fn all_that_is_said_of_the_joker_game_is_true() {
    check_game(
        GameKind::Joker,
        250,
        &[
            "Level",
            "ToSpare",
            "Short",
            "AvoidsStranding",
            "JokerCircuit",
            "BeforeJoker",
            "Balance",
            "Concession",
            "HoldsOutLongest",
        ],
    );
}

#[test]
fn all_that_is_said_of_the_delay_game_is_true() {
    check_game(
        GameKind::Delay,
        120,
        &["Wins", "FellOut", "Ended", "Shift", "OutputRange", "ForcedOutput"],
    );
}

#[test]
fn all_that_is_said_of_the_energy_game_is_true() {
    check_game(
        GameKind::Energy,
        400,
        &["Level", "ToSpare", "Short", "DespiteResets", "Closed", "Concession", "HoldsOutLongest"],
    );
}
