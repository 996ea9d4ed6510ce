//! TikZ output: a picture to paste into a paper. Names appear only inside labels, escaped.

pub(crate) mod escape;

use std::collections::BTreeSet;
use std::fmt::Write;

use self::escape::escape;
use super::Highlights;
use crate::automaton::StateId;
use crate::energy::Player;
use crate::games::{Arrow, StateShape, Subject};
use crate::placement::{self, Graph, Slot};

/// Beyond these, annealing is slow and helps little.
const MOST_STATES: usize = 20;
const MOST_LINKS: usize = 60;
/// TeX has no length above 5.7 metres.
const MOST_IN_A_LINE: usize = 150;

/// Each state's slot: as in the explorer's diagram, or else a column for each distance from the start.
fn slots(subject: &Subject, links: &BTreeSet<(StateId, StateId)>) -> Vec<Slot> {
    let depths = subject.depths();
    let mut order: Vec<_> = subject.states().collect();
    order.sort_by_key(|state| depths[state.index()]);
    let mut ranks = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, state)| ranks[state.index()] = rank);
    let layers = || order.chunk_by(|a, b| depths[a.index()] == depths[b.index()]);

    let by_rank: Vec<Slot> = if order.len() <= MOST_STATES && links.len() <= MOST_LINKS {
        let ranked = links.iter().map(|&(from, to)| {
            (ranks[from.index()], ranks[to.index()], links.contains(&(to, from)))
        });
        let graph = Graph {
            initial: order.iter().map(|state| subject.initial().contains(state)).collect(),
            links: ranked.filter(|&(from, to, both)| !both || from < to).collect(),
        };
        graph.place_on_page()
    } else if layers().count() <= MOST_IN_A_LINE
        && layers().all(|layer| layer.len() <= MOST_IN_A_LINE)
    {
        let heights = layers().map(|layer| layer.len() as i32).zip(0..);
        heights
            .flat_map(|(height, column)| (0..height).map(move |row| (column, 2 * row + 1 - height)))
            .collect()
    } else {
        let side = order.len().isqrt() as i32;
        (0..order.len() as i32).map(|rank| (rank / side, rank % side * 2)).collect()
    };
    ranks.into_iter().map(|rank| by_rank[rank]).collect()
}

/// The sides of a state, for its loop and its arrows in and out.
struct Sides {
    /// Left, right, above and below, each with how much is in the way.
    crowding: [u32; 4],
}

impl Sides {
    const NAMES: [&str; 4] = ["left", "right", "above", "below"];

    fn note_edge(&mut self, from: Slot, to: Slot) {
        let (across, down) = (to.0 - from.0, to.1 - from.1);
        if across != 0 {
            self.crowding[usize::from(across > 0)] += if down == 0 { 4 } else { 1 };
        }
        if down != 0 {
            self.crowding[2 + usize::from(down > 0)] += if across == 0 { 4 } else { 1 };
        }
    }

    /// The freest side, and of those the first in `liking`.
    fn take(&mut self, liking: [usize; 4]) -> &'static str {
        let side = liking.into_iter().min_by_key(|&side| self.crowding[side]).unwrap_or(0);
        self.crowding[side] += 100;
        Self::NAMES[side]
    }
}

/// Options for an edge and its label. Labels lie along slanted edges, and off the middle of
/// straight ones, where edges cross.
fn arrow_options(from: Slot, to: Slot, blocked: bool, returns: bool) -> (String, &'static str) {
    let (across, down) = (to.0 - from.0, to.1 - from.1);
    if across.abs() + down.abs() / 2 > 6 {
        // To bend it in proportion or to slope its label, TeX has to measure it, which overflows.
        let angle = f64::from(-14 * down).atan2(f64::from(32 * across)).to_degrees();
        let (leaving, entering) = (angle + 60.0, angle + 120.0);
        let curve = format!("[controls={{+({leaving:.0}:45mm) and +({entering:.0}:45mm)}}]");
        return (curve, "[auto=false, fill=white]");
    }
    let edge = match () {
        () if blocked => "[bend left=40]",
        () if returns => "[bend left=12]",
        () => "",
    };
    let label = match () {
        () if across == 0 || down == 0 => "",
        () if edge.is_empty() => "[auto=false, sloped, above, pos=0.3]",
        () if across > 0 => "[auto=false, sloped, above]",
        () => "[auto=false, sloped, below]",
    };
    (edge.into(), label)
}

