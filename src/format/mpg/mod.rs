//! `.mpg` arenas, as EGSolver reads them: an optional header with the highest vertex number, then
//! `vertex MAX|MIN successor:weight,... "name";` for each vertex.

use super::ron::arena::DEAD_END;
use super::{FormatError, number};
use crate::automaton::{Grouped, LimitError, MAX_STATES, Names, StateId, Unit};
use crate::energy::{Arena, Edge, Player};
use crate::text::quoted;

pub fn owner(word: &str) -> Option<Player> {
    let is = |name: &str| word.eq_ignore_ascii_case(name);
    if is("MAX") { Some(Player::Eve) } else { is("MIN").then_some(Player::Adam) }
}

/// With both its quotes. `None` if it is never closed.
fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

#[derive(Clone, Copy)]
struct MpgScanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> MpgScanner<'a> {
    /// The next word or sign; empty at the end of the file.
    fn token(&mut self) -> &'a str {
        let bytes = self.text.as_bytes();
        loop {
            match bytes[self.at..] {
                [b'#' | b'%', ..] | [b'/', b'/', ..] => {
                    self.at += bytes[self.at..].iter().take_while(|&&b| b != b'\n').count();
                }
                [byte, ..] if byte.is_ascii_whitespace() => self.at += 1,
                _ => break,
            }
        }
        let start = self.at;
        let word = match &bytes[start..] {
            rest @ [b'"', ..] => string_length(rest).unwrap_or(1),
            rest => rest.iter().take_while(|b| **b > b' ' && !b":,;#%\"".contains(b)).count(),
        };
        self.at = (start + word.max(1)).min(bytes.len());
        &self.text[start..self.at]
    }

    fn expected(&self, what: &str, token: &str) -> FormatError {
        let found = if token.is_empty() { "the end of the file".into() } else { quoted(token) };
        FormatError::at(self.text, token, format!("expected {what}, found {found}"))
    }

    /// Passes `[arena] highest [number] [;]`, and returns the highest vertex if it is given.
    fn header(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        if ahead.token().eq_ignore_ascii_case("arena") {
            *self = ahead;
        }
        ahead = *self;
        let highest = ahead.token();
        let second = ahead.token();
        let third = ahead.token();
        let length = match (second, third) {
            (";", _) => 2,
            _ if !second.starts_with(|c: char| c.is_ascii_digit()) => return None,
            (_, ";") => 3,
            _ => 1,
        };
        for _ in 0..length {
            self.token();
        }
        Some(highest)
    }

    /// The finest decimal place among the weights still to come.
    fn finest_place(mut self) -> u32 {
        if !self.text.contains('.') && !self.text.contains("e-") && !self.text.contains("E-") {
            return 0;
        }
        let tokens = std::iter::from_fn(|| Some(self.token()).filter(|token| !token.is_empty()));
        number::finest_place(tokens.filter(|token| token.contains(['.', 'e', 'E'])))
    }

    fn vertex(&self, token: &str) -> Result<usize, FormatError> {
        match token.parse() {
            Ok(number) if number < MAX_STATES => Ok(number),
            _ if !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_digit()) => {
                Err(FormatError::at(self.text, token, LimitError::Count("vertices")))
            }
            _ => Err(self.expected("a vertex number", token)),
        }
    }
}

const UNLISTED: u32 = u32::MAX;

/// The vertices that have been read, in their order. Edges still name their targets by number.
struct Listing<'a> {
    scanner: MpgScanner<'a>,
    places: u32,
    numbers: Vec<usize>,
    owners: Vec<Player>,
    /// By number, the position of each vertex.
    positions: Vec<u32>,
    edges: Grouped<Edge>,
    /// Where each edge stands in the text.
    offsets: Vec<u32>,
    /// Each with the position of its vertex.
    titles: Vec<(usize, &'a str)>,
}

impl<'a> Listing<'a> {
    /// Reads the statement that begins with `token`.
    fn read_vertex(&mut self, token: &'a str) -> Result<(), FormatError> {
        let text = self.scanner.text;
        let vertex = self.scanner.vertex(token)?;
        if self.positions.len() <= vertex {
            self.positions.resize(vertex + 1, UNLISTED);
        }
        if self.positions[vertex] != UNLISTED {
            return Err(FormatError::at(text, token, format!("vertex {vertex} is listed twice")));
        }
        let position = self.owners.len();
        self.positions[vertex] = position as u32;
        self.numbers.push(vertex);
        let word = self.scanner.token();
        self.owners.push(owner(word).ok_or_else(|| self.scanner.expected("MAX or MIN", word))?);

        let mut successor = self.scanner.token();
        if successor == ";" {
            return Err(FormatError::at(text, token, format!("vertex {vertex} {DEAD_END}")));
        }
        loop {
            self.read_edge(successor)?;
            let mut next = self.scanner.token();
            if next.len() > 1 && next.starts_with('"') {
                self.titles.push((position, &next[1..next.len() - 1]));
                if self.scanner.clone().token() == "," {
                    return Err(self.scanner.expected("a name only after the last edge", next));
                }
                next = self.scanner.token();
            }
            match next {
                "," => successor = self.scanner.token(),
                ";" | "" => break,
                other => return Err(self.scanner.expected("\",\" or \";\"", other)),
            }
        }
        self.edges.close_group();
        Ok(())
    }

