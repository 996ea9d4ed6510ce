//! Joins the letters that act alike.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::{Machine, Weight};

impl Machine {
    /// Without each letter whose steps are those of an earlier letter, up to a constant. Such a
    /// letter moves all runs as the earlier one does, so no least bound and no refutation needs it.
    pub fn with_letters_joined(&self) -> Cow<'_, Self> {
        let mut steps: Vec<_> = self.sourced_steps().collect();
        steps.sort_by_key(|(_, step)| step.letter);

        let mut actions = HashSet::new();
        let mut needless = HashSet::new();
        for group in steps.chunk_by(|a, b| a.1.letter == b.1.letter) {
            let (_, first) = group[0];
            let shifted = |weight: Weight| weight - first.weight;
            let action: Vec<_> =
                group.iter().map(|&(from, step)| (from, step.to, shifted(step.weight))).collect();
            let is_new = actions.insert(action);
            if !is_new {
                needless.insert(first.letter);
            }
        }
        if needless.is_empty() {
            return Cow::Borrowed(self);
        }

        let mut joined = Self::new(self.initial.clone());
        for state in self.states() {
            let kept = self.from(state).iter().filter(|step| !needless.contains(&step.letter));
            joined.push_state(self.accepts(state), kept.copied());
        }
        Cow::Owned(joined)
    }
}
