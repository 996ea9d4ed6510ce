//! Two tokens on two automata, as equations on the pairs of states that can meet.
//!
//! The Joker game, leads, regret against a deterministic monitor and the rival runs of the
//! delay game are all such duels. A pair's value is the head start that Eve needs there.

use std::collections::VecDeque;
use std::ops::Range;

use hashbrown::HashMap;

use crate::automaton::{Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{
    Equations, Grip, GuardedSolver, Guards, INFINITE, NO_FLOOR, Node, Plan, Player, Term,
};

/// Eve's state, then Adam's.
pub type Pair = (StateId, StateId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    /// Eve moves first, and the sums are compared when Adam stops.
    EveFirst,
    /// Adam moves first, and the sums are compared when he stops.
    AdamFirst,
    /// As `EveFirst`, with Adam making Eve's moves too.
    AdamAlone,
    /// As `EveFirst`, but Adam may restart his run from Eve's. Both are on one automaton.
    Restarts,
    /// The Joker game: as `Restarts`, with the sums compared after every round.
    Joker,
}

/// Adam's automaton must be trim.
#[derive(Debug)]
pub struct Duel {
    pub solver: GuardedSolver,
    pub pairs: HashMap<Pair, Node>,
}

impl Duel {
    pub fn new(
        (eve, adam): (&Machine, &Machine),
        rules: Rules,
        roots: impl IntoIterator<Item = Pair>,
        stage: &'static str,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut meter = budget.meter(stage);
        let mut build = Builder {
            eve,
            adam,
            rules,
            equations: Equations::new(),
            guards: Guards::default(),
            queue: VecDeque::from([Pending::Zero]),
            declared: 1,
            pairs: HashMap::new(),
            replies: HashMap::new(),
            guard_of_step: HashMap::new(),
        };
        for root in roots {
            build.pair(root);
            meter.hold(build.pairs.len(), build.bytes())?;
        }
        while let Some(pending) = build.queue.pop_front() {
            meter.work(build.define(pending))?;
            meter.hold(build.pairs.len(), build.bytes())?;
        }
        let Builder { equations, guards, pairs, queue, replies, .. } = build;
        drop((queue, replies));
        Ok(Self { solver: GuardedSolver::new(equations, guards, meter)?, pairs })
    }

    /// A duel from every pair of initial states, and those pairs in one row for each of Eve's.
    pub fn from_start(
        (eve, adam): (&Machine, &Machine),
        rules: Rules,
        stage: &'static str,
        budget: &Budget,
    ) -> Result<(Self, Vec<Vec<Node>>), Exhausted> {
        let row = |&p: &StateId| adam.initial.iter().map(move |&q| (p, q));
        let duel = Self::new((eve, adam), rules, eve.initial.iter().flat_map(row), stage, budget)?;
        let starts = eve.initial.iter().map(|p| row(p).map(|pair| duel.pairs[&pair]).collect());
        let starts = starts.collect();
        Ok((duel, starts))
    }

    /// The value of a pair that the duel reaches.
    pub fn value(&self, pair: Pair) -> Weight {
        self.solver.value(self.pairs[&pair])
    }

    pub fn plan(self, credit: Weight, budget: &Budget) -> Result<DuelPlan, Exhausted> {
        let plan = self.solver.plan(credit, budget.meter("planning Adam's strategy"))?;
        Ok(DuelPlan { plan, pairs: self.pairs })
    }
}

/// A solved duel that can be played.
#[derive(Debug)]
pub struct DuelPlan {
    plan: Plan,
    pairs: HashMap<Pair, Node>,
}

impl DuelPlan {
    /// What Eve needs at a pair that the duel reaches, and Adam's grip if she `has` less.
    pub fn weigh(&self, pair: Pair, has: Weight) -> (Weight, Option<Grip>) {
        let node = self.pairs[&pair];
        (self.plan.value(node), self.plan.grip(node, has))
    }

    pub fn pairs(&self) -> Vec<Pair> {
        let mut pairs: Vec<_> = self.pairs.keys().copied().collect();
        pairs.sort_unstable_by_key(|pair| self.pairs[pair]);
        pairs
    }
}

/// A node that has a number but no equation yet.
enum Pending {
    Zero,
    Pair(Pair),
    /// Eve moves first, out of the given state.
    Choice {
        from: StateId,
        hers: Range<usize>,
        his: Range<usize>,
    },
    /// The first mover has arrived at `arrived`; the other picks among `steps`.
    Reply {
        arrived: StateId,
        steps: Range<usize>,
    },
}

const ZERO: Term = Term { node: Node::new(0), cost: 0 };

struct Builder<'a> {
    eve: &'a Machine,
    adam: &'a Machine,
    rules: Rules,
    equations: Equations,
    guards: Guards,
    queue: VecDeque<Pending>,
    declared: usize,
    pairs: HashMap<Pair, Node>,
    /// Replies do not depend on where the first mover came from, so they are shared.
    replies: HashMap<(StateId, u32), Node>,
    guard_of_step: HashMap<usize, usize>,
}

