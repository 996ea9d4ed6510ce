//! Chooses how each arrow bends and where its label goes, so that nothing is overprinted.
//!
//! Every arrow has a list of courses, the plainest first. Each arrow in turn takes the course that
//! collides least with the states and with the other arrows, until none changes.

use super::geometry::{Circle, Curve, PageBox, PagePoint};

/// What overprinting costs. All faults of mere looks together stay below it.
pub const COLLISION: u32 = 10_000;
const PASSES: usize = 4;
/// TeX has to measure an arrow to bend it, which overflows beyond this length.
const LONGEST_BENT: f64 = 190.0;
/// The length of the arrow into an initial state, or out of an accepting one.
const STUB: f64 = 4.6;

/// One way to draw an arrow and its label.
#[derive(Clone, Debug)]
pub struct ArrowCourse {
    /// For TikZ: those of the edge, or the side of the state.
    pub options: String,
    pub label_options: String,
    pub points: Vec<PagePoint>,
    pub label: PageBox,
    /// The states at its ends.
    ends: [usize; 2],
    /// How far it is from the plainest course.
    oddness: u32,
}

/// The courses from one state to another. `reach` is that of the label.
pub fn link(
    states: &[Circle],
    from: usize,
    to: usize,
    bends: &[i32],
    reach: PagePoint,
) -> Vec<ArrowCourse> {
    let way = states[to].centre - states[from].centre;
    let mut courses = Vec::new();
    for &bend in bends {
        let leaving = way.degrees() + f64::from(bend);
        let entering = way.degrees() + 180.0 - f64::from(bend);
        let curve = Curve::between(states[from], leaving, states[to], entering, 1.0);
        let options = match bend {
            0 => String::new(),
            _ if way.length() > LONGEST_BENT => {
                format!("controls={{+({leaving:.0}:45mm) and +({entering:.0}:45mm)}}")
            }
            1.. => format!("bend left={bend}"),
            _ => format!("bend right={}", -bend),
        };

        for percent in [50u32, 38, 62, 26, 74] {
            let time = f64::from(percent) / 100.0;
            // A label belongs on the outside of a bend.
            for is_swapped in [bend < 0, bend >= 0] {
                let mut label_options = Vec::new();
                if percent != 50 {
                    label_options.push(format!("pos={time}"));
                }
                if is_swapped {
                    label_options.push("swap".into());
                }
                let side = curve.heading(time) + if is_swapped { -90.0 } else { 90.0 };
                let wrong_side =
                    if is_swapped == (bend < 0) { 0 } else { 3 + bend.unsigned_abs() / 3 };
                courses.push(ArrowCourse {
                    options: options.clone(),
                    label_options: label_options.join(", "),
                    points: curve.points(),
                    label: PageBox::beside(curve.at(time), side, reach),
                    ends: [from, to],
                    oddness: bend.unsigned_abs() / 2 + percent.abs_diff(50) / 3 + wrong_side,
                });
            }
        }
    }
    courses
}

/// The courses from a state to itself.
pub fn self_loop(states: &[Circle], state: usize, reach: PagePoint) -> Vec<ArrowCourse> {
    let course = |(degrees, oddness): (i32, u32)| {
        let direction = f64::from(degrees);
        let curve =
            Curve::between(states[state], direction + 15.0, states[state], direction - 15.0, 8.0);
        ArrowCourse {
            options: format!("out={}, in={}, loop", degrees + 15, degrees - 15),
            label_options: String::new(),
            points: curve.points(),
            label: PageBox::beside(curve.at(0.5), direction, reach),
            ends: [state, state],
            oddness,
        }
    };
    let directions = [(90, 0), (270, 1), (0, 2), (180, 3), (45, 8), (315, 8), (135, 8), (225, 8)];
    directions.into_iter().map(course).collect()
}

