//! TikZ output: a picture to paste into a paper. Names appear only inside labels, escaped.

mod arranging;
pub(crate) mod escape;
mod geometry;
pub(crate) mod labels;
pub(crate) mod math;

use std::collections::BTreeSet;
use std::fmt::Write;

use self::arranging::{ArrowCourse, COLLISION, arrange};
use self::geometry::{Circle, PagePoint};
use self::labels::{Label, Lettering};
use super::Highlights;
use crate::automaton::StateId;
use crate::energy::Player;
use crate::games::{StateShape, Subject};
use crate::placement::{self, Graph, Slot};

/// Beyond these, the searches for a good layout are slow and help little.
const MOST_STATES: usize = 20;
const MOST_LINKS: usize = 60;
/// TeX has no length above 5.7 metres.
const MOST_IN_A_LINE: usize = 150;
/// The millimetres between columns and between rows. Each is tried if the one before is too tight.
const SPACINGS: [(u32, u32); 5] = [(26, 22), (32, 28), (36, 38), (46, 42), (60, 52)];
const USUAL_SPACING: (u32, u32) = SPACINGS[1];
const BENDS: [i32; 9] = [0, 14, -14, 28, -28, 42, -42, 58, -58];

type Links = BTreeSet<(StateId, StateId)>;

/// What an arrow of the picture stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ArrowRole {
    Initial(StateId),
    Final(StateId),
    /// The names of the players who stand in a state.
    Badge(StateId),
    Transitions(StateId, StateId),
}

struct Picture<'a> {
    subject: &'a Subject,
    highlights: &'a Highlights,
    lettering: Lettering,
    links: Links,
    slots: Vec<Slot>,
    arrows: Vec<(ArrowRole, Label)>,
}

/// A picture's arrows as they are drawn at one spacing.
struct PageArrangement {
    spacing: (u32, u32),
    courses: Vec<ArrowCourse>,
    is_clean: bool,
}

pub fn write(subject: &Subject, highlights: &Highlights) -> String {
    let picture = Picture::new(subject, highlights, Lettering::Text);
    let arrangement = if picture.is_small() {
        let mut tries = SPACINGS[1..].iter().map(|&spacing| picture.arranged(spacing));
        tries.find(|tried| tried.is_clean).unwrap_or_else(|| picture.arranged(SPACINGS[3]))
    } else {
        picture.roughly_arranged()
    };
    let needs = "% Needs \\usepackage{tikz} and \\usetikzlibrary{automata}.\n";
    format!("{needs}{}", picture.tikz(&arrangement))
}

/// A picture with names and numbers as mathematics, if one fits into so many millimetres with
/// nothing overprinted.
pub(crate) fn fitting(
    subject: &Subject,
    highlights: &Highlights,
    (width, height): (f64, f64),
) -> Option<String> {
    if subject.len() > MOST_STATES {
        return None;
    }
    for lettering in [Lettering::Math, Lettering::SmallMath] {
        let picture = Picture::new(subject, highlights, lettering);
        if !picture.is_small() {
            return None;
        }
        for spacing in SPACINGS {
            let arrangement = picture.arranged(spacing);
            let size = picture.size(&arrangement);
            if size.x > width || size.y > height {
                break;
            }
            if arrangement.is_clean {
                return Some(picture.tikz(&arrangement));
            }
        }
    }
    None
}

/// Each state's slot: as in the explorer's diagram, or else a column for each distance from the start.
fn slots(subject: &Subject, links: &Links) -> Vec<Slot> {
    let depths = subject.depths();
    let mut order: Vec<_> = subject.states().collect();
    order.sort_by_key(|state| depths[state.index()]);
    let mut ranks = vec![0; order.len()];
    for (rank, state) in order.iter().enumerate() {
        ranks[state.index()] = rank;
    }
    let layers: Vec<_> = order.chunk_by(|a, b| depths[a.index()] == depths[b.index()]).collect();
    let tallest = layers.iter().map(|layer| layer.len()).max().unwrap_or(0);

    let mut by_rank: Vec<Slot> = Vec::new();
    if order.len() <= MOST_STATES && links.len() <= MOST_LINKS {
        let ranked = links.iter().map(|&(from, to)| {
            (ranks[from.index()], ranks[to.index()], links.contains(&(to, from)))
        });
        let graph = Graph {
            initial: order.iter().map(|state| subject.initial().contains(state)).collect(),
            links: ranked.filter(|&(from, to, both)| !both || from < to).collect(),
        };
        by_rank = graph.place_on_page();
    } else if layers.len() <= MOST_IN_A_LINE && tallest <= MOST_IN_A_LINE {
        for (layer, column) in layers.iter().zip(0..) {
            let height = layer.len() as i32;
            by_rank.extend((0..height).map(|row| (column, 2 * row + 1 - height)));
        }
    } else {
        let side = order.len().isqrt() as i32;
        by_rank.extend((0..order.len() as i32).map(|rank| (rank / side, rank % side * 2)));
    }
    ranks.into_iter().map(|rank| by_rank[rank]).collect()
}

