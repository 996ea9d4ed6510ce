//! What a line of a proof rests on, and why it ends where it does.

use super::{ProofWording, listing};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, Ratio, Weight};
use crate::explain::outline::{End, TreeLine};
use crate::games::common::words::Unread;
use crate::verify::proof::{AdamsMove, Contest, ProofNode};

/// A longer word is not written out in a sentence.
const LONGEST_QUOTED: usize = 24;

impl ProofWording<'_> {
    /// What a node claims of a run, beside `rival`.
    fn lead_clause(self, run: &Run, rival: &str) -> String {
        let lead = run.weight();
        let standing = match lead {
            0 => "not behind".into(),
            1.. => format!("at least {} ahead of", self.notation().amount(lead)),
            _ => format!("at most {} behind", self.notation().amount(-lead)),
        };
        format!("the run to {} is {standing} {rival}", self.notation().state(run.state))
    }

    fn energy(self, spent: Weight) -> String {
        self.notation().formula(self.bare_energy(spent))
    }

    /// The energy once this much is spent, in terms of c if Adam wins with every credit.
    pub fn bare_energy(self, spent: Weight) -> String {
        if !self.outline.argument.wins_every_bound {
            return self.voice.amount(self.voice.bound - spent);
        }
        match spent {
            0 => "c".into(),
            1.. => format!("c - {}", self.voice.amount(spent)),
            _ => format!("c + {}", self.voice.amount(-spent)),
        }
    }

    /// All that Adam relies on from a row on, as a clause.
    pub fn position(self, row: &TreeLine) -> String {
        let node = self.outline.argument.node(row.node);
        let notation = self.notation();
        let eve = || format!("Eve is in {}", notation.state(node.eve));
        let energy = || format!("the energy is at most {}", self.energy(node.runs[0].weight()));
        match self.contest() {
            Contest::Regret(_) => {
                let mut clauses = vec![eve()];
                clauses.extend(node.runs.iter().map(|run| self.lead_clause(run, "her")));
                listing(clauses)
            }
            Contest::Joker => {
                format!(
                    "{}, Adam is in {} and {}",
                    eve(),
                    notation.state(node.runs[0].state),
                    energy()
                )
            }
            Contest::Energy(_) => {
                format!("the token is at {} and {}", notation.state(node.eve), energy())
            }
            Contest::Delay => self.window(node),
        }
    }

    fn window(self, node: &ProofNode) -> String {
        let notation = self.notation();
        let first = notation.state(node.window[0].state);
        let mut held = vec![first.clone()];
        for run in &node.window[1..] {
            let gap = match run.weight() {
                0 => "level with it".into(),
                gap @ 1.. => format!("{} ahead", notation.amount(gap)),
                gap => format!("{} behind", notation.amount(-gap)),
            };
            held.push(format!("{} ({gap})", notation.state(run.state)));
        }

        let mut text = format!("Eve's window holds {}", listing(held));
        for run in &node.runs {
            text += "; outside it, ";
            text += &self.lead_clause(run, &format!("her run to {first}"));
        }
        text
    }

    /// What a numbered row rests on.
    pub fn premise(self, row: &TreeLine) -> Option<String> {
        Some(format!("At [{}] Adam relies only on this: {}.", row.mark?, self.position(row)))
    }

    pub fn ending(self, at: usize) -> Option<String> {
        let row = &self.outline.rows[at];
        Some(match row.end? {
            End::Won => format!("Adam wins: {}.", self.win(at)),
            End::Cut => "The proof goes on, and is cut here.".into(),
            End::Loops(target) => {
                format!(
                    "The play is back at {}, and {}.",
                    self.mark_of(target),
                    self.comparison(row)
                )
            }
            End::Joins(target) => {
                format!(
                    "Adam goes on as at {}, since {}.",
                    self.mark_of(target),
                    self.comparison(row)
                )
            }
        })
    }

    /// How a row stands beside the one that it refers to.
    fn comparison(self, row: &TreeLine) -> String {
        let node = self.outline.argument.node(row.node);
        let surplus = self.outline.argument.surplus(row.node, &row.tally);
        let amount = self.notation().amount(surplus);
        let listed = self.runs_to(node.runs.iter().map(|run| run.state));
        let is = if node.runs.len() == 1 { "is" } else { "are" };
        match self.contest() {
            Contest::Delay if node.runs.is_empty() => "her window is the same".into(),
            Contest::Delay => format!(
                "her window is the same, and {listed} outside it {is} at least as far ahead"
            ),
            Contest::Regret(_) if surplus == 0 => format!("{listed} {is} at least as far ahead"),
            Contest::Regret(_) if node.runs.len() == 1 => {
                format!("{listed} is {amount} further ahead")
            }
            Contest::Regret(_) => format!("{listed} are at least {amount} further ahead"),
            Contest::Joker | Contest::Energy(_) if surplus == 0 => "the energy is the same".into(),
            Contest::Joker | Contest::Energy(_) => format!("the energy is {amount} lower"),
        }
    }

    fn win(self, at: usize) -> String {
        let row = &self.outline.rows[at];
        let node = self.outline.argument.node(row.node);
        match (self.voice.subject.automaton(), node.action) {
            (Some(automaton), AdamsMove::Letter(letter)) => {
                self.win_by_letter(automaton, node, letter)
            }
            (Some(automaton), AdamsMove::Stop) => self.win_by_stopping(automaton, at),
            _ => format!("the energy fell to {}", self.energy(row.tally.leads[0].weight())),
        }
    }

    /// A diagram may show Eve an arrow on the letter all the same, into a useless state.
    fn win_by_letter(self, automaton: &Automaton, node: &ProofNode, letter: LetterId) -> String {
        let listed = node.runs.iter().map(|run| run.state);
        let readers = listed.filter(|&state| !automaton.plain_part().on(state, letter).is_empty());
        let reader = self.runs_to(readers.take(1));
        let shown = self.notation().letter(letter);

        if self.contest() == Contest::Delay {
            let window = node.window.iter().map(|run| run.state);
            return match Unread::by(automaton, window, letter).dead_ends {
                0 => format!("no run in the window can read {shown}, and {reader} can"),
                _ => format!(
                    "on {shown} the runs in the window reach only useless states, while {reader} can go on"
                ),
            };
        }
        let eve = self.notation().state(node.eve);
        let dead_ends = match Unread::by(automaton, [node.eve], letter).dead_ends {
            0 => return format!("Eve cannot read {shown} from {eve}, and {reader} can"),
            1 => format!("only move on {shown} leads to a useless state"),
            _ => format!("moves on {shown} all lead to useless states"),
        };
        format!("Eve is at {eve}, whose {dead_ends}, while {reader} can go on")
    }

    fn win_by_stopping(self, automaton: &Automaton, at: usize) -> String {
        let row = &self.outline.rows[at];
        let node = self.outline.argument.node(row.node);
        let word = self.outline.word(at);
        let word = if word.len() <= LONGEST_QUOTED {
            self.notation().word(&word)
        } else {
            "this word".into()
        };
        let listed = node.runs.iter().map(|run| run.state);
        let accepting = self.runs_to(listed.filter(|&state| automaton.is_accepting(state)).take(1));

        if self.contest() == Contest::Delay {
            return match automaton.best_ending(&node.window) {
                None => format!("{accepting} accepts {word}, and no run in the window does"),
                Some(_) => {
                    format!("on {word}, {accepting} beats every accepting run in the window")
                }
            };
        }
        let Some(last) = automaton.ending(node.eve) else {
            let eve = self.notation().state(node.eve);
            return format!("{accepting} accepts {word}, and Eve's state {eve} does not accept");
        };
        self.shortfall(automaton, at, last, &word)
    }

    /// Adam has stopped, and Eve has earned the `last` weight. A run that the proof does not list
    /// may be better still, and then the regret is only a lower bound.
    fn shortfall(self, automaton: &Automaton, at: usize, last: Weight, word: &str) -> String {
        let row = &self.outline.rows[at];
        let notation = self.notation();
        let ended = |run: &Run| {
            let final_weight = automaton.ending(run.state)?;
            let lead = run.weight() + self.outline.argument.gain(final_weight, last);
            let sum = runs::find(&row.tally.sums, run.state)? + final_weight;
            Some((lead, run.state, sum))
        };
        let (lead, state, sum) = row.tally.leads.iter().filter_map(ended).max().unwrap_or_default();
        if self.contest() == Contest::Joker {
            return format!("with the final weights, the energy fell to {}", self.energy(lead));
        }
        let is_best = automaton.value(&self.outline.word(at)) == Some(automaton.signed(sum));
        let ratio = self.outline.argument.root.game().ratio();
        let regret = if is_best && ratio != Ratio::ONE {
            let eves = notation.weight(row.tally.total + last);
            let runs = notation.weight(sum);
            let ratio = notation.formula(ratio.to_string());
            let (whole, part) = if self.has_costs() { (eves, runs) } else { (runs, eves) };
            format!(
                "so her regret is {whole} less {ratio} times {part}, or {}, which is",
                notation.amount(lead)
            )
        } else if is_best {
            format!("and regret {} is", notation.amount(lead))
        } else {
            format!("so her regret is at least {}, which is", notation.amount(lead))
        };
        format!(
            "on {word} Eve {} {} against {} for the run to {}, {regret} more than {}",
            if self.has_costs() { "pays" } else { "earns" },
            notation.weight(row.tally.total + last),
            notation.weight(sum),
            notation.state(state),
            notation.formula(format!("r = {}", self.voice.limit())),
        )
    }
}
