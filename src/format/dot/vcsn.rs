//! Vcsn's dialect: a context such as `lal_char(ab), zmin`, and labels such as `<2>a, [b-d]`.

use super::labels::Reading;
use crate::format::number::Decimal;
use crate::text::quoted;

/// The most letters that a range may stand for.
const WIDEST_RANGE: usize = 1 << 10;

#[derive(Debug)]
pub struct VcsnContext {
    /// Empty if the context leaves it open.
    pub alphabet: Vec<String>,
    /// Whether a letter may be a word with no quotes.
    has_words: bool,
    is_boolean: bool,
}

impl VcsnContext {
    pub fn read(text: &str) -> Result<Self, String> {
        // Early versions joined the two parts with an underscore.
        let parted = text
            .rsplit_once(',')
            .filter(|(_, w)| !w.contains(')'))
            .or_else(|| text.rsplit_once('_'));
        let (labels, weights) =
            parted.map_or((text, ""), |(labels, weights)| (labels.trim(), weights.trim()));
        let is_about_letters =
            ["lal", "lan", "letterset", "nullableset<letterset", "nullableset<lal"];
        if labels.starts_with("lat") {
            return Err("this is a transducer; keep one tape with Vcsn's `project`".into());
        } else if !is_about_letters.iter().any(|start| labels.starts_with(start)) {
            return Err(format!(
                "the labels of the Vcsn context {} are not letters; Vcsn's `letterize` splits words into them",
                quoted(text)
            ));
        } else if !["zmin", "nmin", "rmin", "b"].contains(&weights) {
            return Err(format!(
                "the weights of the Vcsn context {} are not min-plus; maxplay reads zmin, nmin, rmin and b",
                quoted(text)
            ));
        }
        let mut context = Self {
            alphabet: Vec::new(),
            has_words: labels.contains("string"),
            is_boolean: weights == "b",
        };
        if let Some((_, mut listed)) = labels.split_once('(') {
            context.alphabet = context.class(&mut listed, ')')?;
        }
        Ok(context)
    }

    /// A Boolean weight only says whether there is a transition.
    pub fn weight(&self, rest: &mut &str) -> Result<Option<Decimal>, String> {
        let is_false = rest.starts_with("<0>");
        let weight = weight(rest)?;
        Ok(if self.is_boolean { (!is_false).then(Decimal::default) } else { weight })
    }

    pub fn label(&self, label: &str) -> Result<Vec<Reading>, String> {
        let mut rest = label.trim();
        let mut readings = Vec::new();
        while !rest.is_empty() {
            let weight = self.weight(&mut rest)?;
            let letters = if take(&mut rest, "\\e") || take(&mut rest, "ε") {
                vec![String::new()]
            } else if take(&mut rest, "[^") {
                let excluded = self.class(&mut rest, ']')?;
                if self.alphabet.is_empty() {
                    return Err("[^...] needs the alphabet, which the context does not list".into());
                }
                self.alphabet.iter().filter(|letter| !excluded.contains(letter)).cloned().collect()
            } else if take(&mut rest, "[") {
                self.class(&mut rest, ']')?
            } else {
                vec![self.letter(&mut rest)?]
            };
            if let Some(weight) = weight {
                readings.extend(letters.into_iter().map(|letter| Reading { letter, weight }));
            }
            rest = rest.trim_start();
            if let Some(after) = rest.strip_prefix([',', '+']) {
                rest = after;
            } else if !rest.is_empty() {
                return Err(format!(
                    "expected a comma before {} in the label {}",
                    quoted(rest),
                    quoted(label)
                ));
            }
            if readings.len() > 64 * WIDEST_RANGE {
                return Err("this label stands for too many transitions".into());
            }
            rest = rest.trim_start();
        }
        Ok(readings)
    }

    /// The letters and ranges up to `end`. A range has only the letters of the alphabet.
    fn class(&self, rest: &mut &str, end: char) -> Result<Vec<String>, String> {
        let mut letters: Vec<String> = Vec::new();
        while !take(rest, end.encode_utf8(&mut [0; 4])) {
            let is_range = rest.strip_prefix('-').is_some_and(|after| !after.starts_with(end));
            let low = if is_range { letters.pop() } else { None };
            let Some(low) = low else {
                letters.push(self.letter(rest)?);
                continue;
            };
            take(rest, "-");
            let range = low..=self.letter(rest)?;
            match (range.start().parse::<char>(), range.end().parse::<char>()) {
                _ if !self.alphabet.is_empty() => letters
                    .extend(self.alphabet.iter().filter(|&letter| range.contains(letter)).cloned()),
                (Ok(low), Ok(high)) => {
                    letters.extend((low..=high).take(WIDEST_RANGE + 1).map(String::from));
                }
                _ => {
                    return Err(
                        "a range of words needs the alphabet, which the context does not list"
                            .into(),
                    );
                }
            }
            if letters.len() > WIDEST_RANGE {
                return Err(format!("ranges may stand for at most {WIDEST_RANGE} letters"));
            }
        }
        Ok(letters)
    }

    fn letter(&self, rest: &mut &str) -> Result<String, String> {
        if !take(rest, "'") {
            let mut word = String::from(character(rest)?);
            while self.has_words && rest.starts_with(|c: char| c.is_alphanumeric() || c == '_') {
                word.push(character(rest)?);
            }
            return Ok(word);
        }
        let mut word = String::new();
        while !take(rest, "'") {
            word.push(character(rest)?);
        }
        if word.is_empty() { Err("a letter cannot be empty".into()) } else { Ok(word) }
    }
}

fn take(rest: &mut &str, start: &str) -> bool {
    let Some(after) = rest.strip_prefix(start) else { return false };
    *rest = after;
    true
}

fn character(rest: &mut &str) -> Result<char, String> {
    let escaped = take(rest, "\\");
    if escaped
        && rest.starts_with('x')
        && let Some(digits) = rest.get(1..3)
        && let Ok(code) = u8::from_str_radix(digits, 16)
    {
        *rest = &rest[3..];
        return Ok(code.into());
    }
    let found = rest.chars().next().ok_or("expected a letter, or a closing bracket or quote")?;
    *rest = &rest[found.len_utf8()..];
    Ok(match found {
        'n' if escaped => '\n',
        't' if escaped => '\t',
        _ => found,
    })
}

/// Takes a weight in angle brackets, which is 0 if there is none and `None` if it is infinite.
pub fn weight(rest: &mut &str) -> Result<Option<Decimal>, String> {
    let opened = rest.strip_prefix(['<', '⟨']).and_then(|after| after.split_once(['>', '⟩']));
    let Some((weight, after)) = opened else { return Ok(Some(Decimal::default())) };
    *rest = after.trim_start();
    if ["oo", "∞"].contains(&weight) { Ok(None) } else { Decimal::float(weight.trim()).map(Some) }
}
