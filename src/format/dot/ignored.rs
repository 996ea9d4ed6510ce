//! Warnings about what a drawing shows, or seems to say, that is not read.

use super::graph::Link;
use super::labels::Reading;
use super::{Drawing, labels, roles};
use crate::format::FormatError;
use crate::format::number::Decimal;

impl Drawing<'_> {
    /// The first of each kind.
    pub(super) fn ignored(&self, is_weighted: bool) -> impl Iterator<Item = FormatError> {
        let graph = &self.graph;
        let layout =
            self.links().find_map(|link| link.attributes.get("weight")).filter(|_| !is_weighted);
        let second = self.links().find_map(|link| roles::captions(link).nth(1));
        let mut hidden = graph.links.iter().filter(|link| roles::is_invisible(&link.attributes));
        let mut beside =
            self.states().filter_map(|node| graph.nodes[node].attributes.get("xlabel"));
        let warnings = [
            (
                layout,
                "this attribute is about layout, and is ignored; a weight goes in the label, as in a:2",
            ),
            (
                second,
                "this edge has another label, so this one is ignored; a weight goes in the label, as in a:2",
            ),
            (
                hidden.find_map(|link| roles::captions(link).next()),
                "this edge is invisible, so it is ignored",
            ),
            (
                beside.find(|label| Decimal::read(labels::shown(label).trim()).is_ok()),
                "this number is ignored; an initial or final weight goes on an arrow from or to a node with shape=point",
            ),
        ];
        warnings.into_iter().filter_map(|(value, message)| Some(graph.error(value?.place, message)))
    }
}

/// Whether a label that maxplay wrote still shows the weights of its attribute `reads`.
pub fn shows_weights(link: &Link<'_>, readings: &[Reading]) -> bool {
    let caption = roles::caption(link);
    let weight = |group: &str| Decimal::read(group.rsplit_once(':')?.1).ok();
    let shown: Vec<_> = caption.split(' ').filter_map(weight).collect();
    let is_read = |weight: Decimal| readings.iter().any(|reading| reading.weight == weight);
    readings.iter().all(|reading| shown.contains(&reading.weight))
        && weight(&caption).is_some_and(is_read)
}
