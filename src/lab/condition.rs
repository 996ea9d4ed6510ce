//! Conditions on automata, such as `delay >= 3 and regret = unbounded`.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use super::error::ConditionError;
use crate::automaton::Automaton;
use crate::budget::Budget;
use crate::solve::{Least, Question};
use crate::text::{quoted, suggestion};

const WORDS: [&str; 10] = [
    "joker",
    "regret",
    "delay",
    "states",
    "transitions",
    "letters",
    "unbounded",
    "and",
    "or",
    "not",
];
/// Keeps the recursion shallow.
const MOST_TOKENS: usize = 200;
/// Above every sum that a condition can form.
const UNBOUNDED: i128 = i128::MAX;

/// A condition as `maxplay search --where` reads it, such as `delay >= 3 and regret = unbounded`.
#[derive(Clone, Debug)]
pub struct Condition {
    text: String,
    tree: Tree,
}

#[derive(Clone, Debug)]
enum Tree {
    Any(Vec<Tree>),
    All(Vec<Tree>),
    Not(Box<Tree>),
    /// Two sums, and the outcomes of comparing them that count as true.
    Compare(Vec<Term>, &'static [Ordering], Vec<Term>),
}

#[derive(Clone, Copy, Debug)]
enum Term {
    Least(Question),
    States,
    Transitions,
    Letters,
    Constant(i128),
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Condition {
    /// `None` if it hangs on an answer that the budget did not settle.
    pub fn holds(&self, automaton: &Automaton, budget: &Budget) -> Option<bool> {
        let mut answers = HashMap::new();
        self.tree.holds(&mut |term| match term {
            Term::Least(question) => {
                match answers
                    .entry(question)
                    .or_insert_with(|| question.least(automaton, None, budget).least)
                {
                    Least::Exact(bound) => Some((*bound).into()),
                    Least::Unbounded => Some(UNBOUNDED),
                    Least::Unknown { .. } => None,
                }
            }
            Term::States => Some(automaton.machine.len() as i128),
            Term::Transitions => Some(automaton.machine.steps().len() as i128),
            Term::Letters => Some(automaton.letter_names.len() as i128),
            Term::Constant(value) => Some(value),
        })
    }
}

impl Tree {
    fn holds(&self, value: &mut impl FnMut(Term) -> Option<i128>) -> Option<bool> {
        match self {
            Self::Not(inner) => inner.holds(value).map(|holds| !holds),
            Self::Any(parts) | Self::All(parts) => {
                let decisive = matches!(self, Self::Any(_));
                let mut result = Some(!decisive);
                for part in parts {
                    match part.holds(value) {
                        Some(holds) if holds == decisive => return Some(decisive),
                        Some(_) => {}
                        None => result = None,
                    }
                }
                result
            }
            Self::Compare(left, outcomes, right) => {
                let mut sum = |terms: &[Term]| {
                    terms.iter().try_fold(0, |sum: i128, &term| {
                        let next = value(term)?;
                        Some(if sum == UNBOUNDED || next == UNBOUNDED {
                            UNBOUNDED
                        } else {
                            sum + next
                        })
                    })
                };
                Some(outcomes.contains(&sum(left)?.cmp(&sum(right)?)))
            }
        }
    }
}

impl FromStr for Condition {
    type Err = ConditionError;

