//! The algorithms that textbooks give for the online problems, as deterministic automata.

use std::fmt;
use std::hash::Hash;
use std::str::FromStr;

use super::error::GenerateError;
use super::problems::{Problem, letter};
use crate::automaton::constructions::Numbering;
use crate::automaton::{Automaton, AutomatonBuilder, LimitError, MAX_STATES, Semiring, Weight};
use crate::text::quoted;

/// A classic online algorithm. It is read from, and shown as, the name that `gen --algorithm` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Textbook {
    /// Ski rental: buy on this day of snow, counted from 1.
    BuyOnDay(u32),
    /// Paging: evict the page that was used least recently.
    Lru,
    /// Paging: evict the page that was loaded first.
    Fifo,
    /// Paging: evict the page that was loaded last.
    Lifo,
    /// Servers: move the nearest one, and of two the one on the earlier point.
    Nearest,
    /// Migration: leave the file where it is.
    NeverMove,
    /// Migration: move the file to each request.
    AlwaysMove,
    /// List update: move the item to the front.
    MoveToFront,
    /// List update: swap the item with the one before it.
    Transpose,
}

const NAMES: [(&str, Textbook); 10] = [
    ("lru", Textbook::Lru),
    ("fifo", Textbook::Fifo),
    ("lifo", Textbook::Lifo),
    ("nearest", Textbook::Nearest),
    ("nearest-server", Textbook::Nearest),
    ("never-move", Textbook::NeverMove),
    ("always-move", Textbook::AlwaysMove),
    ("move-to-front", Textbook::MoveToFront),
    ("mtf", Textbook::MoveToFront),
    ("transpose", Textbook::Transpose),
];

impl Textbook {
    pub(crate) fn title(self) -> String {
        match self {
            Self::BuyOnDay(day) => format!("Buy on day {day}"),
            Self::Lru | Self::Fifo | Self::Lifo => self.to_string().to_uppercase(),
            Self::Nearest => "Nearest server".into(),
            Self::NeverMove => "Never move".into(),
            Self::AlwaysMove => "Always move".into(),
            Self::MoveToFront => "Move to front".into(),
            Self::Transpose => "Transpose".into(),
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::BuyOnDay(_) => "It counts the days of snow on which it has rented.",
            Self::Lru => {
                "It evicts the page that was used least recently, which a state lists last."
            }
            Self::Fifo => "It evicts the page that was loaded first, which a state lists last.",
            Self::Lifo => "It evicts the page that was loaded last, which a state lists last.",
            Self::Nearest => {
                "It moves the nearest server, and of two the one on the earlier point."
            }
            Self::NeverMove => "It leaves the file where it is.",
            Self::AlwaysMove => "It moves the file to the node that asked for it.",
            Self::MoveToFront => "It moves each item that is asked for to the front.",
            Self::Transpose => "It swaps each item that is asked for with the one before it.",
        }
    }
}

impl fmt::Display for Textbook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuyOnDay(day) => write!(f, "buy-on-day-{day}"),
            _ => f.pad(NAMES.iter().find(|named| named.1 == *self).map_or("", |named| named.0)),
        }
    }
}

impl FromStr for Textbook {
    type Err = GenerateError;

    /// Case and separators do not matter, and `buy-4` or `day-4` will do for `buy-on-day-4`.
    fn from_str(text: &str) -> Result<Self, GenerateError> {
        let bare = |name: &str| name.replace(['-', '_', ' ', ':', '='], "").to_lowercase();
        let wanted = bare(text);
        if let Some(&(_, algorithm)) = NAMES.iter().find(|(name, _)| bare(name) == wanted) {
            return Ok(algorithm);
        }
        let prefixes = ["buyonday", "buyday", "buy", "day"];
        match prefixes.iter().find_map(|prefix| wanted.strip_prefix(prefix)?.parse().ok()) {
            Some(day) => Ok(Self::BuyOnDay(day)),
            None => Err(GenerateError::NoAlgorithm(quoted(text))),
        }
    }
}

impl Problem {
    /// Its textbook algorithms. For ski rental they buy at once, on the best day, and late.
    pub fn algorithms(self) -> Vec<Textbook> {
        let mut all = match self {
            Self::SkiRental { price } => {
                let days = [1, price, price.saturating_mul(2)];
                days.into_iter().map(Textbook::BuyOnDay).collect()
            }
            Self::Paging { .. } => vec![Textbook::Lru, Textbook::Fifo, Textbook::Lifo],
            Self::Servers { .. } => vec![Textbook::Nearest],
            Self::Migration { .. } => vec![Textbook::NeverMove, Textbook::AlwaysMove],
            Self::ListUpdate { .. } => vec![Textbook::MoveToFront, Textbook::Transpose],
        };
        all.dedup();
        all
    }

