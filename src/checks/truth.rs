//! The four games once more, written straight from their rules on the tests' own model.

use std::collections::HashMap;
use std::rc::Rc;

use super::model::{Runs, Small, SmallArena};
use super::{all, any, brute};
use crate::{Edge, GameKind, LetterId, Move, Player, StateId};

/// More than any finite need or regret on these small boards.
const PLENTY: i64 = 120;

#[derive(Debug)]
pub struct Setting {
    pub kind: GameKind,
    pub whole: Small,
    pub trim: Small,
    pub arena: SmallArena,
    /// -1 for min-plus. Everything here is in max-plus signs.
    pub sign: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Turn {
    Start(Player),
    Round,
    Answer(usize),
    /// The letter, and Eve's last state and weight.
    Reply(usize, usize, i64),
    Won(Player),
}

#[derive(Clone, Debug)]
pub struct Truth {
    pub setting: Rc<Setting>,
    pub bound: i64,
    pub turn: Turn,
    /// Eve's state or the token's vertex, and Adam's state.
    pub p: usize,
    pub q: usize,
    pub energy: i64,
    pub total: i64,
    pub runs: Runs,
    pub window: Runs,
    pub word: Vec<usize>,
    pub round: usize,
}

type Memo = HashMap<(Turn, usize, usize, i64, Runs, Runs, usize), bool>;

impl Truth {
    pub fn start(setting: Setting, bound: i64) -> Self {
        let turn = match setting.kind {
            GameKind::Energy => Turn::Round,
            _ if setting.trim.initial.is_empty() => Turn::Won(Player::Eve),
            GameKind::Delay => Turn::Round,
            GameKind::Regret | GameKind::Joker => Turn::Start(Player::Eve),
        };
        let runs = setting.trim.start();
        let window = runs.clone();
        Self {
            setting: Rc::new(setting),
            bound,
            turn,
            p: 0,
            q: 0,
            energy: bound,
            total: 0,
            runs,
            window,
            word: vec![],
            round: 0,
        }
    }

    pub fn kind(&self) -> GameKind {
        self.setting.kind
    }

    pub fn n(&self) -> &Small {
        &self.setting.trim
    }

    pub fn mover(&self) -> Option<Player> {
        match self.turn {
            Turn::Start(player) => Some(player),
            Turn::Round if self.kind() == GameKind::Energy && self.setting.arena.0[self.p].0 => {
                Some(Player::Eve)
            }
            Turn::Round | Turn::Reply(..) => Some(Player::Adam),
            Turn::Answer(_) => Some(Player::Eve),
            Turn::Won(_) => None,
        }
    }

    pub fn value(&self) -> Option<i64> {
        self.n().best(&self.runs)
    }

    /// The best runs, counted from Eve's total.
    pub fn leads(&self) -> Runs {
        self.runs.iter().map(|(&q, sum)| (q, sum - self.total)).collect()
    }

    pub fn moves(&self) -> Vec<Move> {
        let n = self.n();
        let state = StateId::new;
        let targets = |from, a| n.on(from, a).into_iter().map(|(_, to)| state(to));
        let letters = |from: &Runs| -> Vec<_> {
            (0..2)
                .filter(|&a| !n.step(from, a).is_empty())
                .map(|a| Move::Letter(LetterId::new(a)))
                .collect()
        };
        let moves: Vec<Move> = match (self.turn, self.kind()) {
            (Turn::Won(_), _) => vec![],
            (_, GameKind::Energy) => {
                let edge =
                    |&(weight, to, reset)| Move::Follow(Edge { to: state(to), weight, reset });
                self.setting.arena.0[self.p].1.iter().map(edge).collect()
            }
            (Turn::Start(_), _) => n.initial.iter().map(|&q| Move::Start(state(q))).collect(),
            (Turn::Round, GameKind::Joker) => letters(&Runs::from([(self.p, 0), (self.q, 0)])),
            (Turn::Round, _) => {
                let stop = self.value().is_some().then_some(Move::Stop);
                letters(&self.runs).into_iter().chain(stop).collect()
            }
            (Turn::Answer(a), GameKind::Delay) => {
                let near = n
                    .step(&self.window, a)
                    .into_values()
                    .flat_map(|d| d - self.bound..=d + self.bound);
                near.map(|output| Move::Output(self.setting.sign * output)).collect()
            }
            (Turn::Answer(a), _) => targets(self.p, a).map(Move::Take).collect(),
            (Turn::Reply(a, from, _), _) => targets(self.q, a)
                .map(Move::Take)
                .chain(targets(from, a).map(Move::Joker))
                .collect(),
        };

        let mut distinct = Vec::new();
        for next in moves {
            if !distinct.contains(&next) {
                distinct.push(next);
            }
        }
        distinct
    }