impl Builder<'_> {
    fn bytes(&self) -> usize {
        self.equations.bytes_to_solve()
            + self.guards.bytes()
            + 26 * self.pairs.len()
            + size_of::<Pending>() * self.queue.len()
    }

    fn declare(&mut self, pending: Pending) -> Node {
        self.queue.push_back(pending);
        self.declared += 1;
        Node::new(self.declared - 1)
    }

    fn pair(&mut self, pair: Pair) -> Node {
        let fresh = Node::new(self.declared);
        let node = *self.pairs.entry(pair).or_insert(fresh);
        if node == fresh { self.declare(Pending::Pair(pair)) } else { node }
    }

    /// Writes the next node's equation, and returns how much work that was.
    fn define(&mut self, pending: Pending) -> usize {
        match pending {
            Pending::Zero => self.equations.close_node(Player::Adam, 0),
            Pending::Pair(pair) => {
                self.define_pair(pair);
                return self.adam.from(pair.1).len();
            }
            Pending::Choice { from, hers, his } => {
                hers.clone().for_each(|at| self.push_eves_move(from, at, his.clone()));
                let chooser =
                    if self.rules == Rules::AdamAlone { Player::Adam } else { Player::Eve };
                self.equations.close_node(chooser, NO_FLOOR);
                return hers.len();
            }
            Pending::Reply { arrived, steps } => {
                for at in steps.clone() {
                    let term = self.second_move(arrived, at);
                    self.equations.push_term(term);
                }
                let eve_replies = self.rules == Rules::AdamFirst;
                self.equations
                    .close_node(if eve_replies { Player::Eve } else { Player::Adam }, NO_FLOOR);
                return steps.len();
            }
        }
        0
    }

    fn define_pair(&mut self, (p, q): Pair) {
        let (eve, adam) = (self.eve, self.adam);
        let mut floor = match (eve.accepts(p), adam.accepts(q)) {
            (false, true) => INFINITE,
            (true, true) => 0,
            (_, false) if self.rules == Rules::Joker => 0,
            (_, false) => NO_FLOOR,
        };
        for (letter, his) in adam.letters(q) {
            match eve.span_on(p, letter) {
                hers if hers.is_empty() => floor = INFINITE,
                hers => self.push_letter(p, hers, his),
            }
        }
        if self.rules == Rules::Joker {
            for (_, hers) in eve.letters(p).filter(|&(letter, _)| adam.on(q, letter).is_empty()) {
                self.push_letter(p, hers, 0..0);
            }
        }
        self.equations.close_node(Player::Adam, floor);
    }

    fn push_letter(&mut self, from: StateId, hers: Range<usize>, his: Range<usize>) {
        if self.rules == Rules::AdamFirst {
            for step in &self.adam.steps()[his] {
                let reply = self.reply(step.to, hers.clone());
                self.equations.push_term(Term { cost: reply.cost + step.weight, ..reply });
            }
        } else if hers.len() == 1 {
            self.push_eves_move(from, hers.start, his);
        } else {
            let node = self.declare(Pending::Choice { from, hers, his });
            self.equations.push_term(Term { node, cost: 0 });
        }
    }

    fn push_eves_move(&mut self, from: StateId, at: usize, his: Range<usize>) {
        let term = if his.is_empty() { ZERO } else { self.after_eves_move(at, his) };
        let position = self.equations.push_term(term);
        if matches!(self.rules, Rules::Restarts | Rules::Joker) {
            let guard = self.guard_of_step.get(&at).copied().unwrap_or_else(|| {
                let jokers = self.eve.span_on(from, self.eve.steps()[at].letter);
                let need = self.after_eves_move(at, jokers);
                *self.guard_of_step.entry(at).or_insert(self.guards.watch(need))
            });
            self.guards.cover(guard, Node::new(self.equations.len()), position);
        }
    }

    fn after_eves_move(&mut self, at: usize, his: Range<usize>) -> Term {
        let step = self.eve.steps()[at];
        let reply = self.reply(step.to, his);
        Term { cost: reply.cost - step.weight, ..reply }
    }

    fn reply(&mut self, arrived: StateId, steps: Range<usize>) -> Term {
        if steps.len() == 1 {
            return self.second_move(arrived, steps.start);
        }
        let fresh = Node::new(self.declared);
        let node = *self.replies.entry((arrived, steps.start as u32)).or_insert(fresh);
        if node == fresh {
            self.declare(Pending::Reply { arrived, steps });
        }
        Term { node, cost: 0 }
    }

    fn second_move(&mut self, arrived: StateId, at: usize) -> Term {
        if self.rules == Rules::AdamFirst {
            let step = self.eve.steps()[at];
            Term { node: self.pair((step.to, arrived)), cost: -step.weight }
        } else {
            let step = self.adam.steps()[at];
            Term { node: self.pair((arrived, step.to)), cost: step.weight }
        }
    }
}
