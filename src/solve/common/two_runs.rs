//! Two-run games: Eve and Adam each build a run, and she must keep up with his.
//!
//! The Joker game, leads, regret against a determinizer (`pro:r-regret-eg`) and a window against a
//! run that it drops are all of this kind. What can still happen depends only on the two states, so
//! each is an energy game on the pairs that can meet (`pro:eg-props`). A pair's value is the head
//! start that Eve needs there.

use std::collections::VecDeque;
use std::ops::Range;

use hashbrown::HashMap;

use crate::automaton::{Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{
    Equations, GuardedSolver, Guards, INFINITE, Measure, NO_FLOOR, Node, Plan, Player, Standing,
    Term,
};

/// Eve's state, then Adam's.
pub type Pair = (StateId, StateId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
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
pub struct TwoRunGame {
    pub solver: GuardedSolver,
    pub pairs: HashMap<Pair, Node>,
}

impl TwoRunGame {
    pub fn new(
        (eve, adam): (&Machine, &Machine),
        variant: Variant,
        roots: impl IntoIterator<Item = Pair>,
        stage: &'static str,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut meter = budget.meter(stage);
        let mut build = Builder {
            eve,
            adam,
            variant,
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
            let work = build.define(pending);
            meter.work(work)?;
            meter.hold(build.pairs.len(), build.bytes())?;
        }
        let Builder { equations, guards, pairs, queue, replies, .. } = build;
        drop((queue, replies));
        Ok(Self { solver: GuardedSolver::new(equations, guards, meter)?, pairs })
    }

    /// A game from every pair of initial states, and those pairs in one row for each of Eve's.
    pub fn from_start(
        (eve, adam): (&Machine, &Machine),
        variant: Variant,
        stage: &'static str,
        budget: &Budget,
    ) -> Result<(Self, Vec<Vec<Node>>), Exhausted> {
        let row = |&p: &StateId| adam.initial.iter().map(move |&q| (p, q));
        let game =
            Self::new((eve, adam), variant, eve.initial.iter().flat_map(row), stage, budget)?;
        let starts = eve.initial.iter().map(|p| row(p).map(|pair| game.pairs[&pair]).collect());
        let starts = starts.collect();
        Ok((game, starts))
    }

    /// The value of a pair that the game reaches.
    pub fn value(&self, pair: Pair) -> Weight {
        self.solver.value(self.pairs[&pair])
    }

    pub fn plan(self, credit: Weight, budget: &Budget) -> Result<TwoRunPlan, Exhausted> {
        let plan = self.solver.plan(credit, budget.meter("planning Adam's strategy"))?;
        Ok(TwoRunPlan { plan, pairs: self.pairs })
    }
}

/// A solved game that can be played.
#[derive(Debug)]
pub struct TwoRunPlan {
    plan: Plan,
    pairs: HashMap<Pair, Node>,
}

impl TwoRunPlan {
    /// What Eve needs at a pair that the game reaches, and Adam's measure if she `has` less.
    pub fn weigh(&self, pair: Pair, has: Weight) -> (Weight, Option<Measure>) {
        let node = self.pairs[&pair];
        (self.plan.value(node), self.plan.measure(node, has))
    }

    pub fn standing(&self, pair: Pair, has: Weight) -> Option<Standing> {
        self.plan.standing(self.pairs[&pair], has)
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
    variant: Variant,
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
                for at in hers.clone() {
                    self.push_eves_move(from, at, his.clone());
                }
                let chooser =
                    if self.variant == Variant::AdamAlone { Player::Adam } else { Player::Eve };
                self.equations.close_node(chooser, NO_FLOOR);
                return hers.len();
            }
            Pending::Reply { arrived, steps } => {
                for at in steps.clone() {
                    let term = self.second_move(arrived, at);
                    self.equations.push_term(term);
                }
                let eve_replies = self.variant == Variant::AdamFirst;
                self.equations
                    .close_node(if eve_replies { Player::Eve } else { Player::Adam }, NO_FLOOR);
                return steps.len();
            }
        }
        0
    }

    fn define_pair(&mut self, (p, q): Pair) {
        let Self { eve, adam, .. } = *self;
        let mut floor = match (eve.accepts(p), adam.accepts(q)) {
            (false, true) => INFINITE,
            (true, true) => 0,
            (_, false) if self.variant == Variant::Joker => 0,
            (_, false) => NO_FLOOR,
        };
        for (letter, his) in adam.letters(q) {
            let hers = eve.span_on(p, letter);
            if hers.is_empty() {
                floor = INFINITE;
            } else {
                self.push_letter(p, hers, his);
            }
        }
        if self.variant == Variant::Joker {
            for (_, hers) in eve.letters(p).filter(|&(letter, _)| adam.on(q, letter).is_empty()) {
                self.push_letter(p, hers, 0..0);
            }
        }
        self.equations.close_node(Player::Adam, floor);
    }

    fn push_letter(&mut self, from: StateId, hers: Range<usize>, his: Range<usize>) {
        if self.variant == Variant::AdamFirst {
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
        if matches!(self.variant, Variant::Restarts | Variant::Joker) {
            let guard = self.guard_against_jokers(from, at);
            self.guards.cover(guard, Node::new(self.equations.len()), position);
        }
    }

    /// Watches what Eve needs if she takes the step at `at`, and Adam restarts from her state.
    fn guard_against_jokers(&mut self, from: StateId, at: usize) -> usize {
        if let Some(&guard) = self.guard_of_step.get(&at) {
            return guard;
        }
        let jokers = self.eve.span_on(from, self.eve.steps()[at].letter);
        let need = self.after_eves_move(at, jokers);
        let guard = self.guards.watch(need);
        self.guard_of_step.insert(at, guard);
        guard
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
        if self.variant == Variant::AdamFirst {
            let step = self.eve.steps()[at];
            Term { node: self.pair((step.to, arrived)), cost: -step.weight }
        } else {
            let step = self.adam.steps()[at];
            Term { node: self.pair((arrived, step.to)), cost: step.weight }
        }
    }
}