    pub fn weight(&self, from: usize, letter: usize, to: StateId) -> Option<i64> {
        self.n().on(from, letter).into_iter().find(|step| step.1 == to.index()).map(|step| step.0)
    }

    pub fn after(&self, played: Move) -> Self {
        let n = self.n();
        let mut next = self.clone();
        let won = |eve: bool| Turn::Won(if eve { Player::Eve } else { Player::Adam });
        next.turn = Turn::Round;
        match (self.turn, played) {
            (Turn::Start(Player::Eve), Move::Start(p)) => {
                next.p = p.index();
                if self.kind() == GameKind::Joker {
                    next.turn = Turn::Start(Player::Adam);
                }
            }
            (_, Move::Start(q)) => next.q = q.index(),
            (_, Move::Letter(a)) => {
                let hers = if self.kind() == GameKind::Delay {
                    self.window.clone()
                } else {
                    Runs::from([(self.p, 0)])
                };
                next.turn = if n.step(&hers, a.index()).is_empty() {
                    won(false)
                } else {
                    Turn::Answer(a.index())
                };
                next.word.push(a.index());
            }
            (_, Move::Stop) if self.kind() == GameKind::Delay => {
                let on_time = self.window.iter().any(|(&q, &delay)| n.accepting[q] && delay == 0);
                next.turn = won(on_time && self.value() == Some(self.total));
            }
            (_, Move::Stop) => {
                next.turn =
                    won(n.accepting[self.p] && self.value().unwrap() - self.total <= self.bound);
            }
            (Turn::Answer(a), Move::Take(to)) => {
                let gain = self.weight(self.p, a, to).unwrap();
                next.p = to.index();
                next.total += gain;
                next.runs = n.step(&self.runs, a);
                if self.kind() == GameKind::Joker {
                    next.turn = Turn::Reply(a, self.p, gain);
                } else {
                    next.energy = self.bound - next.leads().into_values().max().unwrap();
                    next.round += 1;
                }
            }
            (Turn::Answer(a), Move::Output(output)) => {
                let output = self.setting.sign * output;
                let moved =
                    n.step(&self.window, a).into_iter().map(|(q, delay)| (q, delay - output));
                next.window = moved.filter(|(_, delay)| delay.abs() <= self.bound).collect();
                next.total += output;
                next.runs = n.step(&self.runs, a);
                next.round += 1;
                next.turn = if next.window.is_empty() { won(false) } else { Turn::Round };
            }
            (Turn::Reply(a, from, gain), Move::Take(to) | Move::Joker(to)) => {
                let (energy, from) = if played == Move::Joker(to) {
                    (self.bound, from)
                } else {
                    (self.energy, self.q)
                };
                next.energy = energy + gain - self.weight(from, a, to).unwrap();
                next.q = to.index();
                next.round += 1;
            }
            (_, Move::Follow(edge)) => {
                next.energy = if edge.reset { self.bound } else { self.energy } + edge.weight;
                next.p = edge.to.index();
                next.round += 1;
            }
            _ => panic!("{played:?} at {self:?}"),
        }
        if next.turn == Turn::Round && next.checks_energy() {
            let strands =
                self.kind() == GameKind::Joker && n.accepting[next.q] && !n.accepting[next.p];
            if next.energy < 0 || strands || next.moves().is_empty() {
                next.turn = won(next.energy >= 0 && !strands);
            }
        }
        next
    }

    pub fn checks_energy(&self) -> bool {
        matches!(self.kind(), GameKind::Joker | GameKind::Energy)
    }