    /// The names that `algorithm` takes, for a message.
    pub(crate) fn algorithm_names(self) -> String {
        match self {
            Self::SkiRental { price } => format!("buy-on-day-D, such as buy-on-day-{price}"),
            _ => self.algorithms().iter().map(Textbook::to_string).collect::<Vec<_>>().join(", "),
        }
    }

    /// One of its algorithms, as a deterministic automaton. See [`Algorithm`](crate::Algorithm).
    pub fn algorithm(self, which: Textbook) -> Result<Automaton, GenerateError> {
        self.check()?;
        let mut builder = AutomatonBuilder::new(Semiring::MinPlus);
        builder.describe(&which.title(), which.description());
        let first = |count: u32| (0..count).map(letter).collect::<Vec<_>>();
        let spell = |held: &Vec<char>| held.iter().collect();
        match (self, which) {
            (Self::SkiRental { price }, Textbook::BuyOnDay(day)) => {
                GenerateError::check("the day", day, 1..=MAX_STATES as u32 - 1)?;
                let name =
                    |&days: &u32| if days == day { "own".into() } else { format!("rent@{days}") };
                unfold(&mut builder, 0, &['s', 'r'], name, |days, weather| {
                    if weather != 's' || *days == day {
                        return 0;
                    }
                    *days += 1;
                    if *days == day { price.into() } else { 1 }
                });
            }
            (Self::Paging { slots, pages }, Textbook::Lru | Textbook::Fifo | Textbook::Lifo) => {
                if which != Textbook::Lifo {
                    let orders = (pages - slots + 1..=pages).map(|choices| choices as usize);
                    LimitError::check_transitions(
                        orders.fold(pages as usize, usize::saturating_mul),
                    )?;
                }
                unfold(&mut builder, first(slots), &first(pages), spell, |cache, page| {
                    serve_page(which, cache, page)
                });
            }
            (Self::Servers { servers, points }, Textbook::Nearest) => {
                unfold(&mut builder, first(servers), &first(points), spell, |held, point| {
                    let distance = |server: char| (server as Weight - point as Weight).abs();
                    let nearest = held.iter_mut().min_by_key(|server| distance(**server));
                    let Some(server) = nearest else { return 0 };
                    let cost = distance(*server);
                    *server = point;
                    cost
                });
            }
            (Self::Migration { size }, Textbook::NeverMove | Textbook::AlwaysMove) => {
                let name = |node: &char| node.to_uppercase().collect();
                unfold(&mut builder, 'a', &first(2), name, |node, asker| match which {
                    _ if *node == asker => 0,
                    Textbook::NeverMove => 1,
                    _ => {
                        *node = asker;
                        1 + Weight::from(size)
                    }
                });
            }
            (Self::ListUpdate { items }, Textbook::MoveToFront | Textbook::Transpose) => {
                unfold(&mut builder, first(items), &first(items), spell, |list, item| {
                    let at = list.iter().position(|&listed| listed == item).unwrap_or(0);
                    let to = if which == Textbook::Transpose { at.saturating_sub(1) } else { 0 };
                    list[to..=at].rotate_right(1);
                    at as Weight + 1
                });
            }
            _ => {
                return Err(GenerateError::OtherProblem(which.to_string(), self.algorithm_names()));
            }
        }
        Ok(builder.build()?)
    }
}

/// The cache lists the page to be evicted last.
fn serve_page(rule: Textbook, cache: &mut [char], page: char) -> Weight {
    let found = cache.iter().position(|&held| held == page);
    let at = found.unwrap_or(cache.len() - 1);
    cache[at] = page;
    if rule == Textbook::Lru || (rule == Textbook::Fifo && found.is_none()) {
        cache[..=at].rotate_right(1);
    }
    if found.is_some() { 0 } else { 1 }
}

/// Adds the states that `serve` can reach. It changes a state for one request, and gives the cost.
fn unfold<S: Clone + Eq + Hash>(
    builder: &mut AutomatonBuilder,
    start: S,
    requests: &[char],
    name: impl Fn(&S) -> String,
    serve: impl Fn(&mut S, char) -> Weight,
) {
    builder.initial(&name(&start));
    let mut states = Numbering::new();
    let mut done = 0;
    states.number(start);
    while let Some(state) = states.keys.get(done).cloned() {
        let from = name(&state);
        builder.accepting(&from);
        for &request in requests {
            let mut next = state.clone();
            let cost = serve(&mut next, request);
            builder.transition(&from, &request.to_string(), cost, &name(&next));
            states.number(next);
        }
        done += 1;
    }
}
