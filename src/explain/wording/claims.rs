//! What a line of a proof rests on, and why it ends where it does.

use super::{Reading, listing};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, Weight};
use crate::explain::outline::{End, TreeLine};
use crate::games::common::words::Unread;
use crate::verify::proof::{AdamsMove, Contest, ProofNode};

/// A longer word is not written out in a sentence.
const LONGEST_QUOTED: usize = 24;

impl Reading<'_> {
    fn ahead(self, lead: Weight, of: &str) -> String {
        match lead {
            0 => format!("not behind {of}"),
            1.. => format!("at least {} ahead of {of}", self.voice.amount(lead)),
            _ => format!("at most {} behind {of}", self.voice.amount(-lead)),
        }
    }

    pub fn energy(self, spent: Weight) -> String {
        match (self.outline.argument.wins_every_bound, spent) {
            (false, _) => self.voice.amount(self.voice.bound - spent),
            (true, 0) => "c".into(),
            (true, _) => format!(
                "c {} {}",
                if spent > 0 { "-" } else { "+" },
                self.voice.amount(spent.abs())
            ),
        }
    }

    /// All that Adam relies on from a row on, as a clause.
    pub fn position(self, row: &TreeLine) -> String {
        let (node, voice) = (self.outline.argument.node(row.node), self.voice);
        let each = |of: &str| {
            let clause = |run: &Run| {
                format!("the run to {} is {}", voice.state(run.state), self.ahead(run.weight(), of))
            };
            node.runs.iter().map(clause).collect::<Vec<_>>()
        };
        let energy = || format!("the energy is at most {}", self.energy(node.runs[0].weight()));
        listing(match self.contest() {
            Contest::Regret(_) => {
                [vec![format!("Eve is in {}", voice.state(node.eve))], each("her")].concat()
            }
            Contest::Joker => {
                vec![
                    format!("Eve is in {}", voice.state(node.eve)),
                    format!("Adam is in {}", voice.state(node.runs[0].state)),
                    energy(),
                ]
            }
            Contest::Energy(_) => {
                vec![format!("the token is at {}", voice.state(node.eve)), energy()]
            }
            Contest::Delay => {
                let first = voice.state(node.window[0].state);
                let held = node.window[1..].iter().map(|run| match run.weight() {
                    0 => format!("{} (level with it)", voice.state(run.state)),
                    gap => format!(
                        "{} ({} {})",
                        voice.state(run.state),
                        voice.amount(gap.abs()),
                        if gap > 0 { "ahead" } else { "behind" }
                    ),
                });
                let held = listing([first.to_string()].into_iter().chain(held).collect());
                let held = format!("Eve's window holds {held}");
                return [vec![held], each(&format!("her run to {first}"))]
                    .concat()
                    .join("; outside it, ");
            }
        })
    }

    /// What a numbered row rests on.
    pub fn premise(self, row: &TreeLine) -> Option<String> {
        Some(format!("At [{}] Adam relies only on this: {}.", row.mark?, self.position(row)))
    }

    pub fn ending(self, at: usize) -> Option<String> {
        let (row, argument) = (&self.outline.rows[at], &self.outline.argument);
        let (End::Loops(target) | End::Joins(target)) = row.end? else {
            return Some(match row.end? {
                End::Won => format!("Adam wins: {}.", self.win(at)),
                _ => "The proof goes on, and is cut here.".into(),
            });
        };
        let (node, surplus) = (argument.node(row.node), argument.surplus(row.node, &row.tally));
        let (listed, amount) =
            (self.runs_to(node.runs.iter().map(|run| run.state)), self.voice.amount(surplus));
        let (is, least) = if node.runs.len() == 1 { ("is", "") } else { ("are", "at least ") };
        let compared = match (self.contest(), surplus) {
            (Contest::Delay, _) if node.runs.is_empty() => "her window is the same".into(),
            (Contest::Delay, _) => format!(
                "her window is the same, and {listed} outside it {is} at least as far ahead"
            ),
            (Contest::Regret(_), 0) => format!("{listed} {is} at least as far ahead"),
            (Contest::Regret(_), _) => format!("{listed} {is} {least}{amount} further ahead"),
            (_, 0) => "the energy is the same".into(),
            _ => format!("the energy is {amount} lower"),
        };
        let mark = self.mark_of(target);
        Some(match row.end? {
            End::Loops(_) => format!("The play is back at {mark}, and {compared}."),
            _ => format!("Adam goes on as at {mark}, since {compared}."),
        })
    }

    fn win(self, at: usize) -> String {
        let (row, voice) = (&self.outline.rows[at], self.voice);
        let node = self.outline.argument.node(row.node);
        let (Some(automaton), AdamsMove::Letter(_) | AdamsMove::Stop) =
            (voice.subject.automaton(), node.action)
        else {
            return format!("the energy fell to {}", self.energy(row.tally.leads[0].weight()));
        };
        let word = Some(self.outline.word(at)).filter(|word| word.len() <= LONGEST_QUOTED);
        let word = word.map_or("this word".into(), |word| voice.word(&word));
        let listed = node.runs.iter().map(|run| run.state);
        if let AdamsMove::Letter(letter) = node.action {
            let reader = self.runs_to(
                listed.filter(|&q| !automaton.plain_part().on(q, letter).is_empty()).take(1),
            );
            return format!("{}, and {reader} can", self.unread(automaton, node, letter));
        }
        let accepting = self.runs_to(listed.filter(|&state| automaton.is_accepting(state)).take(1));
        match (self.contest(), automaton.ending(node.eve)) {
            (Contest::Delay, _) if automaton.best_ending(&node.window).is_none() => {
                format!("{accepting} accepts {word}, and no run in the window does")
            }
            (Contest::Delay, _) => {
                format!("on {word}, {accepting} beats every accepting run in the window")
            }
            (_, None) => format!(
                "{accepting} accepts {word}, and Eve's state {} does not accept",
                voice.state(node.eve)
            ),
            (_, Some(last)) => self.shortfall(automaton, at, last, &word),
        }
    }

    /// That Eve cannot go on. A diagram may show her an arrow all the same, into a useless state.
    fn unread(self, automaton: &Automaton, node: &ProofNode, letter: LetterId) -> String {
        let shown = self.voice.letter(letter);
        if self.contest() == Contest::Delay {
            let window = node.window.iter().map(|run| run.state);
            return match Unread::by(automaton, window, letter).dead_ends {
                0 => format!("no run in the window can read {shown}"),
                _ => format!(
                    "on {shown} the runs in the window reach only useless states, so they cannot go on"
                ),
            };
        }
        let state = self.voice.state(node.eve);
        match Unread::by(automaton, [node.eve], letter).dead_ends(&self.voice) {
            Some(moves) => format!("Eve is at {state}, whose {moves}, so she cannot go on"),
            None => format!("Eve cannot read {shown} from {state}"),
        }
    }

    /// Adam has stopped, and Eve has earned the `last` weight. A run that the proof does not list
    /// may be better still.
    fn shortfall(self, automaton: &Automaton, at: usize, last: Weight, word: &str) -> String {
        let row = &self.outline.rows[at];
        let (argument, voice) = (&self.outline.argument, self.voice);
        let ended = |run: &Run| {
            let own = automaton.ending(run.state)?;
            Some((
                run.weight() + argument.gain(own, last),
                run.state,
                runs::find(&row.tally.sums, run.state)? + own,
            ))
        };
        let (lead, state, sum) = row.tally.leads.iter().filter_map(ended).max().unwrap_or_default();
        if self.contest() == Contest::Joker {
            return format!("with the final weights, the energy fell to {}", self.energy(lead));
        }
        let is_best = automaton.value(&self.outline.word(at)) == Some(automaton.signed(sum));
        let regret = if is_best {
            format!("and regret {} is", voice.amount(lead))
        } else {
            format!("so her regret is at least {}, which is", voice.amount(lead))
        };
        format!(
            "on {word} Eve {} {} against {} for the run to {}, {regret} more than r = {}",
            if self.has_costs() { "pays" } else { "earns" },
            voice.weight(row.tally.total + last),
            voice.weight(sum),
            voice.state(state),
            voice.limit(),
        )
    }
}
