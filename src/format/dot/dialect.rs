//! Tells which program drew an automaton, since each has its own marks and labels.

use super::graph::Node;
use super::roles::NodeRole;
use super::{DotDrawing, labels, vcsn};
use crate::automaton::Semiring;
use crate::format::FormatError;
use crate::format::detect::unread;
use crate::format::number::Decimal;

pub enum Dialect {
    Plain,
    /// Every label has a weight, and any other character may be part of a letter.
    Own,
    Vcsn(vcsn::VcsnContext),
    /// The bold state is initial, and a final weight follows a state's name.
    OpenFst,
    /// As `OpenFst`, but with several arcs on an edge, and only `ϵ` for epsilon.
    Pyfoma,
    /// As `OpenFst`, but thick states are initial, weights are max-plus, and 0 is a letter.
    Gtn,
}

impl Dialect {
    /// maxplay draws its weights exactly, while others may print floats.
    pub fn weight(&self, text: &str) -> Result<Decimal, String> {
        if matches!(self, Self::Own) { Decimal::weight(text) } else { Decimal::float(text) }
    }
}

impl DotDrawing<'_> {
    /// With the semiring, if the drawing tells it.
    pub(super) fn dialect(&self) -> Result<(Dialect, Option<Semiring>), FormatError> {
        let graph = &self.graph;
        if let Some(options) = graph.attributes.get("d2toptions") {
            return Err(graph.error(
                options.place,
                unread("this drawing is for dot2tex, and its labels are LaTeX"),
            ));
        } else if let Some(tool) = self.finite_state_tool() {
            return Err(FormatError::new(unread(tool)));
        } else if let Some(context) = graph.attributes.get("vcsn_context") {
            let read = vcsn::VcsnContext::read(&labels::unescape(&context.text, false));
            let read = read.map_err(|message| graph.error(context.place, message))?;
            return Ok((Dialect::Vcsn(read), Some(Semiring::MinPlus)));
        }
        let stated = graph.attributes.get("semiring").map(|value| {
            match value.text.to_lowercase().replace(['-', '_', ' '], "").as_str() {
                "maxplus" => Ok(Semiring::MaxPlus),
                "minplus" => Ok(Semiring::MinPlus),
                _ => Err(graph.error(value.place, "expected MaxPlus or MinPlus")),
            }
        });
        let stated = stated.transpose()?;
        let has_no_arrow = !self.roles.contains(&NodeRole::Start);
        let is_generated = graph.attributes.get("ranksep").is_some() && has_no_arrow;
        let is_pyfomas_start = |node: &Node<'_>| node.attributes.text("style") == "filled, bold";
        let is_gtns = |node: &Node<'_>| {
            node.attributes.get("penwidth").is_some() && node.attributes.get("style").is_none()
        };
        Ok(match graph.name.as_ref() {
            "FST" if is_generated && graph.nodes.iter().all(is_gtns) && !graph.nodes.is_empty() => {
                (Dialect::Gtn, stated.or(Some(Semiring::MaxPlus)))
            }
            "FST" if is_generated => (Dialect::OpenFst, stated.or(Some(Semiring::MinPlus))),
            "WFSA" | "WFST" if is_generated => {
                (Dialect::OpenFst, stated.or(Some(Semiring::MaxPlus)))
            }
            "FST" if has_no_arrow && graph.nodes.iter().any(is_pyfomas_start) => {
                (Dialect::Pyfoma, stated.or(Some(Semiring::MinPlus)))
            }
            _ if self.is_own => (Dialect::Own, stated),
            _ => (Dialect::Plain, stated),
        })
    }

    /// What to say of a drawing by HFST or foma, which has no start and ambiguous labels.
    fn finite_state_tool(&self) -> Option<&'static str> {
        let graph = &self.graph;
        let is_filled = |node: usize| {
            graph.nodes[node].attributes.text("style") == "filled"
                && graph.ids.get(node).parse::<u32>().is_ok()
        };
        if graph.text.starts_with("// This graph generated with hfst") {
            Some(
                "this is HFST's drawing, which rounds weights and marks no start; run `hfst-fst2txt` without `-f dot`",
            )
        } else {
            let is_fomas = graph.text.starts_with("digraph A {\nrankdir = LR;\n")
                && (0..graph.nodes.len()).all(is_filled);
            is_fomas.then_some("this is foma's drawing, which marks no start; use its `write att`")
        }
    }
}
