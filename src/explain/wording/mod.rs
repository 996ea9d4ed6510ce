//! A proof in sentences.

mod claims;

use super::outline::{Arrival, End, Outline, TreeLine};
use crate::automaton::{Ratio, Semiring, StateId, Transition};
use crate::games::{Arrows, Voice};
use crate::verify::proof::{AdamsMove, Contest, SubjectRef};

/// Such as "p, q and r".
fn listing(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// The lines of the tree that lead to a row, and those that go on beneath it.
#[derive(Clone, Debug, Default)]
pub struct Indent {
    pub lead: String,
    pub under: String,
}

/// An outline with a way of writing arrows.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub outline: &'a Outline,
    pub voice: Voice<'a>,
}

impl Outline {
    pub fn reading(&self, arrows: Arrows) -> Reading<'_> {
        Reading { outline: self, voice: self.argument.root.game().voice(arrows) }
    }
}

impl Reading<'_> {
    fn contest(self) -> Contest {
        self.outline.argument.contest
    }

    fn has_costs(self) -> bool {
        self.voice
            .subject
            .automaton()
            .is_some_and(|automaton| automaton.semiring == Semiring::MinPlus)
    }

    fn runs_to(self, states: impl Iterator<Item = StateId>) -> String {
        let names: Vec<_> = states.map(|state| self.voice.state(state).into_owned()).collect();
        format!("the run{} to {}", if names.len() == 1 { "" } else { "s" }, listing(names))
    }

    /// What a reader must know before the tree.
    pub fn preamble(self) -> Vec<String> {
        let (argument, ratio) = (&self.outline.argument, self.voice.ratio);
        let mut lines = Vec::new();
        if argument.wins_every_bound {
            lines.push("Adam wins with every bound, since no ending below depends on it.".into());
        }
        if self.contest() == Contest::Delay {
            lines.push(format!(
                "An output keeps the runs that are within {} of Eve's total. Keeping fewer cannot help her, so only the largest sets are shown.",
                self.voice.limit()
            ));
            if self.voice.subject.automaton().is_some_and(|automaton| !automaton.markers().end) {
                lines.push("On an accepted word her total must be the word's value, or Adam stops and wins.".into());
            }
        } else if ratio != Ratio::ONE {
            lines.push(match self.has_costs() {
                true => format!(
                    "A run is ahead by what Eve pays, less {ratio} times what the run pays."
                ),
                false => {
                    format!("A run is ahead by what it earns, less {ratio} times what Eve earns.")
                }
            });
            if argument
                .strategy
                .nodes
                .iter()
                .flat_map(|node| &node.arrows)
                .any(|arrow| arrow.restarts)
            {
                lines.push(
                    "For a run that branches off from hers, that is counted from where they part."
                        .into(),
                );
            }
        }
        lines
    }

    /// Why going round for ever does not save Eve, if she can.
    pub fn closing(self) -> Option<String> {
        self.outline.argument.strategy.node_on_a_circle().map(|_| match self.contest() {
            Contest::Regret(_) => "Eve cannot go round for ever. The runs that Adam counts on gain on her with every circle, and once one is far enough ahead, he finishes the word on it and wins.",
            _ => "Eve cannot go round for ever. Every circle costs her energy, so in the end it falls below 0.",
        }.into())
    }

    fn transition(self, Transition { from, weight, to, .. }: Transition) -> String {
        format!(
            "{} ({})",
            self.voice.path([self.voice.state(from), self.voice.state(to)]),
            self.voice.weight(weight)
        )
    }

    /// How the play comes to a row; empty if nothing happens.
    pub fn arrival(self, row: &TreeLine) -> String {
        let voice = self.voice;
        match &row.tally.arrival {
            Arrival::Start(hers, his) => {
                let has_choice =
                    voice.subject.automaton().is_some_and(|n| n.plain_part().initial.len() > 1);
                let picks = [("Eve", hers), ("Adam", his)].into_iter().filter(|_| has_choice);
                let picks = picks.filter_map(|(who, state)| {
                    Some(format!("{who} starts in {}.", voice.state((*state)?)))
                });
                match self.contest() {
                    Contest::Energy(_) => format!(
                        "The token is at {}.",
                        voice.state(self.outline.argument.node(row.node).eve)
                    ),
                    _ => picks.collect::<Vec<_>>().join(" "),
                }
            }
            Arrival::Transitions { hers, his, restarts } => {
                let his = his.map(|his| match (self.contest(), restarts) {
                    (Contest::Joker, false) => format!(", and Adam {}", self.transition(his)),
                    (Contest::Joker, true) => {
                        format!(", and Adam with a joker {}", self.transition(his))
                    }
                    _ => format!(", and a run branches off by {}", self.transition(his)),
                });
                format!("Eve takes {}{}.", self.transition(*hers), his.unwrap_or_default())
            }
            Arrival::Edge(from, edge) => {
                let SubjectRef::Arena(arena) = voice.subject.borrowed() else {
                    return String::new();
                };
                let path = voice.path([voice.state(*from), voice.state(edge.to)]);
                format!(
                    "{} takes {path} ({}).",
                    arena.owner(*from),
                    edge.label(voice.subject.unit())
                )
            }
            Arrival::Output { output: None, .. } => "Eve outputs any number.".into(),
            Arrival::Output { output: Some(output), dropped } => {
                let loses = (!dropped.is_empty())
                    .then(|| format!(" and loses {}", self.runs_to(dropped.iter().copied())));
                format!("Eve outputs {}{}.", voice.weight(*output), loses.unwrap_or_default())
            }
        }
    }

    /// Adam's move in a row; empty if he makes none of his own.
    pub fn action(self, row: &TreeLine) -> String {
        match self.outline.action(row) {
            Some(AdamsMove::Letter(letter)) => format!("Adam plays {}.", self.voice.letter(letter)),
            Some(AdamsMove::Stop) => "Adam stops.".into(),
            _ => String::new(),
        }
    }

    pub fn moves(self, row: &TreeLine) -> String {
        let mark = row.mark.map(|mark| format!("[{mark}]")).unwrap_or_default();
        let parts = [self.arrival(row), mark, self.action(row)];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// The same for a narrow place.
    pub fn brief(self, row: &TreeLine) -> String {
        let (voice, mut parts, mut his) = (self.voice, Vec::new(), Vec::new());
        match &row.tally.arrival {
            Arrival::Start(..) | Arrival::Edge(..) => {
                parts.push(self.arrival(row).strip_suffix('.').unwrap_or_default().to_owned());
            }
            Arrival::Transitions { hers, his: reply, restarts } => {
                parts.push(format!("Eve: {}", self.transition(*hers)));
                let how = match (self.contest(), restarts) {
                    (_, false) => "",
                    (Contest::Joker, true) => "joker ",
                    _ => "new run ",
                };
                his.extend(reply.map(|reply| format!("{how}{}", self.transition(reply))));
            }
            Arrival::Output { output, .. } => {
                parts.push(output.map_or("Eve: any output".into(), |output| {
                    format!("Eve: output {}", voice.weight(output))
                }));
            }
        }
        match self.outline.action(row) {
            Some(AdamsMove::Letter(letter)) => his.push(voice.letter(letter).into()),
            Some(AdamsMove::Stop) => his.push("stop".into()),
            _ => {}
        }
        parts.extend((!his.is_empty()).then(|| format!("Adam: {}", his.join(", then "))));
        parts.retain(|part| !part.is_empty());
        parts.join(", ") + &row.mark.map(|mark| format!(" [{mark}]")).unwrap_or_default()
    }

    fn mark_of(self, row: usize) -> String {
        format!("[{}]", self.outline.rows[row].mark.unwrap_or(0))
    }

    /// How a row ends, in a word or two.
    pub fn tag(self, row: &TreeLine) -> String {
        match row.end {
            Some(End::Won) => "Adam wins".into(),
            Some(End::Loops(at)) => format!("back to {}", self.mark_of(at)),
            Some(End::Joins(at)) => format!("as at {}", self.mark_of(at)),
            Some(End::Cut) => "cut here".into(),
            None => String::new(),
        }
    }

    /// Only a real choice forks the tree; a forced line stays in its column.
    pub fn indents(self) -> Vec<Indent> {
        let drawn = self.voice.arrows == Arrows::Drawn;
        let (fork, last, stem) =
            if drawn { ("├─ ", "╰─ ", "│  ") } else { ("+- ", "`- ", "|  ") };
        let (rows, family) =
            (&self.outline.rows, |row: &TreeLine| row.parent.map_or(0, |parent| parent + 1));
        let mut children = vec![(0, 0); rows.len() + 1];
        rows.iter()
            .enumerate()
            .for_each(|(at, row)| children[family(row)] = (children[family(row)].0 + 1, at));
        let mut indents: Vec<Indent> = Vec::new();
        for (at, row) in rows.iter().enumerate() {
            let (lead, under) = match children[family(row)] {
                (1, _) => ("", ""),
                (_, youngest) if youngest == at => (last, "   "),
                _ => (fork, stem),
            };
            let above = row.parent.map_or("", |parent| &indents[parent].under);
            indents
                .push(Indent { lead: format!("{above}{lead}"), under: format!("{above}{under}") });
        }
        indents
    }
}
