//! Looks for one transition whose change makes the claim true.
//!
//! Such a transition lies on the construction's run on every failing word. Each change is first tried
//! on the failing words that are known, which is quick. One that passes is given to `verify`, and
//! either holds or yields another failing word.

use std::fmt;

use crate::automaton::{Automaton, LetterId, StateId, Step, Unit, Weight};
use crate::budget::{Budget, Exhausted, Meter};
use crate::text::quoted;
use crate::verify::{Claim, verify};

/// The steps that the search may take. A call of `verify` counts as the size of its product.
const MOST_WORK: u64 = 30_000_000;
/// For an algorithm, so many of the problem's weights on a letter are tried.
const MOST_WEIGHTS: usize = 64;

/// A transition of the construction as it should be. The claim has been verified with it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// The state that it leaves.
    pub from: String,
    /// The letter that it reads.
    pub letter: String,
    /// Its weight, in the construction's own signs and the mismatch's decimal place.
    pub weight: Weight,
    /// The state that it should enter.
    pub to: String,
    old_weight: Weight,
    pub(crate) old_target: String,
    places: u32,
}

impl Repair {
    pub(crate) fn changes_target(&self) -> bool {
        self.to != self.old_target
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = Unit::decimal(self.places);
        let mut changes = Vec::new();
        if self.changes_target() {
            changes.push(format!(
                "go to {}, not to {}",
                quoted(&self.to),
                quoted(&self.old_target)
            ));
        }
        if self.weight != self.old_weight {
            changes.push(format!(
                "weigh {}, not {}",
                unit.show(self.weight),
                unit.show(self.old_weight)
            ));
        }
        write!(
            f,
            "One change mends it: the transition from {} on {} should {}.",
            quoted(&self.from),
            quoted(&self.letter),
            changes.join(", and ")
        )
    }
}

/// A transition of the construction, and what it becomes. Weights are in its max-plus signs.
#[derive(Clone, Copy)]
struct Change {
    from: StateId,
    old: Step,
    new: Step,
}

/// A word on which the claim has been seen to fail.
struct TestWord {
    /// In the construction's letters; `None` for one that it lacks.
    letters: Vec<Option<LetterId>>,
    /// The original's value, in its own signs.
    wanted: Option<Weight>,
}

/// The construction's accepting run on a word, after a change.
struct ChangedRun {
    /// In the construction's own signs.
    value: i128,
    /// How often it takes the changed transition.
    uses: i128,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ChangeKind {
    Weight,
    Target,
    Both,
}

struct RepairSearch<'a> {
    /// Both count in the same decimal place, and so does the claim.
    original: &'a Automaton,
    other: &'a Automaton,
    claim: Claim,
    tests: Vec<TestWord>,
    budget: &'a Budget,
    meter: Meter,
}

/// `culprit` is the state and the letter of a transition that is to be tried first.
pub fn find(
    original: &Automaton,
    other: &Automaton,
    claim: Claim,
    failing_word: Option<&[String]>,
    culprit: Option<&(String, String)>,
    budget: &Budget,
) -> Option<Repair> {
    let places = original.places.max(other.places);
    let claim = claim.refined(Weight::pow(10, places - original.places));
    let original = &*original.with_places(places).ok()?;
    let other = &*other.with_places(places).ok()?;
    let meter = budget.meter("looking for a repair");
    let mut search = RepairSearch { original, other, claim, tests: Vec::new(), budget, meter };

    let suspects = match failing_word {
        Some(word) => {
            search.add_test(word);
            search.transitions_on(&search.tests[0])
        }
        None => other.plain_part().sourced_steps().collect(),
    };
    let (blamed, others): (Vec<_>, Vec<_>) = suspects.into_iter().partition(|&(from, step)| {
        culprit.is_some_and(|(state, letter)| {
            state == other.state_name(from) && letter == other.letter_name(step.letter)
        })
    });

    let change = match search.run(&blamed).ok()? {
        Some(change) => change,
        None => search.run(&others).ok()??,
    };
    Some(Repair {
        from: other.state_name(change.from).into(),
        letter: other.letter_name(change.old.letter).into(),
        weight: other.signed(change.new.weight),
        to: other.state_name(change.new.to).into(),
        old_weight: other.signed(change.old.weight),
        old_target: other.state_name(change.old.to).into(),
        places,
    })
}

