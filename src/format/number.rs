//! Whole numbers, as people and programs write them.

use crate::automaton::{LimitError, MAX_WEIGHT, Weight};
use crate::text::{printable, shorten};

/// Reads `3`, `+3`, `3.0`, `1_000` and `1e+06` exactly, with no detour through floating point.
pub fn whole_number(text: &str) -> Result<i128, String> {
    if let Ok(number) = text.parse::<i64>() {
        return Ok(number.into());
    }
    let shown = shorten(&printable(text), 40).into_owned();
    let plain = text.replace('_', "").replace('\u{2212}', "-").to_ascii_lowercase();
    let (sign, unsigned) = match plain.strip_prefix('-') {
        Some(rest) => (-1, rest),
        None => (1, plain.strip_prefix('+').unwrap_or(&plain)),
    };
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(Ok(number)) =
            unsigned.strip_prefix(prefix).map(|digits| u64::from_str_radix(digits, radix))
        {
            return Ok(sign * i128::from(number));
        }
    }
    let (mantissa, exponent) = unsigned.split_once('e').unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let (Ok(exponent), true) =
        (exponent.parse::<i32>(), !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()))
    else {
        return Err(format!("expected a whole number, found {shown}"));
    };
    let significant = digits.trim_end_matches('0');
    let zeros =
        i64::from(exponent) + (digits.len() - significant.len()) as i64 - fraction.len() as i64;
    if significant.is_empty() {
        return Ok(0);
    } else if zeros < 0 {
        return Err(format!(
            "{shown} is fractional, but weights are whole numbers; multiply all weights by a common factor, such as 10"
        ));
    }
    let scale = u32::try_from(zeros).ok().and_then(|zeros| 10i128.checked_pow(zeros));
    let value = significant
        .parse::<i128>()
        .ok()
        .zip(scale)
        .and_then(|(value, scale)| value.checked_mul(sign * scale));
    value.ok_or_else(|| {
        format!("{shown} is beyond the limit: weights lie between -{MAX_WEIGHT} and {MAX_WEIGHT}")
    })
}

pub fn weight(text: &str) -> Result<Weight, String> {
    LimitError::check_weight(whole_number(text)?).map_err(|limit| limit.to_string())
}