fn bracketed(options: &str) -> String {
    if options.is_empty() { String::new() } else { format!("[{options}]") }
}

impl<'a> Picture<'a> {
    fn new(subject: &'a Subject, highlights: &'a Highlights, lettering: Lettering) -> Self {
        let mut links = Links::new();
        let mut arrows = Vec::new();
        for state in subject.states() {
            let [entering, leaving] = subject.end_labels(state);
            if subject.initial().binary_search(&state).is_ok() {
                arrows.push((ArrowRole::Initial(state), Label::number(entering, lettering)));
            }
            if leaving.is_some() {
                arrows.push((ArrowRole::Final(state), Label::number(leaving, lettering)));
            }
            if let Some((who, _)) = highlights.badge(state) {
                arrows.push((ArrowRole::Badge(state), Label::name(who, Lettering::Text)));
            }
            for (to, label) in Label::of_arrows(subject, state, lettering) {
                arrows.push((ArrowRole::Transitions(state, to), label));
                if to != state {
                    links.insert((state, to));
                }
            }
        }
        let slots = slots(subject, &links);
        Self { subject, highlights, lettering, links, slots, arrows }
    }

    fn is_small(&self) -> bool {
        self.slots.len() <= MOST_STATES && self.links.len() <= MOST_LINKS
    }

    fn circles(&self, (across, down): (u32, u32)) -> Vec<Circle> {
        let circle = |(state, &(column, half_rows)): (StateId, &Slot)| {
            let x = f64::from(column) * f64::from(across);
            let y = -f64::from(half_rows) * f64::from(down) / 2.0;
            let radius = Label::name(self.subject.name(state), self.lettering).radius();
            Circle { centre: PagePoint { x, y }, radius }
        };
        self.subject.states().zip(&self.slots).map(circle).collect()
    }

    fn courses(
        &self,
        circles: &[Circle],
        (role, label): &(ArrowRole, Label),
        bends: &[i32],
    ) -> Vec<ArrowCourse> {
        let stub =
            |state: StateId, sides| arranging::stub(circles, state.index(), sides, label.reach);
        match *role {
            ArrowRole::Initial(state) => stub(state, ["left", "above", "below", "right"]),
            ArrowRole::Final(state) => stub(state, ["right", "below", "above", "left"]),
            ArrowRole::Badge(state) => stub(state, ["below", "above", "right", "left"]),
            ArrowRole::Transitions(from, to) if from == to => {
                arranging::self_loop(circles, from.index(), label.reach)
            }
            ArrowRole::Transitions(from, to) => {
                arranging::link(circles, from.index(), to.index(), bends, label.reach)
            }
        }
    }

    fn arranged(&self, spacing: (u32, u32)) -> PageArrangement {
        let circles = self.circles(spacing);
        let courses = |arrow: &(ArrowRole, Label)| match arrow.0 {
            // Two arrows between the same states both bend to their left, and so stay apart.
            ArrowRole::Transitions(from, to) if self.links.contains(&(to, from)) => {
                self.courses(&circles, arrow, &BENDS[1..])
            }
            _ => self.courses(&circles, arrow, &BENDS),
        };
        let (courses, worst) =
            arrange(&circles, &self.arrows.iter().map(courses).collect::<Vec<_>>());
        let touch =
            |a: &Circle, b: &Circle| (a.centre - b.centre).length() < a.radius + b.radius + 5.0;
        let states_touch =
            (0..circles.len()).any(|at| circles[..at].iter().any(|b| touch(&circles[at], b)));
        PageArrangement { spacing, courses, is_clean: worst < COLLISION && !states_touch }
    }

