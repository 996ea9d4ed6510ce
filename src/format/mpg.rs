//! `.mpg` arenas: an optional highest vertex number, then `vertex MAX|MIN successor:weight,...;`.

use super::ron_arena::DEAD_END;
use super::{FormatError, number};
use crate::automaton::{Grouped, LimitError, MAX_STATES, Names, StateId};
use crate::energy::{Arena, Edge, Player};
use crate::text::quoted;

pub fn owner(word: &str) -> Option<Player> {
    let is = |name: &str| word.eq_ignore_ascii_case(name);
    if is("MAX") { Some(Player::Eve) } else { is("MIN").then_some(Player::Adam) }
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    /// The next word or sign; empty at the end of the file.
    fn token(&mut self) -> &'a str {
        let bytes = self.text.as_bytes();
        loop {
            match bytes[self.at..] {
                [b'#', ..] | [b'/', b'/', ..] => {
                    self.at += bytes[self.at..].iter().take_while(|&&b| b != b'\n').count()
                }
                [byte, ..] if byte.is_ascii_whitespace() => self.at += 1,
                _ => break,
            }
        }
        let start = self.at;
        let word = bytes[start..]
            .iter()
            .take_while(|b| !matches!(b, 0..=b' ' | b':' | b',' | b';' | b'#'))
            .count();
        self.at = (start + word.max(1)).min(bytes.len());
        &self.text[start..self.at]
    }

    fn expected(&self, what: &str, token: &str) -> FormatError {
        let found = if token.is_empty() { "the end of the file".into() } else { quoted(token) };
        FormatError::at(self.text, token, format!("expected {what}, found {found}"))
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

/// The play starts at the first vertex listed.
pub fn read(text: &str) -> Result<Arena, FormatError> {
    let mut scanner = Scanner { text, at: 0 };
    let (first, second) = (scanner.token(), scanner.token());
    let has_header = second == ";" || second.starts_with(|c: char| c.is_ascii_digit());
    let highest = if has_header { Some(scanner.vertex(first)?) } else { None };
    if second != ";" {
        scanner.at = 0;
        highest.inspect(|_| _ = scanner.token());
    }

    const UNLISTED: u32 = u32::MAX;
    let (mut numbers, mut owners, mut positions) = (Vec::new(), Vec::new(), Vec::new());
    let (mut edges, mut offsets) = (Grouped::empty(), Vec::new());
    loop {
        let token = scanner.token();
        if token.is_empty() && !owners.is_empty() {
            break;
        }
        let vertex = scanner.vertex(token)?;
        if positions.len() <= vertex {
            positions.resize(vertex + 1, UNLISTED);
        }
        if std::mem::replace(&mut positions[vertex], owners.len() as u32) != UNLISTED {
            return Err(FormatError::at(text, token, format!("vertex {vertex} is listed twice")));
        }
        numbers.push(vertex);
        let word = scanner.token();
        owners.push(owner(word).ok_or_else(|| scanner.expected("MAX or MIN", word))?);
        let mut successor = scanner.token();
        if successor == ";" {
            return Err(FormatError::at(text, token, format!("vertex {vertex} {DEAD_END}")));
        }
        loop {
            offsets.push((scanner.at - successor.len()) as u32);
            LimitError::check_transitions(offsets.len())
                .map_err(|limit| FormatError::at(text, successor, limit))?;
            let (to, colon, weight) =
                (scanner.vertex(successor)?, scanner.token(), scanner.token());
            if colon != ":" || weight.is_empty() {
                return Err(scanner.expected("\":\" and a weight", colon));
            }
            let weight =
                number::weight(weight).map_err(|message| FormatError::at(text, weight, message))?;
            edges.push(Edge { to: StateId::new(to), weight, reset: false });
            match scanner.token() {
                "," => successor = scanner.token(),
                ";" | "" => break edges.close_group(),
                other => return Err(scanner.expected("\",\" or \";\"", other)),
            }
        }
    }
    for (edge, offset) in edges.values_mut().iter_mut().zip(offsets) {
        let Some(&position) =
            positions.get(edge.to.index()).filter(|&&position| position != UNLISTED)
        else {
            let message = format!("vertex {} is never listed", edge.to.index());
            return Err(FormatError::at(text, &text[offset as usize..], message));
        };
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
        return Err(FormatError::at(text, first, message));
    }
    let names = Names::numbered("", numbers.into_iter());
    Ok(Arena {
        name: String::new(),
        description: String::new(),
        names,
        owners,
        start: StateId::new(0),
        edges,
        places: 0,
    })
}
