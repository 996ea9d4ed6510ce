//! A witness that an automaton is not determinizable, as JSON.

use serde_json::{Value, json};

use super::output::pumping_json;
use crate::automaton::Automaton;
use crate::solve::Refutation;
use crate::solve::refute::lemma::{self, Growth, Lemma, Times};
use crate::solve::refute::onset::Onset;
use crate::verify::proof::WordPart;

/// Adds `witness` if its loops are flat, and otherwise `limit_witness`.
pub fn add_to(json: &mut Value, automaton: &Automaton, refutation: &Refutation) {
    if refutation.limits.is_empty() {
        json["witness"] = pumping_json(automaton, &refutation.pumping);
        return;
    }
    let lemma = Lemma::new(automaton, refutation);
    let families: Value = lemma.growths.iter().map(|growth| family(automaton, growth)).collect();
    json["limit_witness"] =
        json!({ "word": parts(automaton, &refutation.word()), "families": families });
}

/// A program gets numbers for the counts, so that `eval` can read the word once n is replaced.
fn family(automaton: &Automaton, growth: &Growth) -> Value {
    let exponent = |&times: &Times| match times {
        Times::Many(level) if growth.counts[level - 1] == 0 => "^#".to_owned(),
        Times::Many(level) => format!("^{}", growth.counts[level - 1]),
        Times::Fixed(_) | Times::N => format!("^{times}"),
    };
    let mut json = json!({
        "word": automaton.spell_powers_with(&growth.word, &str::to_owned, &exponent),
        "rate": lemma::shown(automaton, growth.rate.at(&growth.counts)),
    });
    if let Onset::Steady { from, period, .. } = growth.onset {
        json["from"] = from.into();
        json["period"] = period.into();
    }
    json
}

fn parts(automaton: &Automaton, word: &[WordPart]) -> Value {
    let part = |part: &WordPart| match part {
        WordPart::Letter(letter) => automaton.letter_name(*letter).into(),
        WordPart::Loop(word) => json!({ "loop": parts(automaton, word) }),
        WordPart::Limit(word) => json!({ "limit": parts(automaton, word) }),
    };
    word.iter().map(part).collect()
}