fn state_options(subject: &Subject, state: StateId, sides: &mut Sides) -> String {
    let mut options = String::from("state");
    let [entering, leaving] = subject.end_labels(state);
    if subject.initial().binary_search(&state).is_ok() {
        let _ = write!(options, ", initial {}", sides.take([0, 2, 3, 1]));
        entering.inspect(|weight| _ = write!(options, ", initial text={{${weight}$}}"));
    }
    options.push_str(match subject.shape(state) {
        StateShape::Accepting => ", accepting",
        StateShape::Owned(Player::Eve) => ", rectangle",
        StateShape::Plain | StateShape::Owned(Player::Adam) => "",
    });
    if let Some(weight) = leaving {
        let side = sides.take([1, 3, 2, 0]);
        let _ = write!(options, ", accepting {side}, accepting text={{${weight}$}}");
    }
    if subject.is_useful(state) { options } else { options + ", gray" }
}

pub fn write(subject: &Subject, highlights: &Highlights) -> String {
    let mut out = String::from(
        "% Needs \\usepackage{tikz} and \\usetikzlibrary{automata}.\n\
         \\begin{tikzpicture}[->, >=stealth, auto, initial text={}, x=32mm, y=-28mm]\n",
    );
    let arrows: Vec<Arrow> = subject.states().flat_map(|state| subject.arrows(state)).collect();
    let links: BTreeSet<_> =
        arrows.iter().map(|a| (a.from, a.to)).filter(|(a, b)| a != b).collect();
    let slots = slots(subject, &links);
    let mut sides: Vec<_> = slots.iter().map(|_| Sides { crowding: [0; 4] }).collect();
    for (one, other) in
        links.iter().flat_map(|&(a, b)| [(a.index(), b.index()), (b.index(), a.index())])
    {
        sides[one].note_edge(slots[one], slots[other]);
    }
    for state in subject.states() {
        let (at, name) = (state.index(), escape(&subject.label(state)));
        let mut options = state_options(subject, state, &mut sides[at]);
        if let Some((who, colour)) = highlights.badge(state) {
            let side = sides[at].take([3, 2, 1, 0]);
            let _ = write!(
                options,
                ", draw={colour}, very thick, label={{[{colour}]{side}:{{{who}}}}}"
            );
        }
        let (column, row) = (slots[at].0, f64::from(slots[at].1) / 2.0);
        let _ = writeln!(out, "  \\node[{options}] (n{at}) at ({column}, {row}) {{{name}}};");
    }
    for Arrow { from, to, label } in arrows {
        let (start, end) = (slots[from.index()], slots[to.index()]);
        let blocked = match slots.len() {
            ..=MOST_IN_A_LINE => slots.iter().any(|&slot| placement::blocks(slot, start, end)),
            _ => (end.0 - start.0).abs() > 1 || (end.0 == start.0 && (end.1 - start.1).abs() > 2),
        };
        let (edge, along) = arrow_options(start, end, blocked, links.contains(&(to, from)));
        let edge = if from == to {
            format!("[loop {}]", sides[from.index()].take([2, 3, 1, 0]))
        } else {
            edge
        };
        let bold = if highlights.arrows.contains(&(from, to)) { "[ultra thick]" } else { "" };
        let (from, to, label) = (from.index(), to.index(), escape(&label));
        let _ =
            writeln!(out, "  \\path{bold} (n{from}) edge{edge} node{along} {{{label}}} (n{to});");
    }
    out + "\\end{tikzpicture}\n"
}
