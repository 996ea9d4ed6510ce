//! Online problems as min-plus automata.
//!
//! A state is what an algorithm holds, a letter is a request, and a transition is one way to serve
//! it. A word's value is then the cost of someone who knew all requests in advance.

use std::ops::RangeInclusive;

use super::error::GenerateError;
use crate::automaton::{Automaton, AutomatonBuilder, LimitError, Semiring, Weight};

const PRICES: RangeInclusive<u32> = 1..=1_000_000_000;
/// Pages, points and items are named by a letter each.
const NAMED: RangeInclusive<u32> = 1..=26;

/// A classic online problem, with its parameters.
///
/// ```
/// use maxplay::{Budget, competitive_ratio, lab::Problem};
///
/// let paging = Problem::Paging { slots: 3, pages: 4 }.build()?;
/// assert_eq!(competitive_ratio(&paging, &Budget::default())?.least.to_string(), "3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// Rent skis for 1 on each day of snow, or buy them.
    SkiRental {
        /// What buying costs.
        price: u32,
    },
    /// A miss costs 1, and evicts a page. The cache starts with the first pages.
    Paging {
        /// How many pages the cache holds.
        slots: u32,
        /// How many pages there are.
        pages: u32,
    },
    /// A server must move to each requested point, and pays the distance.
    Servers {
        /// How many there are. They start on the first points.
        servers: u32,
        /// How many points lie on the line, each 1 from the next.
        points: u32,
    },
    /// A file is on one of two nodes. A request from the other costs 1; then the file may move.
    Migration {
        /// What a move costs.
        size: u32,
    },
    /// An access costs the item's position; then the item may move forward for free.
    ListUpdate {
        /// The length of the list.
        items: u32,
    },
}

impl Problem {
    /// Whether its parameters are in range.
    pub(super) fn check(self) -> Result<(), GenerateError> {
        match self {
            Self::SkiRental { price } => GenerateError::check("the price", price, PRICES),
            Self::Paging { slots, pages } => {
                check_subsets(("the number of slots", slots), ("the number of pages", pages))
            }
            Self::Servers { servers, points } => {
                check_subsets(("the number of servers", servers), ("the number of points", points))
            }
            Self::Migration { size } => {
                GenerateError::check("the size", size, 1..=PRICES.end() - 1)
            }
            Self::ListUpdate { items } => GenerateError::check("the number of items", items, 1..=8),
        }
    }

    /// The problem as an automaton in which every state accepts.
    pub fn build(self) -> Result<Automaton, GenerateError> {
        self.check()?;
        let mut builder = AutomatonBuilder::new(Semiring::MinPlus);
        match self {
            Self::SkiRental { price } => ski_rental(&mut builder, price.into()),
            Self::Paging { slots, pages } => {
                let about = format!(
                    "A cache holds {slots} of the pages {}, and a state lists them. A request for another page costs 1, \
                    and Eve picks the page to evict without knowing what Adam will ask for next.",
                    span(pages)
                );
                builder.describe(&format!("Paging, {slots} of {pages}"), &about);
                subsets(&mut builder, slots, pages, |_| 1);
            }
            Self::Servers { servers, points } => {
                let about = format!(
                    "The points {} lie on a line, each 1 from the next, and a state lists the {servers} with a server. \
                    Adam asks for a point. If it has no server, Eve moves one there and pays the distance.",
                    span(points)
                );
                builder.describe(&format!("Servers, {servers} on {points}"), &about);
                subsets(&mut builder, servers, points, Weight::from);
            }
            Self::Migration { size } => migration(&mut builder, size.into()),
            Self::ListUpdate { items } => list_update(&mut builder, items),
        }
        Ok(builder.build()?)
    }

    /// Steps the first parameter (0) or the second (1), as far as the result is quick to solve.
    /// A problem with one parameter steps that one.
    pub(crate) fn turned(self, which: usize, by: i32) -> Self {
        let step =
            |value: u32, least: u32, most: u32| value.saturating_add_signed(by).clamp(least, most);
        // There is always one more to choose from than is held, or nothing would cost anything.
        let pair = |held: u32, all: u32| match which {
            0 => (step(held, 1, 4), all.max(step(held, 1, 4) + 1)),
            _ => (held.min(step(all, 2, 6) - 1), step(all, 2, 6)),
        };
        match self {
            Self::SkiRental { price } => Self::SkiRental { price: step(price, 1, 99) },
            Self::Paging { slots, pages } => {
                let (slots, pages) = pair(slots, pages);
                Self::Paging { slots, pages }
            }
            Self::Servers { servers, points } => {
                let (servers, points) = pair(servers, points);
                Self::Servers { servers, points }
            }
            Self::Migration { size } => Self::Migration { size: step(size, 1, 99) },
            Self::ListUpdate { items } => Self::ListUpdate { items: step(items, 2, 4) },
        }
    }
}

pub(super) fn letter(index: u32) -> char {
    char::from(b'a' + index as u8)
}

