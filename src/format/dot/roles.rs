//! Tells the states of a drawing from the nodes that only anchor an arrow into or out of a state.

use std::borrow::Cow;

use super::graph::{Attributes, DotGraph, Link, Value};
use super::labels;
use crate::format::number::is_decimal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeRole {
    State,
    Start,
    End,
    /// A caption, or a marker with no arrow.
    Ornament,
}

pub fn is_invisible(attributes: &Attributes<'_>) -> bool {
    attributes.text("style").contains("invis")
}

pub fn has_double_shape(node: &Attributes<'_>) -> bool {
    node.text("shape").to_ascii_lowercase().starts_with("double")
}

/// As in Graphviz, `peripheries` overrides the number of rings that a shape has.
pub fn is_accepting(node: &Attributes<'_>) -> bool {
    match node.text("peripheries").parse::<u32>() {
        Ok(rings) => rings > 1,
        Err(_) => has_double_shape(node),
    }
}

/// All that is written along a link, the most prominent first.
pub fn captions<'a>(link: &'a Link<'_>) -> impl Iterator<Item = &'a Value<'a>> {
    let keys = ["label", "xlabel", "taillabel", "headlabel"].into_iter();
    keys.filter_map(|key| link.attributes.get(key)).filter(|label| !label.text.is_empty())
}

pub fn caption<'a>(link: &'a Link<'_>) -> Cow<'a, str> {
    captions(link).map(labels::shown).find(|text| !text.is_empty()).unwrap_or_default()
}

/// What a node shows.
pub fn text_of<'a>(graph: &'a DotGraph<'_>, node: usize) -> Cow<'a, str> {
    let label = graph.nodes[node].attributes.get("label").filter(|label| label.text != "\\N");
    label.map_or_else(|| graph.ids.get(node).into(), labels::shown)
}

pub const START_WORDS: [&str; 8] =
    ["start", "init", "initial", "begin", "inicio", "inicial", "début", "anfang"];

/// Whether a word says no more than "start here".
pub fn says_start(word: &str) -> bool {
    let word = word.trim_matches(|c: char| c == '_' || c.is_ascii_digit());
    let of_anchors = ["entry", "fake", "hidden", "null", "nowhere", "qi"];
    START_WORDS.iter().chain(&of_anchors).any(|known| word.eq_ignore_ascii_case(known))
}

/// Whether a word says no more than "the run may end here".
fn says_end(word: &str) -> bool {
    let word = word.trim_matches(|c: char| c == '_' || c.is_ascii_digit());
    let words =
        ["final", "fin", "finish", "end", "ende", "exit", "out", "stop", "accept", "accepting"];
    words.iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// What the visible links at a node have.
#[derive(Clone, Copy, Default)]
struct LinksAtNode {
    entering: bool,
    leaving: bool,
    labelled: bool,
    /// Labelled with more than a weight.
    lettered: bool,
}

pub fn of_nodes(graph: &DotGraph<'_>) -> Vec<NodeRole> {
    let mut links = vec![LinksAtNode::default(); graph.nodes.len()];
    for link in graph.links.iter().filter(|link| !is_invisible(&link.attributes)) {
        links[link.from].leaving = true;
        links[link.to].entering = true;
        let caption = caption(link);
        let bare = caption.trim().trim_matches(['<', '>', '⟨', '⟩']);
        let is_weight = is_decimal(bare);
        let is_blank = caption.trim().is_empty();
        // "start" speaks for an anchor at the arrow's tail. At its head it is a letter.
        for (end, is_mute) in [(link.from, is_blank || says_start(bare)), (link.to, is_blank)] {
            links[end].labelled |= !is_mute;
            links[end].lettered |= !is_weight && !is_mute;
        }
    }
    let role = |(node, links): (usize, LinksAtNode)| match (links.entering, links.leaving) {
        (false, true) if is_anchor(graph, node, links) => NodeRole::Start,
        (true, false) if is_anchor(graph, node, links) => NodeRole::End,
        (false, false) if is_anchor(graph, node, links) => NodeRole::Ornament,
        _ => NodeRole::State,
    };
    links.into_iter().enumerate().map(role).collect()
}

/// For a node that arrows only enter, only leave, or do not touch.
fn is_anchor(graph: &DotGraph<'_>, node: usize, links: LinksAtNode) -> bool {
    let attributes = &graph.nodes[node].attributes;
    if is_accepting(attributes) || attributes.get("name").is_some() {
        return false;
    }
    // To Vcsn, a name that starts with I or F makes an anchor. Others copy its I0 and F0.
    let is_vcsn = graph.attributes.get("vcsn_context").is_some();
    let after_mark = graph.ids.get(node).strip_prefix(if links.leaving { 'I' } else { 'F' });
    let is_named_anchor = after_mark.is_some_and(|rest| {
        is_vcsn || (!links.labelled && rest.bytes().all(|byte| byte.is_ascii_digit()))
    });
    if is_invisible(attributes) || (is_named_anchor && (links.leaving || links.entering)) {
        return true;
    }

    let label = text_of(graph, node);
    let is_blank_or_start = label.trim().is_empty() || says_start(&label);
    match attributes.text("shape").to_ascii_lowercase().as_str() {
        "point" => true,
        "none" | "plaintext" | "plain" => !links.labelled || (!links.lettered && is_blank_or_start),
        _ if links.labelled => false,
        _ if links.leaving => is_blank_or_start,
        _ => links.entering && says_end(&label),
    }
}
