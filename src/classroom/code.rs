//! The code with which a class logs in.

use std::io;

const CONSONANTS: &[u8] = b"bdfgjklmnrstvz";
const VOWELS: &[u8] = b"aeiou";
/// A generated code has this many pairs of a consonant and a vowel.
const SYLLABLES: usize = 6;
const FIRST_GUESSES: [&str; 6] = ["password", "qwert", "abc123", "abcde", "12345", "letmein"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code(String);

impl Code {
    /// Such as `kobu-tane-rimo`.
    pub fn generate() -> io::Result<Self> {
        let mut code = String::new();
        for syllable in 0..SYLLABLES {
            if syllable > 0 && syllable % 2 == 0 {
                code.push('-');
            }
            code.push(pick(CONSONANTS)?);
            code.push(pick(VOWELS)?);
        }
        Ok(Self(code))
    }

    /// `None` unless the text has the shape of a generated code.
    pub fn generated_earlier(text: &str) -> Option<Self> {
        let letters = text.replace('-', "");
        let is_generated =
            letters.len() == 2 * SYLLABLES && letters.bytes().all(|byte| byte.is_ascii_lowercase());
        is_generated.then(|| Self(text.into()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Phones add capitals and spaces, so neither counts. A near miss takes as long as a far one.
    pub fn admits(&self, typed: &str) -> bool {
        let typed = typed.trim();
        let mut differences = 0;
        for (right, given) in self.0.bytes().zip(typed.bytes()) {
            differences |= right.to_ascii_lowercase() ^ given.to_ascii_lowercase();
        }
        (differences == 0) & (self.0.len() == typed.len())
    }
}

fn pick(letters: &[u8]) -> io::Result<char> {
    let choice = getrandom::u64().map_err(|error| io::Error::other(error.to_string()))?;
    Ok(letters[(choice % letters.len() as u64) as usize].into())
}

impl std::str::FromStr for Code {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.len() > 40 || !text.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err("a code has at most 40 characters, all of them ASCII, and no space");
        }
        let lower = text.to_ascii_lowercase();
        let letters = ('a'..='z').filter(|&letter| lower.contains(letter)).count();
        let digits = lower.bytes().filter(u8::is_ascii_digit).count();
        let is_varied = (letters >= 2 && digits >= 2) || (letters >= 6 && text.len() >= 12);
        if !is_varied || FIRST_GUESSES.iter().any(|guess| lower.contains(guess)) {
            return Err(
                "that is too easy to guess; use a word with two digits, such as walnut47, or a phrase of 12 letters",
            );
        }
        Ok(Self(text.into()))
    }
}

#[cfg(all(test, feature = "serve"))]
mod tests {
    use super::*;
    use crate::classroom::server::Limits;

    #[test]
    fn weak_codes_are_refused() {
        for weak in [
            "",
            "1234",
            "987654321098",
            "maxplay",
            "password12",
            "aaaaaaaaaaaa77",
            "tiger4",
            "a b 12 c",
        ] {
            assert!(weak.parse::<Code>().is_err(), "{weak}");
        }
        for good in ["walnut47", "cat42", "42Tiger", "eve-rents-skis"] {
            let code: Code = good.parse().unwrap();
            assert!(
                code.admits(good) && !code.admits(&good[..4]) && !code.admits(&format!("{good}x"))
            );
        }
    }

    #[test]
    fn a_day_of_guessing_finds_fewer_than_two_generated_codes_in_a_million() {
        let limits = Limits::default();
        let guesses = f64::from(limits.free_wrong_codes)
            + 86_400.0 / limits.between_wrong_codes.as_secs_f64();
        let codes: Vec<_> = (0..2000).map(|_| Code::generate().unwrap().0.into_bytes()).collect();
        let seen_at =
            |at: usize| (0..128).filter(|&c| codes.iter().any(|code| code[at] == c)).count();
        let possible: f64 = (0..codes[0].len()).map(|at| seen_at(at) as f64).product();
        assert!(guesses / possible < 2e-6, "{guesses} of {possible}");
    }
}