    fn from_str(text: &str) -> Result<Self, ConditionError> {
        Self::parse(text).map_err(ConditionError)
    }
}

impl Condition {
    fn parse(text: &str) -> Result<Self, String> {
        let class = |c: char| match c {
            '<' | '>' | '=' | '!' | '&' | '|' => 1,
            _ if c.is_alphanumeric() || c == '_' => 2,
            _ => 0,
        };
        let chars: Vec<(usize, char)> = (1..).zip(text.chars()).collect();
        let tokens: Vec<(usize, String)> = chars
            .chunk_by(|a, b| class(a.1) != 0 && class(a.1) == class(b.1))
            .filter(|token| !token[0].1.is_whitespace())
            .map(|token| (token[0].0, token.iter().flat_map(|(_, c)| c.to_lowercase()).collect()))
            .collect();
        if tokens.len() > MOST_TOKENS {
            return Err(format!("a condition may have at most {MOST_TOKENS} words and signs"));
        }
        let mut parser = Parser { tokens: &tokens };
        let tree = parser.any()?;
        if !parser.tokens.is_empty() {
            return Err(parser.expected("\"and\" or \"or\""));
        }
        Ok(Self { text: text.trim().to_owned(), tree })
    }
}

struct Parser<'a> {
    /// Each with its column.
    tokens: &'a [(usize, String)],
}

impl Parser<'_> {
    fn expected(&self, what: &str) -> String {
        match self.tokens.first() {
            Some((column, token)) => {
                let misspelt = token.len() > 1 && !WORDS.contains(&token.as_str());
                let hint = if misspelt { suggestion(token, WORDS) } else { String::new() };
                format!("column {column}: expected {what}, found {}{hint}", quoted(token))
            }
            None => format!("expected {what} at the end"),
        }
    }

    fn take<T>(&mut self, read: impl Fn(&str) -> Option<T>) -> Option<T> {
        let value = read(&self.tokens.first()?.1)?;
        self.tokens = &self.tokens[1..];
        Some(value)
    }

    fn eat(&mut self, spellings: &[&str]) -> bool {
        self.take(|token| spellings.contains(&token).then_some(())).is_some()
    }

    fn series(
        &mut self,
        joiner: &[&str],
        part: fn(&mut Self) -> Result<Tree, String>,
    ) -> Result<Vec<Tree>, String> {
        let mut parts = vec![part(self)?];
        while self.eat(joiner) {
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    fn any(&mut self) -> Result<Tree, String> {
        self.series(&["or", "||"], |parser| {
            parser.series(&["and", "&&"], Self::atom).map(Tree::All)
        })
        .map(Tree::Any)
    }

    fn atom(&mut self) -> Result<Tree, String> {
        use Ordering::{Equal, Greater, Less};
        if self.eat(&["not", "!"]) {
            return Ok(Tree::Not(Box::new(self.atom()?)));
        } else if self.eat(&["("]) {
            let inner = self.any()?;
            return if self.eat(&[")"]) { Ok(inner) } else { Err(self.expected("\")\"")) };
        }
        let left = self.sum()?;
        let outcomes = self.take(|token| -> Option<&'static [Ordering]> {
            Some(match token {
                "=" | "==" => &[Equal],
                "!=" | "≠" => &[Less, Greater],
                "<" => &[Less],
                "<=" | "≤" => &[Less, Equal],
                ">" => &[Greater],
                ">=" | "≥" => &[Greater, Equal],
                _ => return None,
            })
        });
        let outcomes = outcomes.ok_or_else(|| self.expected("one of = != < <= > >="))?;
        Ok(Tree::Compare(left, outcomes, self.sum()?))
    }

    fn sum(&mut self) -> Result<Vec<Term>, String> {
        let mut terms = Vec::new();
        while terms.is_empty() || self.eat(&["+"]) {
            let term = self.take(|token| match token {
                "states" => Some(Term::States),
                "transitions" => Some(Term::Transitions),
                "letters" => Some(Term::Letters),
                "unbounded" => Some(Term::Constant(UNBOUNDED)),
                _ => (Question::ALL
                    .into_iter()
                    .find(|question| question.key() == token)
                    .map(Term::Least))
                .or_else(|| Some(Term::Constant(token.parse::<u64>().ok()?.into()))),
            });
            let wanted =
                "joker, regret, delay, states, transitions, letters, unbounded or a number";
            terms.push(term.ok_or_else(|| self.expected(wanted))?);
        }
        Ok(terms)
    }
}
