//! Small random changes to an automaton.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::automaton::{Automaton, AutomatonBuilder, Semiring, Transition, Weight};

const LETTERS: [&str; 2] = ["a", "b"];

/// Source, letter, target and weight. States go by the numbers in their names.
type NumberedTransition = (usize, usize, usize, Weight);

pub struct Variations {
    random: ChaCha8Rng,
    most_states: usize,
    max_weight: u32,
}

impl Variations {
    pub fn new(seed: u64, most_states: usize, max_weight: u32) -> Self {
        Self { random: ChaCha8Rng::seed_from_u64(seed), most_states, max_weight }
    }

    /// Made from the generator's raw numbers, which no release of it changes.
    fn below(&mut self, count: usize) -> usize {
        self.random.next_u32() as usize % count
    }

    fn weight(&mut self) -> Weight {
        self.below(2 * self.max_weight as usize + 1) as Weight - Weight::from(self.max_weight)
    }

    /// `automaton` with one or two changes. Its states are `s0`, `s1` and so on, and `s0` is initial.
    pub fn of(&mut self, automaton: &Automaton) -> Option<Automaton> {
        let name = |number: usize| format!("s{number}");
        let states: Vec<_> =
            (0..self.most_states).map(|number| automaton.state(&name(number))).collect();
        let number = |state| states.iter().position(|&known| known == Some(state));
        let row = |t: Transition| {
            let letter = LETTERS.iter().position(|&a| a == automaton.letter_name(t.letter))?;
            Some((number(t.from)?, letter, number(t.to)?, t.weight))
        };
        let mut rows: Vec<NumberedTransition> =
            automaton.transitions().map(row).collect::<Option<_>>()?;
        rows.sort_unstable();
        let mut accepts: Vec<_> = states
            .iter()
            .map(|state| state.is_none_or(|state| automaton.is_accepting(state)))
            .collect();
        for _ in 0..=self.below(2) {
            self.change(&mut rows, &mut accepts);
        }
        rows.sort_unstable();
        rows.dedup_by_key(|row| (row.0, row.1, row.2));

        let mut builder = AutomatonBuilder::new(Semiring::MaxPlus);
        let count = rows.iter().map(|row| row.0.max(row.2) + 1).max()?;
        for number in 0..count {
            builder.state(&name(number));
        }
        for letter in LETTERS {
            builder.letter(letter);
        }
        builder.initial(&name(0));
        for number in (0..count).filter(|&number| accepts[number]) {
            builder.accepting(&name(number));
        }
        for (from, letter, to, weight) in rows {
            builder.transition(&name(from), LETTERS[letter], weight, &name(to));
        }
        builder.build().ok()
    }

    fn change(&mut self, rows: &mut Vec<NumberedTransition>, accepts: &mut [bool]) {
        let at = self.below(rows.len());
        let state = self.below(self.most_states);
        match self.below(8) {
            0..=2 => rows[at].3 = self.weight(),
            3 => rows[at].2 = state,
            4 | 5 => {
                let letter = self.below(LETTERS.len());
                let to = self.below(self.most_states);
                let weight = self.weight();
                rows.push((state, letter, to, weight));
            }
            6 if rows.len() > 1 => {
                rows.remove(at);
            }
            _ => accepts[state] = !accepts[state],
        }
    }
}
