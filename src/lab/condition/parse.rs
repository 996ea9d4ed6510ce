//! Reads a condition or a formula, and says at which column it goes wrong.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::str::FromStr;

use super::amount::Amount;
use super::quantity::Quantity;
use super::{Condition, ConditionTree, Formula, Objective};
use crate::automaton::unit;
use crate::lab::ConditionError;
use crate::solve::Question;
use crate::text::{quoted, suggestion};

const WORDS: [&str; 14] = [
    "joker",
    "credit",
    "regret",
    "delay",
    "ratio",
    "strict_ratio",
    "states",
    "transitions",
    "letters",
    "unbounded",
    "unknown",
    "and",
    "or",
    "not",
];
const A_VALUE: &str = "joker, regret, delay, ratio, strict_ratio, states, transitions, letters, unbounded or a number";
/// Keeps the recursion shallow.
const MOST_TOKENS: usize = 200;

impl FromStr for Condition {
    type Err = ConditionError;

    fn from_str(text: &str) -> Result<Self, ConditionError> {
        let tokens = tokens(text)?;
        let mut parser = ConditionParser { tokens: &tokens };
        let tree = parser.any()?;
        parser.end("\"and\" or \"or\"")?;
        Ok(Self { text: text.trim().to_owned(), tree })
    }
}

impl FromStr for Objective {
    type Err = ConditionError;

    fn from_str(text: &str) -> Result<Self, ConditionError> {
        let tokens = tokens(text)?;
        let mut parser = ConditionParser { tokens: &tokens };
        let formula = parser.sum()?;
        parser.end("one of + - *")?;
        if formula.quantities().is_empty() {
            let wanted = "expected joker, regret, delay, ratio or strict_ratio in it";
            return Err(ConditionError(wanted.into()));
        }
        Ok(Self { text: text.trim().to_owned(), formula })
    }
}

struct ConditionToken {
    column: usize,
    text: String,
}

fn tokens(text: &str) -> Result<Vec<ConditionToken>, ConditionError> {
    let is_sign = |c: char| matches!(c, '<' | '>' | '=' | '!' | '&' | '|');
    let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '/');
    let belong_together =
        |a: char, b: char| (is_sign(a) && is_sign(b)) || (is_in_word(a) && is_in_word(b));

    let chars: Vec<char> = text.chars().collect();
    let mut tokens = Vec::new();
    let mut column = 1;
    for group in chars.chunk_by(|&a, &b| belong_together(a, b)) {
        if !group[0].is_whitespace() {
            let text = group.iter().flat_map(|c| c.to_lowercase()).collect();
            tokens.push(ConditionToken { column, text });
        }
        column += group.len();
    }
    if tokens.len() > MOST_TOKENS {
        let limit = format!("a condition may have at most {MOST_TOKENS} words and signs");
        return Err(ConditionError(limit));
    }
    Ok(tokens)
}

/// The outcomes that make a comparison with this sign true.
fn outcomes(sign: &str) -> Option<&'static [Ordering]> {
    Some(match sign {
        "=" | "==" => &[Equal],
        "!=" | "≠" => &[Less, Greater],
        "<" => &[Less],
        "<=" | "≤" => &[Less, Equal],
        ">" => &[Greater],
        ">=" | "≥" => &[Greater, Equal],
        _ => return None,
    })
}

struct ConditionParser<'a> {
    tokens: &'a [ConditionToken],
}

impl<'a> ConditionParser<'a> {
    fn expected(&self, what: &str) -> ConditionError {
        let Some(ConditionToken { column, text }) = self.tokens.first() else {
            return ConditionError(format!("expected {what} at the end"));
        };
        let misspelt = text.len() > 1 && !WORDS.contains(&text.as_str());
        let hint = if text.contains('/') && !text.starts_with(|c: char| c.is_ascii_digit()) {
            "; there is no division, but you can multiply by a fraction, as in regret * 1/2".into()
        } else if misspelt {
            suggestion(text, WORDS)
        } else {
            String::new()
        };
        ConditionError(format!("column {column}: expected {what}, found {}{hint}", quoted(text)))
    }

    fn end(&self, otherwise: &str) -> Result<(), ConditionError> {
        if self.tokens.is_empty() { Ok(()) } else { Err(self.expected(otherwise)) }
    }