impl RepairSearch<'_> {
    fn work(&mut self, steps: usize) -> Result<(), Exhausted> {
        if self.meter.spent() > MOST_WORK {
            return Err(Exhausted::Time);
        }
        self.meter.work(steps)
    }

    fn add_test(&mut self, word: &[String]) {
        let in_original: Option<Vec<_>> =
            word.iter().map(|name| self.original.letter(name)).collect();
        let wanted = in_original.and_then(|word| self.original.value(&word));
        let mut letters: Vec<_> = word.iter().map(|name| self.other.letter(name)).collect();
        letters.retain(|letter| letter.is_none_or(|letter| !self.other.is_marker(letter)));
        self.tests.push(TestWord { letters, wanted });
    }

    /// A change may make a useless state useful, so those count here too.
    fn start(&self) -> Option<StateId> {
        self.other.plain_part().initial.first().or(self.other.initial().first()).copied()
    }

    fn step(&self, from: StateId, letter: Option<LetterId>) -> Option<Step> {
        let letter = letter?;
        let useful = self.other.plain_part().on(from, letter).first();
        useful.or(self.other.machine.on(from, letter).first()).copied()
    }

    /// The transitions of the construction's run on a word, each once and the last first.
    fn transitions_on(&self, test: &TestWord) -> Vec<(StateId, Step)> {
        let mut taken = Vec::new();
        let Some(mut state) = self.start() else { return taken };
        let mut seen = hashbrown::HashSet::new();
        for &letter in &test.letters {
            let Some(step) = self.step(state, letter) else { break };
            if seen.insert((state, step)) {
                taken.push((state, step));
            }
            state = step.to;
        }
        taken.reverse();
        taken
    }

    fn run_with(&self, change: Change, test: &TestWord) -> Option<ChangedRun> {
        let mut state = self.start()?;
        let mut sum = i128::from(self.other.ends.initial(state));
        let mut uses = 0;
        for &letter in &test.letters {
            let mut step = self.step(state, letter)?;
            if state == change.from && step == change.old {
                step = change.new;
                uses += 1;
            }
            sum += i128::from(step.weight);
            state = step.to;
        }
        sum += i128::from(self.other.ending(state)?);
        Some(ChangedRun { value: sum * i128::from(self.other.signed(1)), uses })
    }

    fn passes(&self, change: Change, test: &TestWord) -> bool {
        let run = self.run_with(change, test);
        let (Some(run), Some(wanted)) = (&run, test.wanted) else {
            return run.is_none() && test.wanted.is_none();
        };
        if !self.claim.is_online() {
            return run.value == wanted.into();
        }
        let sign = i128::from(self.original.signed(1));
        let best = sign * i128::from(wanted);
        let given = sign * run.value;
        let (given_factor, best_factor) = self.claim.factors(self.original);
        let behind = best * i128::from(best_factor) - given * i128::from(given_factor);
        given <= best && behind <= self.claim.slack().into() && self.is_honest(change, test)
    }

    /// Whether some run of the original has the weights of the changed run.
    fn is_honest(&self, change: Change, test: &TestWord) -> bool {
        let source = self.original.plain_part();
        let mut companions = source.initial.clone();
        let Some(mut state) = self.start() else { return false };
        for &letter in &test.letters {
            let Some(mut step) = self.step(state, letter) else { return false };
            if state == change.from && step == change.old {
                step = change.new;
            }
            let name = self.other.letter_name(step.letter);
            let Some(letter) = self.original.letter(name) else { return false };
            if self.original.is_marker(letter) {
                break;
            }
            let paid = self.original.signed(self.other.signed(step.weight));
            let moves = companions.iter().flat_map(|&companion| source.on(companion, letter));
            companions = moves.filter(|m| m.weight == paid).map(|m| m.to).collect();
            companions.sort_unstable();
            companions.dedup();
            state = step.to;
        }
        !companions.is_empty()
    }

    /// The weights that the changed transition could have, other than the one that it has.
    fn other_weights(&self, change: Change) -> Vec<Weight> {
        let mut weights = Vec::new();
        if self.claim.is_online() {
            // An algorithm can only pay what its problem asks.
            let name = self.other.letter_name(change.old.letter);
            let letter = self.original.letter(name);
            let moves =
                self.original.plain_part().steps().iter().filter(|m| Some(m.letter) == letter);
            weights.extend(moves.map(|m| self.other.signed(self.original.signed(m.weight))));
        } else {
            weights.extend(self.tests.iter().find_map(|test| self.needed_weight(change, test)));
        }
        weights.sort_unstable();
        weights.dedup();
        weights.retain(|&weight| weight != change.old.weight);
        weights.sort_by_key(|weight| weight.abs_diff(change.old.weight));
        weights.truncate(MOST_WEIGHTS);
        weights
    }

    /// The weight that gives a test word its value, if its run takes the changed transition.
    fn needed_weight(&self, change: Change, test: &TestWord) -> Option<Weight> {
        let run = self.run_with(change, test)?;
        let missing = i128::from(test.wanted?) - run.value;
        let each = Weight::try_from(missing.checked_div(run.uses)?).ok()?;
        let weight = change.new.weight.checked_add(self.other.signed(each))?;
        (weight.abs() < 1 << 40).then_some(weight)
    }

    /// The simplest kinds of change come first.
    fn run(&mut self, suspects: &[(StateId, Step)]) -> Result<Option<Change>, Exhausted> {
        for kind in [ChangeKind::Weight, ChangeKind::Target, ChangeKind::Both] {
            for &(from, old) in suspects {
                let targets: Vec<_> = match kind {
                    ChangeKind::Weight => vec![old.to],
                    _ => self.other.states().filter(|&to| to != old.to).collect(),
                };
                for to in targets {
                    let change = Change { from, old, new: Step { to, ..old } };
                    let weights = match kind {
                        ChangeKind::Target => vec![old.weight],
                        _ => self.other_weights(change),
                    };
                    if self.claim.is_online() && kind != ChangeKind::Target {
                        self.work(self.original.plain_part().steps().len())?;
                    }
                    self.work(self.tests.first().map_or(0, |test| test.letters.len()))?;
                    for weight in weights {
                        let change = Change { new: Step { weight, ..change.new }, ..change };
                        if self.mends(change)? {
                            return Ok(Some(change));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    fn mends(&mut self, change: Change) -> Result<bool, Exhausted> {
        for at in 0..self.tests.len() {
            self.work(4 * self.tests[at].letters.len())?;
            if !self.passes(change, &self.tests[at]) {
                return Ok(false);
            }
        }

        let edit = |from, step| {
            Some(if from == change.from && step == change.old { change.new } else { step })
        };
        let changed = self.other.filtered(|_| true, |_| true, edit);
        // Cutting states off would hide their faults, and make another construction of it.
        if self.other.states().any(|state| self.other.is_useful(state) && !changed.is_useful(state))
        {
            self.work(10 * changed.machine.steps().len())?;
            return Ok(false);
        }
        let outcome = verify(self.original, &changed, self.claim, self.budget)?;
        let Some(refusal) = outcome else { return Ok(true) };
        if let Some(word) = &refusal.word {
            self.add_test(word);
        }
        self.work(10_000 + 10 * self.original.machine.steps().len() * changed.machine.len())?;
        Ok(false)
    }
}