    /// Bends an arrow only round a state or away from the arrow back, and ignores the labels.
    fn roughly_arranged(&self) -> PageArrangement {
        let circles = self.circles(USUAL_SPACING);
        let course = |arrow: &(ArrowRole, Label)| {
            let bend = match arrow.0 {
                ArrowRole::Transitions(from, to) if self.is_blocked(from, to) => 42,
                ArrowRole::Transitions(from, to) if self.links.contains(&(to, from)) => 14,
                _ => 0,
            };
            self.courses(&circles, arrow, &[bend]).swap_remove(0)
        };
        let courses = self.arrows.iter().map(course).collect();
        PageArrangement { spacing: USUAL_SPACING, courses, is_clean: false }
    }

    fn is_blocked(&self, from: StateId, to: StateId) -> bool {
        let start = self.slots[from.index()];
        let end = self.slots[to.index()];
        let across = (end.0 - start.0).abs();
        let down = (end.1 - start.1).abs();
        if self.slots.len() > MOST_IN_A_LINE {
            return across > 1 || (across == 0 && down > 2);
        }
        self.slots.iter().any(|&slot| placement::blocks(slot, start, end))
    }

    /// Its width and its height.
    fn size(&self, arrangement: &PageArrangement) -> PagePoint {
        let mut points = Vec::new();
        for circle in self.circles(arrangement.spacing) {
            let reach = PagePoint { x: circle.radius, y: circle.radius };
            points.extend([circle.centre - reach, circle.centre + reach]);
        }
        for ArrowCourse { points: line, label, .. } in &arrangement.courses {
            points.extend(line);
            points.extend([label.centre - label.reach, label.centre + label.reach]);
        }
        let extent = |along: fn(&PagePoint) -> f64| {
            let values = || points.iter().map(along);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        PagePoint { x: extent(|point| point.x), y: extent(|point| point.y) }
    }

    fn tikz(&self, arrangement: &PageArrangement) -> String {
        let mut state_options: Vec<_> =
            self.subject.states().map(|state| self.shape(state)).collect();
        let mut paths = String::new();
        for ((role, label), course) in self.arrows.iter().zip(&arrangement.courses) {
            let Label { tex, .. } = label;
            let side = &course.options;
            let _ = match *role {
                ArrowRole::Initial(state) if tex.is_empty() => {
                    write!(state_options[state.index()], ", initial {side}")
                }
                ArrowRole::Initial(state) => {
                    write!(state_options[state.index()], ", initial {side}, initial text={{{tex}}}")
                }
                ArrowRole::Final(state) => {
                    write!(
                        state_options[state.index()],
                        ", accepting {side}, accepting text={{{tex}}}"
                    )
                }
                ArrowRole::Badge(state) => {
                    let colour = self.highlights.badge(state).map_or("black", |(_, colour)| colour);
                    write!(
                        state_options[state.index()],
                        ", draw={colour}, very thick, label={{[{colour}]{side}:{{{tex}}}}}"
                    )
                }
                ArrowRole::Transitions(from, to) => {
                    let is_bold = self.highlights.arrows.contains(&(from, to));
                    writeln!(
                        paths,
                        "  \\path{} (n{}) edge{} node{} {{{tex}}} (n{});",
                        if is_bold { "[ultra thick]" } else { "" },
                        from.index(),
                        bracketed(&course.options),
                        bracketed(&course.label_options),
                        to.index(),
                    )
                }
            };
        }

        let (across, down) = arrangement.spacing;
        let font =
            if self.lettering == Lettering::SmallMath { ", font=\\footnotesize" } else { "" };
        let mut out = format!(
            "\\begin{{tikzpicture}}[->, >=stealth, auto, align=center, inner sep=2pt, initial text={{}}, x={across}mm, y=-{down}mm{font}]\n"
        );
        for (state, options) in self.subject.states().zip(state_options) {
            let at = state.index();
            let (column, half_rows) = self.slots[at];
            let row = f64::from(half_rows) / 2.0;
            let name = Label::name(self.subject.name(state), self.lettering).tex;
            let _ = writeln!(out, "  \\node[{options}] (n{at}) at ({column}, {row}) {{{name}}};");
        }
        out + &paths + "\\end{tikzpicture}\n"
    }

    fn shape(&self, state: StateId) -> String {
        let shape = match self.subject.shape(state) {
            StateShape::Accepting => ", accepting",
            StateShape::Owned(Player::Eve) => ", rectangle",
            StateShape::Plain | StateShape::Owned(Player::Adam) => "",
        };
        let colour = if self.subject.is_useful(state) { "" } else { ", gray" };
        format!("state{shape}{colour}")
    }
}