    pub fn winner(&self) -> Option<Player> {
        let n = self.n();
        let each =
            || self.moves().into_iter().map(|next| Some(self.after(next).winner()? == Player::Eve));
        let eve = match (self.turn, self.kind()) {
            (Turn::Won(winner), _) => return Some(winner),
            (Turn::Round, GameKind::Regret) => {
                brute::regret_at(n, &[self.p], &self.leads(), self.bound)?
            }
            (Turn::Round, GameKind::Joker) => {
                brute::joker_at(n, &[(self.p, self.q, self.energy)], self.bound)[0]
            }
            (Turn::Round, GameKind::Delay) => {
                brute::delay_at(n, &self.window, &self.leads(), self.bound)?
            }
            (Turn::Round, GameKind::Energy) => {
                brute::energy_at(&self.setting.arena, &[(self.p, self.energy)], self.bound)[0]
            }
            _ if self.mover() == Some(Player::Eve) => any(each())?,
            _ => all(each())?,
        };
        Some(if eve { Player::Eve } else { Player::Adam })
    }

    pub fn is_won_by(&self, player: Player) -> Option<bool> {
        Some(self.winner()? == player)
    }

    /// Whether Eve wins if she is given `more`: energy, or in the regret game a larger r.
    pub fn wins_with(&self, more: i64) -> Option<bool> {
        let mut richer = self.clone();
        if self.checks_energy() {
            richer.energy += more;
        } else {
            richer.bound += more;
        }
        let stranded = self.word.len() > self.round && matches!(self.turn, Turn::Won(_));
        match self.turn {
            _ if stranded || richer.bound < 0 || (self.checks_energy() && richer.energy < 0) => {
                Some(false)
            }
            Turn::Won(_) if self.n().initial.is_empty() && self.kind() != GameKind::Energy => {
                Some(true)
            }
            Turn::Won(_) if self.checks_energy() => {
                Self { turn: Turn::Round, ..richer }.is_won_by(Player::Eve)
            }
            Turn::Won(_) => richer.after(Move::Stop).is_won_by(Player::Eve),
            _ => richer.is_won_by(Player::Eve),
        }
    }

    /// Whether Eve lacks exactly this much; `None` for more than any amount.
    pub fn is_short_by(&self, shortfall: Option<i64>) -> Option<bool> {
        match shortfall {
            Some(short) => Some(self.wins_with(short)? && !self.wins_with(short - 1)?),
            None => Some(!self.wins_with(if self.checks_energy() { PLENTY } else { 5 })?),
        }
    }

    /// What she has to spare, where she wins.
    pub fn spare(&self) -> Option<i64> {
        let mut spare = 0;
        while self.wins_with(-spare - 1)? {
            spare += 1;
        }
        Some(spare)
    }

    pub fn adam_wins_within(&self, letters: usize) -> bool {
        self.within(letters, &mut Memo::new())
    }

    /// The fewest letters in which Adam wins, up to `most`.
    pub fn shortest(&self, most: usize) -> Option<usize> {
        let mut memo = Memo::new();
        (0..=most).find(|&letters| self.within(letters, &mut memo))
    }

    fn within(&self, letters: usize, memo: &mut Memo) -> bool {
        let leads = if self.checks_energy() { Runs::new() } else { self.leads() };
        let key = (self.turn, self.p, self.q, self.energy, leads, self.window.clone(), letters);
        if let Some(&known) = memo.get(&key) {
            return known;
        }
        let wins_after = |next: Move| {
            let cost = if matches!(next, Move::Letter(_) | Move::Follow(_)) { 1 } else { 0 };
            letters >= cost && self.after(next).within(letters - cost, memo)
        };
        let wins = match self.mover() {
            Some(Player::Adam) => self.moves().into_iter().any(wins_after),
            Some(Player::Eve) => self.moves().into_iter().all(wins_after),
            None => self.turn == Turn::Won(Player::Adam),
        };
        memo.insert(key, wins);
        wins
    }

    /// Whether Eve, to move here or after exactly `away` moves, has a safe and a losing move.
    pub fn has_trap(&self, away: usize) -> Option<bool> {
        let after: Vec<_> = self.moves().into_iter().map(|next| self.after(next)).collect();
        let some_won_by = |player| any(after.iter().map(|next| next.is_won_by(player)));
        match away.checked_sub(1) {
            Some(nearer) => any(after.iter().map(|next| next.has_trap(nearer))),
            None if self.mover() == Some(Player::Eve) => {
                all([some_won_by(Player::Adam), some_won_by(Player::Eve)])
            }
            None => Some(false),
        }
    }
}