/// The courses of the short arrow into a state or out of it, on each of these sides.
pub fn stub(
    states: &[Circle],
    state: usize,
    sides: [&str; 4],
    reach: PagePoint,
) -> Vec<ArrowCourse> {
    let course = |(side, oddness): (&str, u32)| {
        let direction = match side {
            "right" => 0.0,
            "above" => 90.0,
            "left" => 180.0,
            _ => 270.0,
        };
        let start = states[state].border(direction);
        let end = start + PagePoint::polar(direction, STUB);
        ArrowCourse {
            options: side.into(),
            label_options: String::new(),
            points: Curve::straight(start, end).points(),
            label: PageBox::beside(end, direction, reach),
            ends: [state, state],
            oddness: 5 * oddness,
        }
    };
    sides.into_iter().zip(0..).map(course).collect()
}

impl ArrowCourse {
    fn cost_of_states(&self, states: &[Circle]) -> u32 {
        let mut cost = self.oddness;
        for (at, state) in states.iter().enumerate() {
            if !self.label.is_empty() && self.label.distance_to(state.centre) < state.radius {
                cost += COLLISION;
            }
            let is_crossed =
                |&point: &PagePoint| (point - state.centre).length() < state.radius + 1.5;
            if !self.ends.contains(&at) && self.points.iter().any(is_crossed) {
                cost += 3 * COLLISION;
            }
        }
        cost
    }

    /// What it costs that `other` runs through this label, or so near that the label could be its own.
    fn cost_of_label(&self, other: &Self) -> u32 {
        if self.label.is_empty() {
            return 0;
        }
        let distances = other.points.iter().map(|&point| self.label.distance_to(point));
        match distances.fold(f64::MAX, f64::min) {
            ..0.3 => COLLISION,
            0.3..1.5 => 25,
            _ => 0,
        }
    }

    fn cost_of_labels(&self, other: &Self) -> u32 {
        let overlap =
            !self.label.is_empty() && !other.label.is_empty() && self.label.overlaps(other.label);
        self.cost_of_label(other)
            + other.cost_of_label(self)
            + if overlap { 2 * COLLISION } else { 0 }
    }

    /// Arrows may cross, but they may not run along each other.
    fn cost_of_lines(&self, other: &Self) -> u32 {
        let is_near = |point: &&PagePoint| {
            other.points.iter().any(|&near| {
                let apart = near - **point;
                apart.x * apart.x + apart.y * apart.y < 1.7
            })
        };
        match self.points.iter().filter(is_near).count() as u32 {
            near @ 0..8 => 12 * near,
            _ => COLLISION,
        }
    }
}

/// One course for each arrow, and the cost of the worst of them.
pub fn arrange(states: &[Circle], arrows: &[Vec<ArrowCourse>]) -> (Vec<ArrowCourse>, u32) {
    let mut chosen: Vec<Option<usize>> = vec![None; arrows.len()];
    let mut costs = vec![0; arrows.len()];
    for _ in 0..PASSES {
        let before = chosen.clone();
        for (at, courses) in arrows.iter().enumerate() {
            let others: Vec<&ArrowCourse> = (0..arrows.len())
                .filter(|&other| other != at)
                .filter_map(|other| Some(&arrows[other][chosen[other]?]))
                .collect();
            let (best, cost) = best_course(states, courses, &others);
            chosen[at] = Some(best);
            costs[at] = cost;
        }
        if chosen == before {
            break;
        }
    }
    let courses =
        arrows.iter().zip(chosen).map(|(courses, best)| courses[best.unwrap_or(0)].clone());
    (courses.collect(), costs.into_iter().max().unwrap_or(0))
}

fn best_course(
    states: &[Circle],
    courses: &[ArrowCourse],
    others: &[&ArrowCourse],
) -> (usize, u32) {
    let mut best = (0, u32::MAX);
    let mut at = 0;
    for same_line in courses.chunk_by(|a, b| a.options == b.options) {
        let line_cost: u32 = others.iter().map(|other| same_line[0].cost_of_lines(other)).sum();
        for course in same_line {
            if line_cost + course.oddness < best.1 {
                let label_cost: u32 = others.iter().map(|other| course.cost_of_labels(other)).sum();
                let cost = line_cost + label_cost + course.cost_of_states(states);
                if cost < best.1 {
                    best = (at, cost);
                }
            }
            at += 1;
        }
    }
    best
}
