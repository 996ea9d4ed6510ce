//! How people and programs spell epsilon, and labels that may stand for more than one letter.

const EPSILON_SIGNS: &str = "εϵ";
/// The open e that pyformlang draws for epsilon, and the Greek letter's mathematical shapes.
const DOUBLES: &str = "ɛ𝜀𝜖𝛆𝛜𝜺𝝐𝝴𝞊𝞮𝟄";
const EPSILON_WORDS: [&str; 8] = [
    "\\e",
    "\\epsilon",
    "\\varepsilon",
    "$\\epsilon$",
    "$\\varepsilon$",
    "<eps>",
    "<epsilon>",
    "epsilon",
];
/// These look like epsilon or often stand for it, but have uses of their own.
const DOUBTFUL_SIGNS: &str = "λΛ𝜆єЄԑԐƐℇ∊∈϶€ꞓ";
/// In lower case and without brackets. The last two are what a wrong encoding makes of `ε`, and
/// what is left of `\lambda` when `\l` has broken the line.
const DOUBTFUL_WORDS: [&str; 8] =
    ["eps", "epsi", "epsilon", "épsilon", "varepsilon", "lambda", "îµ", "ambda"];
/// The same, but any long list of words has these.
const EVERYDAY_WORDS: [&str; 4] = ["ep", "empty", "null", "nil"];

fn is_one_of(signs: &str, label: &str) -> bool {
    !label.is_ascii() && label.parse::<char>().is_ok_and(|sign| signs.contains(sign))
}

/// Whether this is epsilon by name.
pub fn is_epsilon(label: &str) -> bool {
    is_one_of(EPSILON_SIGNS, label) || EPSILON_WORDS.contains(&label)
}

/// Whether this is drawn just as epsilon is.
pub fn is_epsilons_double(label: &str) -> bool {
    is_one_of(DOUBLES, label)
}

pub fn is_everyday_word(label: &str) -> bool {
    EVERYDAY_WORDS.iter().any(|word| label.eq_ignore_ascii_case(word))
}

/// Whether this is worth a warning where it is read as a letter.
pub fn resembles_epsilon(label: &str) -> bool {
    let word = label.trim_matches(|c: char| c.is_ascii_punctuation() || c == ' ');
    is_epsilon(label)
        || [EPSILON_SIGNS, DOUBLES, DOUBTFUL_SIGNS].iter().any(|signs| is_one_of(signs, word))
        || is_everyday_word(word)
        || (word.len() <= 10 && DOUBTFUL_WORDS.contains(&word.to_lowercase().as_str()))
}

/// What a label may be, if it looks like shorthand for several letters.
pub fn shorthand(label: &str) -> Option<&'static str> {
    let is_letter = |part: &str| part.trim().parse::<char>().is_ok_and(char::is_alphanumeric);
    let is_range = ["-", "–", "~", "…", "...", ".."]
        .iter()
        .any(|dash| label.split_once(dash).is_some_and(are_ends_of_range))
        || ["a-z", "A-Z", "0-9"].iter().any(|range| label.contains(range));
    let is_sum = ['+', '∪', '∨'].into_iter().any(|plus| {
        let mut parts = label.split(plus);
        label.contains(plus) && parts.all(|part| part.trim().starts_with(char::is_alphanumeric))
    });
    let is_repeated = label.strip_suffix(['*', '+', '?']).is_some_and(is_letter);
    let is_negated = label.strip_prefix(['!', '^', '¬', '~']).is_some_and(is_letter);
    let is_wildcard = label.starts_with(['Σ', '∑'])
        || ["any", "other", "others", "else", "otherwise", "\\d", "\\w", "\\s"]
            .iter()
            .any(|word| label.eq_ignore_ascii_case(word));
    if is_range {
        Some("a range")
    } else if is_sum {
        Some("a sum of letters")
    } else if is_repeated {
        Some("a regular expression")
    } else if is_negated || is_wildcard {
        Some("a set of letters")
    } else {
        None
    }
}

/// Whether a dash stands between two single letters in their order, as in `a-c` and not in `x-ray`.
fn are_ends_of_range((before, after): (&str, &str)) -> bool {
    let mut before = before.trim_end().chars().rev();
    let mut after = after.trim_start().chars();
    let Some(low) = before.next() else { return false };
    let Some(high) = after.next() else { return false };
    let is_in_word = before.next().is_some_and(char::is_alphanumeric)
        || after.next().is_some_and(char::is_alphanumeric);
    low.is_alphanumeric() && high.is_alphanumeric() && low < high && !is_in_word
}