fn span(count: u32) -> String {
    match count {
        1 => "a".into(),
        2 => "a and b".into(),
        _ => format!("a to {}", letter(count - 1)),
    }
}

fn ski_rental(builder: &mut AutomatonBuilder, price: Weight) {
    let about = format!(
        "Each day brings snow (s) or rain (r). On a snow day Eve rents skis for 1, or buys them for {price}. \
        She is compared with someone who knew the weather."
    );
    builder.describe(&format!("Ski rental, price {price}"), &about);
    builder.initial("rent").accepting("rent").accepting("own");
    builder.transition("rent", "s", 1, "rent").transition("rent", "r", 0, "rent");
    builder.transition("rent", "s", price, "own");
    builder.transition("own", "s", 0, "own").transition("own", "r", 0, "own");
}

fn check_subsets(
    (held_name, held): (&'static str, u32),
    (all_name, all): (&'static str, u32),
) -> Result<(), GenerateError> {
    GenerateError::check(all_name, all, NAMED)?;
    GenerateError::check(held_name, held, 1..=all)?;
    let held = u64::from(held);
    let all = u64::from(all);
    let states = (0..held).fold(1, |ways, taken| ways * (all - taken) / (taken + 1));
    let transitions = usize::try_from(states * held * (all - held + 1)).unwrap_or(usize::MAX);
    Ok(LimitError::check_transitions(transitions)?)
}

/// A state is a set of places. A request outside it replaces a member, at a cost by their distance.
fn subsets(builder: &mut AutomatonBuilder, held: u32, all: u32, cost: fn(u32) -> Weight) {
    let members = |set: u32| (0..all).filter(move |place| set >> place & 1 == 1);
    let name = |set: u32| members(set).map(letter).collect::<String>();
    let mut sets: Vec<u32> = (0..1u32 << all).filter(|set| set.count_ones() == held).collect();
    sets.sort_by_cached_key(|&set| name(set));
    for &set in &sets {
        builder.accepting(&name(set));
    }
    builder.initial(&name(sets[0]));

    for set in sets {
        let from = name(set);
        for asked in 0..all {
            let request = letter(asked).to_string();
            if set >> asked & 1 == 1 {
                builder.transition(&from, &request, 0, &from);
                continue;
            }
            for left in members(set) {
                let to = name(set & !(1 << left) | 1 << asked);
                builder.transition(&from, &request, cost(left.abs_diff(asked)), &to);
            }
        }
    }
}

fn migration(builder: &mut AutomatonBuilder, size: Weight) {
    let about = format!(
        "A file is on node A or B, and Adam asks for it from one of them (a or b). A request from the other node costs 1. \
        After serving a request, Eve may move the file for {size}."
    );
    builder.describe(&format!("Migration, size {size}"), &about).initial("A");
    for (here, there) in [("A", "B"), ("B", "A")] {
        builder.accepting(here);
        for request in ["a", "b"] {
            let serving = Weight::from(!here.eq_ignore_ascii_case(request));
            builder.transition(here, request, serving, here);
            builder.transition(here, request, serving + size, there);
        }
    }
}

fn list_update(builder: &mut AutomatonBuilder, items: u32) {
    let about = format!(
        "A state is an order of the items {}. Adam asks for an item, which costs its position, counted from 1. \
        Eve may then move that item forward as far as she likes, for free.",
        span(items)
    );
    builder.describe(&format!("List update, n = {items}"), &about);
    let inserted =
        |order: &str, at: usize, item: char| format!("{}{item}{}", &order[..at], &order[at..]);
    let mut orders = vec![String::new()];
    for item in (0..items).map(letter) {
        let longer = |order: &String| -> Vec<_> {
            (0..=order.len()).map(|at| inserted(order, at, item)).collect()
        };
        orders = orders.iter().flat_map(longer).collect();
    }
    orders.sort_unstable();
    for order in &orders {
        builder.accepting(order);
    }
    builder.initial(&orders[0]);
    for order in &orders {
        for (position, item) in order.char_indices() {
            let others = order.replace(item, "");
            let cost = position as Weight + 1;
            for at in 0..=position {
                builder.transition(order, &item.to_string(), cost, &inserted(&others, at, item));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turning_stays_among_small_problems_with_short_texts() {
        for mut problem in [
            Problem::SkiRental { price: 4 },
            Problem::Paging { slots: 2, pages: 3 },
            Problem::Servers { servers: 2, points: 3 },
            Problem::Migration { size: 2 },
            Problem::ListUpdate { items: 2 },
        ] {
            for (which, by) in [(0, 1), (0, 200), (1, 200), (1, -200), (0, -200), (1, 1)] {
                problem = problem.turned(which, by);
                let automaton = problem.build().unwrap();
                assert!(!automaton.is_deterministic() || automaton.name().contains(", 1 o"));
                assert!(automaton.states().len() <= 24, "{problem:?}");
                assert!(automaton.name().len() <= 22 && automaton.description().len() <= 230);
            }
        }
    }
}
