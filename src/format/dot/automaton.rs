//! The automaton that a drawing shows.

use super::DotDrawing;
use super::dialect::Dialect;
use super::doubts::{self, Doubts};
use super::ends::WeightedNode;
use super::graph::Link;
use super::labels::{self, Reading};
use super::letters::Spellings;
use super::roles::{self, NodeRole};
use crate::automaton::{Automaton, StateId, Weight};
use crate::format::draft::Draft;
use crate::format::number::{Decimal, Scale};
use crate::format::{FormatError, Hints, Loaded};

/// One transition of an edge.
pub struct Drawn<'a> {
    pub link: &'a Link<'a>,
    /// The position of its letter among the spellings.
    pub spelling: usize,
    pub weight: Decimal,
}

impl DotDrawing<'_> {
    pub(super) fn automaton(&self, hints: &Hints) -> Result<Loaded<Automaton>, FormatError> {
        let (dialect, semiring) = self.dialect()?;
        let names = self.state_names(matches!(dialect, Dialect::Plain | Dialect::Own))?;
        let mut doubts = Doubts::new(self.graph.text);
        if matches!(dialect, Dialect::Plain) && semiring.is_none() {
            self.check_for_stack(&mut doubts)?;
        }
        let ends = self.ends(&dialect, hints, &names, &mut doubts)?;
        let mut spellings = Spellings::default();
        let transitions = self.transitions(&dialect, hints, &mut spellings, &mut doubts)?;
        let letters = self.letters(&dialect, hints, spellings, &transitions, &mut doubts)?;

        let of_ends = ends.initial.iter().chain(&ends.accepting).map(|end| end.weight);
        let mut scale = Scale::default();
        let mut is_weighted = false;
        for weight in of_ends.chain(transitions.iter().map(|drawn| drawn.weight)) {
            scale.include(weight);
            is_weighted |= weight != Decimal::default();
        }
        let mut notices = doubts.warnings;
        if semiring.is_none() && is_weighted {
            notices.push(FormatError::new("the weights are read as max-plus gains; to say so, or that they are costs, put semiring=MaxPlus or semiring=MinPlus in the graph"));
        } else if matches!(dialect, Dialect::Gtn) && self.graph.attributes.get("semiring").is_none()
        {
            notices.push(FormatError::new("this is read as gtn's drawing: thick states are initial, and weights are max-plus; for costs, put semiring=MinPlus in the graph"));
        } else if matches!(dialect, Dialect::Pyfoma) && scale.needed == 2 {
            notices.push(FormatError::new(
                "pyfoma draws weights to two decimal places; its `save_att` writes them in full",
            ));
        }
        notices.extend(self.ignored(is_weighted).warnings);
        let alphabet: Vec<String> = match (&dialect, self.graph.attributes.get("alphabet")) {
            (Dialect::Vcsn(context), _) => context.alphabet.clone(),
            (_, Some(listed)) if semiring.is_some() => self.exact(listed)?,
            _ => Vec::new(),
        };

        let mut states = vec![StateId::default(); self.roles.len()];
        for (at, node) in self.states().enumerate() {
            states[node] = StateId::new(at);
        }
        Draft::rounding(scale, |places| {
            let mut draft = Draft::new(self.graph.text, semiring.unwrap_or_default(), places);
            draft.notices.clone_from(&notices);
            draft.kept_epsilon = hints.keeps_epsilon.then(|| letters.epsilon.clone());
            for node in self.states() {
                draft.place_state(self.graph.nodes[node].place);
            }

            let counted = |weight: Decimal| weight.rounded(places) as Weight;
            let weighted = |ends: &[WeightedNode]| {
                ends.iter().map(|end| (states[end.node], counted(end.weight))).collect()
            };
            let builder = &mut draft.builder;
            builder.describe(&self.shown("label"), &self.shown("tooltip"));
            builder.states = names.clone();
            builder.initial_weights = weighted(&ends.initial);
            builder.final_weights = weighted(&ends.accepting);
            for name in alphabet.iter().filter(|name| !name.is_empty()) {
                builder.letter(name);
            }
            let mut ids = Vec::new();
            for name in &letters.names {
                match name {
                    Some(name) => ids.push(Some(builder.letter(name))),
                    None => ids.push(None),
                }
            }
            for &Drawn { link, spelling, weight } in &transitions {
                let ends = (states[link.from], states[link.to]);
                draft.transition(ends, ids[spelling], counted(weight), link.place)?;
            }
            Ok(draft)
        })
    }

    fn transitions<'a>(
        &'a self,
        dialect: &Dialect,
        hints: &Hints,
        spellings: &mut Spellings<'a>,
        doubts: &mut Doubts<'_>,
    ) -> Result<Vec<Drawn<'a>>, FormatError> {
        let joins_states = |link: &&Link<'_>| {
            self.roles[link.from] == NodeRole::State && self.roles[link.to] == NodeRole::State
        };
        let states_semiring = self.graph.attributes.get("semiring").is_some();
        let mut transitions = Vec::new();
        for link in self.links().filter(joins_states) {
            let place = link.attributes.get("label").map_or(link.place, |label| label.place);
            let fault = |message: String| self.graph.error(place, message);
            let caption = roles::caption(link);
            let exact = link.attributes.get("reads");
            let readings = match exact {
                Some(exact) => exact_readings(self.exact(exact)?),
                None => readings(dialect, hints, link, &caption),
            };
            let readings = readings.map_err(fault)?;
            if exact.is_some() && !doubts::shows_weights(&caption, &readings) {
                doubts.raise("edited", place, || "this label differs from the edge's attribute reads, which counts; delete that, and the label counts".into());
            } else if exact.is_none() && matches!(dialect, Dialect::Plain) {
                doubts.about_numbers(place, &caption, &readings, states_semiring);
            }
            for Reading { letter, weight } in readings {
                let spelling = spellings.position(letter, exact.is_some(), place);
                transitions.push(Drawn { link, spelling, weight });
            }
            if transitions.len() > self.graph.most_elements() {
                return Err(fault(
                    "this drawing has too many transitions; RON and AT&T text can hold more".into(),
                ));
            }
        }
        Ok(transitions)
    }
}

/// From the letters and weights of the attribute `reads`.
fn exact_readings(pairs: Vec<(String, String)>) -> Result<Vec<Reading>, String> {
    let read = |(letter, weight): (String, String)| {
        Ok(Reading { letter, weight: Decimal::weight(&weight)? })
    };
    pairs.into_iter().map(read).collect()
}

fn readings(
    dialect: &Dialect,
    hints: &Hints,
    link: &Link<'_>,
    caption: &str,
) -> Result<Vec<Reading>, String> {
    let is_blank = caption.trim().is_empty();
    match dialect {
        Dialect::Pyfoma if !caption.is_empty() => labels::drawn_by_pyfoma(caption),
        _ if is_blank && hints.names_epsilon("") => {
            Ok(vec![Reading { letter: String::new(), weight: Decimal::default() }])
        }
        _ if is_blank => Err("this edge has no label; give it a letter, or ε for none, or pass --epsilon '' to read all such edges as epsilon".into()),
        Dialect::Vcsn(context) => {
            context.label(&labels::unescape(link.attributes.text("label"), false))
        }
        Dialect::OpenFst | Dialect::Pyfoma => labels::arcs(caption, "fstproject"),
        Dialect::Gtn => labels::arcs(caption, "gtn.project_input"),
        Dialect::Own | Dialect::Plain => labels::plain(caption, dialect),
    }
}
