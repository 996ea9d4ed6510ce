//! Reads a condition, and says at which column it goes wrong.

use std::cmp::Ordering;
use std::str::FromStr;

use super::{Amount, Condition, Term, Tree};
use crate::automaton::unit;
use crate::lab::ConditionError;
use crate::solve::{Question, RatioKind};
use crate::text::{quoted, suggestion};

const WORDS: [&str; 12] = [
    "joker",
    "regret",
    "delay",
    "ratio",
    "strict_ratio",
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
            _ if c.is_alphanumeric() || matches!(c, '_' | '.' | '/') => 2,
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
                "unbounded" => Some(Term::Constant(Amount::Unbounded)),
                _ => {
                    let least = Question::ALL.into_iter().find(|question| question.key() == token);
                    let ratio = RatioKind::ALL.into_iter().find(|kind| kind.key() == token);
                    let number = unit::fraction(token).map(Amount::Finite);
                    least.map(Term::Least).or(ratio.map(Term::Ratio)).or(number.map(Term::Constant))
                }
            });
            let wanted = "joker, regret, delay, ratio, strict_ratio, states, transitions, letters, unbounded or a number";
            terms.push(term.ok_or_else(|| self.expected(wanted))?);
        }
        Ok(terms)
    }
}