    /// The token so many places ahead, or nothing at the end.
    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(ahead).map_or("", |token| &token.text)
    }

    fn skip(&mut self, count: usize) {
        self.tokens = &self.tokens[count..];
    }

    fn eat(&mut self, spellings: &[&str]) -> bool {
        let is_next = spellings.contains(&self.peek(0));
        if is_next {
            self.skip(1);
        }
        is_next
    }

    fn close_bracket(&mut self) -> Result<(), ConditionError> {
        if self.eat(&[")"]) { Ok(()) } else { Err(self.expected("\")\"")) }
    }

    fn any(&mut self) -> Result<ConditionTree, ConditionError> {
        let mut parts = vec![self.all()?];
        while self.eat(&["or", "||"]) {
            parts.push(self.all()?);
        }
        Ok(ConditionTree::Any(parts))
    }

    fn all(&mut self) -> Result<ConditionTree, ConditionError> {
        let mut parts = vec![self.clause()?];
        while self.eat(&["and", "&&"]) {
            parts.push(self.clause()?);
        }
        Ok(ConditionTree::All(parts))
    }

    fn clause(&mut self) -> Result<ConditionTree, ConditionError> {
        if self.eat(&["not", "!"]) {
            return Ok(ConditionTree::Not(Box::new(self.clause()?)));
        }
        if self.peek(0) == "(" && !self.bracket_holds_a_formula() {
            self.skip(1);
            let inner = self.any()?;
            self.close_bracket()?;
            return Ok(inner);
        }
        if self.peek(0) == "unknown"
            || self.peek(2) == "unknown" && outcomes(self.peek(1)).is_some()
        {
            return self.test_for_unknown();
        }

        let left = self.sum()?;
        let wanted =
            outcomes(self.peek(0)).ok_or_else(|| self.expected("one of = != < <= > >="))?;
        self.skip(1);
        Ok(ConditionTree::Compare(left, wanted, self.sum()?))
    }

    /// Whether the bracket that opens here is one of arithmetic, as in `(states - 1) * 2 < regret`.
    fn bracket_holds_a_formula(&self) -> bool {
        ConditionParser { tokens: self.tokens }.factor().is_ok()
    }

    /// `delay = unknown`, either way round or with `!=`, or `unknown` alone.
    fn test_for_unknown(&mut self) -> Result<ConditionTree, ConditionError> {
        let Some(wanted) = outcomes(self.peek(1)) else {
            self.skip(1);
            let bounds = Question::ALL.into_iter().map(Quantity::Least);
            return Ok(ConditionTree::Any(bounds.map(ConditionTree::IsUnknown).collect()));
        };
        let name_at = if self.peek(0) == "unknown" { 2 } else { 0 };
        let Some(quantity) = Quantity::named(self.peek(name_at)) else {
            self.skip(name_at);
            return Err(self.expected("joker, regret, delay, ratio or strict_ratio beside unknown"));
        };
        let test = match wanted {
            [Equal] => ConditionTree::IsUnknown(quantity),
            [Less, Greater] => ConditionTree::Not(Box::new(ConditionTree::IsUnknown(quantity))),
            _ => {
                self.skip(1);
                return Err(self.expected("= or != beside unknown"));
            }
        };
        self.skip(3);
        Ok(test)
    }

    fn sum(&mut self) -> Result<Formula, ConditionError> {
        let mut sum = self.product()?;
        loop {
            let term = if self.eat(&["+"]) {
                self.product()?
            } else if self.eat(&["-", "−"]) {
                Formula::Negated(Box::new(self.product()?))
            } else {
                return Ok(sum);
            };
            sum = Formula::Sum(Box::new(sum), Box::new(term));
        }
    }

    fn product(&mut self) -> Result<Formula, ConditionError> {
        let mut product = self.factor()?;
        while self.eat(&["*", "×"]) {
            product = Formula::Product(Box::new(product), Box::new(self.factor()?));
        }
        Ok(product)
    }

    fn factor(&mut self) -> Result<Formula, ConditionError> {
        if self.eat(&["-", "−"]) {
            return Ok(Formula::Negated(Box::new(self.factor()?)));
        }
        if self.eat(&["("]) {
            let inner = self.sum()?;
            self.close_bracket()?;
            return Ok(inner);
        }

        let word = self.peek(0);
        let factor = match (word, Quantity::named(word), unit::fraction(word)) {
            ("states", ..) => Formula::States,
            ("transitions", ..) => Formula::Transitions,
            ("letters", ..) => Formula::Letters,
            ("unbounded", ..) => Formula::Constant(Amount::Unbounded),
            (_, Some(quantity), _) => Formula::Solved(quantity),
            (_, _, Some(number)) => Formula::Constant(Amount::Finite(number)),
            _ => return Err(self.expected(A_VALUE)),
        };
        self.skip(1);
        Ok(factor)
    }
}
