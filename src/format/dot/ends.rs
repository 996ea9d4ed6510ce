//! The initial and the accepting states of a drawing.

use super::dialect::Dialect;
use super::doubts::Doubts;
use super::graph::Link;
use super::named::Naming;
use super::roles::{self, NodeRole, START_WORDS};
use super::{DotDrawing, labels, vcsn};
use crate::automaton::Names;
use crate::format::number::{Decimal, is_decimal};
use crate::format::{FormatError, Hints};
use crate::text::quoted;

#[derive(Clone, Copy)]
pub struct WeightedNode {
    pub node: usize,
    pub weight: Decimal,
}

#[derive(Default)]
pub struct Ends {
    pub initial: Vec<WeightedNode>,
    pub accepting: Vec<WeightedNode>,
}

impl DotDrawing<'_> {
    /// The ends are what the user names, or else what the drawing marks or hints at.
    pub(super) fn ends(
        &self,
        dialect: &Dialect,
        hints: &Hints,
        names: &Names,
        doubts: &mut Doubts<'_>,
    ) -> Result<Ends, FormatError> {
        let mut ends = self.marked_ends(dialect, doubts)?;
        if !hints.accepting.is_empty() {
            let states = &hints.accepting;
            let naming = Naming { option: "--accepting", noun: "accepting states", states };
            self.take_named(&naming, names, &mut ends.accepting, doubts)?;
        }
        // A drawing that marks no end must not open as the empty language.
        if matches!(dialect, Dialect::Plain) && ends.accepting.is_empty() {
            let has_start = !ends.initial.is_empty() || !hints.initial.is_empty();
            return Err(self.none_accepts(names, has_start));
        }

        let may_have_no_start =
            matches!(dialect, Dialect::Own | Dialect::Vcsn(_)) || names.len() == 0;
        if !hints.initial.is_empty() {
            let naming = Naming { option: "--initial", noun: "start", states: &hints.initial };
            self.take_named(&naming, names, &mut ends.initial, doubts)?;
        } else if ends.initial.is_empty() && !may_have_no_start {
            let (node, why) = self.hinted_start().ok_or_else(|| self.no_start(names))?;
            doubts.raise("start", self.graph.nodes[node].place, || {
                format!("no arrow marks the start, so it is read as this state, the only one that is {why}; --initial names another")
            });
            ends.initial.push(WeightedNode { node, weight: Decimal::default() });
        }
        Ok(ends)
    }
    fn marked_ends(&self, dialect: &Dialect, doubts: &mut Doubts<'_>) -> Result<Ends, FormatError> {
        let graph = &self.graph;
        let mut ends = Ends::default();
        let mut has_exit = vec![false; graph.nodes.len()];
        for link in self.links() {
            if ["back", "both"].contains(&link.attributes.text("dir")) {
                let place = link.attributes.get("label").map_or(link.place, |label| label.place);
                return Err(graph.error(place, "an edge that is drawn backward could be read either way; write it in the direction that it is taken"));
            }
            let (list, state, anchor) = match (self.roles[link.from], self.roles[link.to]) {
                (NodeRole::Start, NodeRole::State) => (&mut ends.initial, link.to, link.from),
                (NodeRole::State, NodeRole::End) => {
                    has_exit[link.from] = true;
                    (&mut ends.accepting, link.from, link.to)
                }
                (NodeRole::Start, NodeRole::End) => {
                    doubts.raise("loose", link.place, || {
                        "this edge touches no state, so it is ignored".into()
                    });
                    continue;
                }
                _ => continue,
            };
            let weight = arrow_weight(dialect, link, anchor == link.from)
                .map_err(|message| graph.error(link.place, message))?;
            if let Some(weight) = weight {
                list.push(WeightedNode { node: state, weight });
            }
            if matches!(dialect, Dialect::Plain) {
                self.doubt_anchor(anchor, link, doubts);
            }
        }
        for node in self.states() {
            let attributes = &graph.nodes[node].attributes;
            let is_final = roles::is_accepting(attributes) && !has_exit[node];
            let weight = self.weight_in_name(dialect, node, is_final, doubts)?;
            if is_final {
                ends.accepting.push(WeightedNode { node, weight });
            }
            let is_initial = match dialect {
                Dialect::OpenFst | Dialect::Pyfoma => self.is_bold(node),
                Dialect::Gtn => attributes.text("penwidth").parse() == Ok(2.0),
                _ => false,
            };
            if is_initial {
                ends.initial.push(WeightedNode { node, weight: Decimal::default() });
            }
        }
        Ok(ends)
    }

    fn is_bold(&self, node: usize) -> bool {
        self.graph.nodes[node].attributes.text("style").contains("bold")
    }

    /// An anchor that shows some text may be a note, or a state.
    fn doubt_anchor(&self, anchor: usize, link: &Link<'_>, doubts: &mut Doubts<'_>) {
        let attributes = &self.graph.nodes[anchor].attributes;
        let text = roles::text_of(&self.graph, anchor);
        let shape = attributes.text("shape").to_ascii_lowercase();
        let is_unseen =
            roles::is_invisible(attributes) || shape == "point" || text.trim().is_empty();
        let has_outline = !["none", "plaintext", "plain"].contains(&shape.as_str());
        let may_be_state = has_outline && !roles::caption(link).trim().is_empty();
        if !is_unseen && (may_be_state || !(has_outline || roles::says_start(text.trim()))) {
            let marks = if anchor == link.from { "an initial" } else { "an accepting" };
            doubts.raise("anchor", link.place, || {
                format!("{} is read as no state, and this arrow as the mark of {marks} one; shape=point says so", quoted(&text))
            });
        }
    }

    /// The final weight in a name such as `q/3`.
    fn weight_in_name(
        &self,
        dialect: &Dialect,
        node: usize,
        is_final: bool,
        doubts: &mut Doubts<'_>,
    ) -> Result<Decimal, FormatError> {
        let graph = &self.graph;
        let attributes = &graph.nodes[node].attributes;
        let label = attributes.get("label");
        let place = label.map_or(graph.nodes[node].place, |label| label.place);
        let in_name = || labels::weight_after_name(&roles::text_of(graph, node));
        let weight = match dialect {
            Dialect::OpenFst => {
                attributes.text("label").rsplit_once('/').map(|(_, given)| Decimal::float(given))
            }
            Dialect::Pyfoma => in_name(),
            Dialect::Plain if attributes.get("name").is_none() && in_name().is_some() => {
                let counts = is_final && label.is_some_and(|label| label.text != "\\N");
                let meaning =
                    if counts { "this state's final weight" } else { "part of this state's name" };
                doubts.raise(meaning, place, || {
                    format!("the number after the slash is read as {meaning}")
                });
                if counts { in_name() } else { None }
            }
            _ => None,
        };
        weight.unwrap_or(Ok(Decimal::default())).map_err(|message| graph.error(place, message))
    }

    /// The one state that is called the start or is bold, and which of these it is.
    fn hinted_start(&self) -> Option<(usize, &'static str)> {
        let says_start = |text: &str| {
            let text = text.to_lowercase();
            let mut words = text.split(|c: char| !c.is_alphabetic());
            words.any(|word| START_WORDS.contains(&word.strip_suffix("state").unwrap_or(word)))
        };
        let is_called_so = |&node: &usize| {
            let beside = self.graph.nodes[node].attributes.text("xlabel");
            says_start(&roles::text_of(&self.graph, node)) || says_start(beside)
        };
        let called = Vec::from_iter(self.states().filter(is_called_so));
        let bold = Vec::from_iter(self.states().filter(|&node| self.is_bold(node)));
        match (&called[..], &bold[..]) {
            (&[node], bold) if bold.len() != 1 || bold == [node] => Some((node, "called so")),
            // Some draw their accepting states in bold.
            ([], &[node]) if !roles::is_accepting(&self.graph.nodes[node].attributes) => {
                Some((node, "bold"))
            }
            _ => None,
        }
    }
}

/// `None` if the weight is infinite, so that the arrow marks nothing.
fn arrow_weight(
    dialect: &Dialect,
    link: &Link<'_>,
    enters: bool,
) -> Result<Option<Decimal>, String> {
    let caption = roles::caption(link);
    let mut rest = caption.trim();
    let bracketed = match dialect {
        Dialect::Vcsn(context) => context.weight(&mut rest)?,
        _ => vcsn::weight(&mut rest)?,
    };
    match rest {
        _ if is_decimal(rest) => dialect.weight(rest).map(Some),
        _ if rest.is_empty() || (enters && roles::says_start(rest)) => Ok(bracketed),
        _ => Err(format!(
            "an arrow into or out of the drawing may have a weight, but not the label {}",
            quoted(rest)
        )),
    }
}