    #[inline]
    fn read_edge(&mut self, successor: &str) -> Result<(), FormatError> {
        let text = self.scanner.text;
        self.offsets.push((self.scanner.at - successor.len()) as u32);
        LimitError::check_transitions(self.offsets.len())
            .map_err(|limit| FormatError::at(text, successor, limit))?;
        let to = StateId::new(self.scanner.vertex(successor)?);
        let colon = self.scanner.token();
        let weight = self.scanner.token();
        if colon != ":" || weight.is_empty() {
            return Err(self.scanner.expected("\":\" and a weight", colon));
        }
        let weight = number::exact_weight(weight, self.places)
            .map_err(|message| FormatError::at(text, weight, message))?;
        self.edges.push(Edge { to, weight, reset: false });
        Ok(())
    }
}

/// The play starts at the first vertex listed.
pub fn read(text: &str) -> Result<Arena, FormatError> {
    let mut scanner = MpgScanner { text, at: 0 };
    let header = scanner.header();
    let highest = header.map(|token| scanner.vertex(token)).transpose()?;
    let places = scanner.finest_place();
    let mut listing = Listing {
        scanner,
        places,
        numbers: Vec::new(),
        owners: Vec::new(),
        positions: Vec::new(),
        edges: Grouped::empty(),
        offsets: Vec::new(),
        titles: Vec::new(),
    };
    loop {
        let token = listing.scanner.token();
        if token.is_empty() && !listing.owners.is_empty() {
            break;
        }
        listing.read_vertex(token)?;
    }

    let Listing { numbers, owners, positions, mut edges, offsets, titles, .. } = listing;
    for (edge, offset) in edges.values_mut().iter_mut().zip(offsets) {
        let position = positions.get(edge.to.index()).copied().unwrap_or(UNLISTED);
        if position == UNLISTED {
            let message = format!("vertex {} is never listed", edge.to.index());
            return Err(FormatError::at(text, &text[offset as usize..], message));
        }
        edge.to = StateId::new(position as usize);
    }

    // Some writers put the number of vertices there, which is one more.
    if let Some(highest) =
        highest.filter(|highest| !(positions.len() - 1..=positions.len()).contains(highest))
    {
        let message = format!(
            "the highest vertex is given as {highest}, but it is {}; is the file complete?",
            positions.len() - 1
        );
        return Err(FormatError::at(text, header.unwrap_or_default(), message));
    }
    let names = names(&numbers, &titles);
    Ok(Arena {
        name: String::new(),
        description: String::new(),
        names,
        owners,
        start: StateId::new(0),
        edges,
        places,
    })
}

/// A vertex goes by its title if it has one. Titles need not differ, so a number may be added.
fn names(numbers: &[usize], titles: &[(usize, &str)]) -> Names {
    if titles.is_empty() {
        return Names::numbered("", numbers.iter().copied());
    }
    let mut names = Names::default();
    let mut titles = titles.iter().peekable();
    for (at, number) in numbers.iter().enumerate() {
        let title = titles.next_if(|title| title.0 == at).map_or("", |title| title.1);
        let name = match title {
            "" => number.to_string(),
            _ => title
                .split("\\\\")
                .map(|part| part.replace("\\\"", "\""))
                .collect::<Vec<_>>()
                .join("\\"),
        };
        names.push(&if names.find(&name).is_some() { format!("{name}#{number}") } else { name });
    }
    names
}

/// The start comes first. An error says what the format cannot hold.
pub fn write(arena: &Arena) -> Result<String, &'static str> {
    let mut text = format!("{};\n", arena.vertices().len() - 1);
    let others = arena.vertices().filter(|&vertex| vertex != arena.start());
    for vertex in std::iter::once(arena.start()).chain(others) {
        if arena.edges(vertex).iter().any(|edge| edge.reset) {
            return Err("this arena has resets, which .mpg cannot hold");
        }
        let unit = Unit::decimal(arena.places);
        let shown = |edge: &Edge| format!("{}:{}", edge.to.index(), unit.show(edge.weight));
        let edges: Vec<_> = arena.edges(vertex).iter().map(shown).collect();
        let owner = if arena.owner(vertex) == Player::Eve { "MAX" } else { "MIN" };
        let name = arena.vertex_label(vertex).replace('\\', "\\\\").replace('"', "\\\"");
        text += &format!("{} {owner} {} \"{name}\";\n", vertex.index(), edges.join(","));
    }
    Ok(text)
}
