//! Numbers, as people and programs write them. No weight takes a detour through floating point.

use crate::automaton::unit::MOST_PLACES;
use crate::automaton::{LimitError, MAX_WEIGHT, Unit, Weight};
use crate::text::{count, printable, shorten};

/// More significant digits than this fit no weight, and could overflow.
const MOST_DIGITS: usize = 36;

/// No program ends a printed float so, and after a number it says that every digit counts.
pub const EXACT: &str = "e0";

/// `digits` times ten to the minus `places`, with no needless place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decimal {
    digits: i128,
    places: u32,
}

fn shown(text: &str) -> String {
    shorten(&printable(text), 40).into_owned()
}

fn beyond_limit(text: &str) -> String {
    format!(
        "{} is beyond the limit: weights lie between -{MAX_WEIGHT} and {MAX_WEIGHT}",
        shown(text)
    )
}

fn no_number(text: &str) -> String {
    let has_decimal_comma = text.replacen(',', ".", 1).parse::<f64>().is_ok() && text.contains(',');
    let hint = if has_decimal_comma { "; write a point for the decimal comma" } else { "" };
    format!("expected a number, found {}{hint}", shown(text))
}

/// Whether this is a number, or may be a damaged one.
#[inline]
pub fn starts_like_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.' | '\u{2212}'))
}

/// Whether this is a number, within the limit on weights or not.
pub fn is_decimal(text: &str) -> bool {
    starts_like_number(text)
        && (Decimal::read(text).is_ok() || text.parse::<f64>().is_ok_and(f64::is_finite))
}

impl Decimal {
    /// Reads `3`, `+3`, `-1.25`, `1_000`, `0x10` and `1e+06`.
    #[inline]
    pub fn read(text: &str) -> Result<Self, String> {
        match Self::read_plain(text) {
            Some(number) => Ok(number),
            None => Self::read_any(text),
        }
    }

    fn read_any(text: &str) -> Result<Self, String> {
        let plain = text.replace('_', "").replace('\u{2212}', "-").to_ascii_lowercase();
        let (sign, unsigned) = match plain.strip_prefix('-') {
            Some(rest) => (-1, rest),
            None => (1, plain.strip_prefix('+').unwrap_or(&plain)),
        };
        for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
            if let Some(Ok(number)) =
                unsigned.strip_prefix(prefix).map(|digits| u64::from_str_radix(digits, radix))
            {
                return Ok(Self { digits: sign * i128::from(number), places: 0 });
            }
        }
        let (mantissa, exponent) = unsigned.split_once('e').unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let well_formed = !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit());
        if !well_formed {
            return Err(no_number(text));
        }
        let exponent: i32 = exponent.parse().map_err(|_| no_number(text))?;
        let digits = digits.trim_start_matches('0');
        let kept = digits.trim_end_matches('0').len().min(MOST_DIGITS);
        let Ok(significant) = digits[..kept].parse::<i128>() else { return Ok(Self::default()) };
        let zeros = i64::from(exponent) + (digits.len() - kept) as i64 - fraction.len() as i64;
        if zeros < 0 {
            let places = u32::try_from(-zeros).unwrap_or(u32::MAX);
            return Ok(Self { digits: sign * significant, places });
        }
        let scaled = || significant.checked_mul(sign * 10i128.checked_pow(zeros.try_into().ok()?)?);
        let digits = scaled().ok_or_else(|| beyond_limit(text))?;
        Ok(Self { digits, places: 0 })
    }

    /// The common shapes, such as `3` and `-1.25`, in one pass.
    #[inline]
    fn read_plain(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix('-').unwrap_or(text).as_bytes();
        if unsigned.len() > 18 || !unsigned.first()?.is_ascii_digit() {
            return None;
        }
        let mut digits = 0i64;
        let mut point = None;
        for (at, &byte) in unsigned.iter().enumerate() {
            match byte {
                b'0'..=b'9' => digits = 10 * digits + i64::from(byte - b'0'),
                b'.' if point.is_none() => point = Some(at),
                _ => return None,
            }
        }
        let places = point.map_or(0, |at| unsigned.len() - at - 1);
        let is_negative = unsigned.len() < text.len();
        Some(Self::trimmed(if is_negative { -digits } else { digits }, places as u32))
    }

    #[inline]
    fn trimmed(mut digits: i64, mut places: u32) -> Self {
        while places > 0 && digits % 10 == 0 {
            digits /= 10;
            places -= 1;
        }
        Self { digits: digits.into(), places }
    }

    /// As `read`, for a number within the limit on weights.
    #[inline]
    pub fn weight(text: &str) -> Result<Self, String> {
        let number = Self::read(text)?;
        if number.digits.abs() <= MAX_WEIGHT.into() {
            return Ok(number);
        }
        match LimitError::check_weight(number.rounded(0)) {
            Ok(_) => Ok(number),
            Err(limit) if number.places == 0 => Err(limit.to_string()),
            Err(_) => Err(beyond_limit(text)),
        }
    }

    /// As `weight`, but a printed 32-bit float, such as 0.100000001, becomes its shortest decimal.
    /// Nine digits tell floats apart, and zeros at their end are left out.
    #[inline]
    pub fn float(text: &str) -> Result<Self, String> {
        let number = Self::weight(text)?;
        if number.places == 0 || number.digits.abs() < 1_000_000 || text.ends_with(EXACT) {
            return Ok(number);
        }
        match number.shortened_quickly() {
            Some(shortest) => Ok(shortest),
            None => number.shortened(text),
        }
    }

    fn significant(self) -> u32 {
        self.digits.unsigned_abs().ilog10() + 1
    }

    fn shortened(self, text: &str) -> Result<Self, String> {
        let Ok(float) = text.parse::<f32>() else { return Ok(self) };
        let printed = format!("{:.1$e}", f64::from(float), self.significant().max(9) as usize - 1);
        let is_float = Self::read(&printed) == Ok(self) || text.parse() == Ok(f64::from(float));
        if is_float { Self::weight(&float.to_string()) } else { Ok(self) }
    }

    /// The same with no text, where that is sure to agree: the 24 bits of a float times a power of
    /// ten up to the 11th are exact in 53, with room to spare for rounding twice.
    fn shortened_quickly(self) -> Option<Self> {
        let zeros = 9u32.checked_sub(self.significant())?;
        let finest = self.places.checked_add(zeros).filter(|places| (3..=11).contains(places))?;
        let nine_digits = self.digits as i64 * 10i64.pow(zeros);
        let power = |places| 10i64.pow(places) as f64;
        let float = (nine_digits as f64 / power(finest)) as f32;
        let scaled = |places| f64::from(float) * power(places);
        if scaled(finest).round_ties_even() as i64 != nine_digits {
            return Some(self);
        }
        for places in finest - 3..=finest {
            let nearest = scaled(places).round();
            // In a tie, or beside a power of two, the nearest decimal need not be the one to take.
            if (nearest - scaled(places)).abs() == 0.5 || float.to_bits().trailing_zeros() >= 23 {
                return None;
            } else if (nearest / power(places)) as f32 == float {
                return Some(Self::trimmed(nearest as i64, places));
            }
        }
        None
    }

    /// The sum of two numbers within the limit on weights, to the finest place that one may have.
    pub fn plus(self, other: Self) -> Result<Self, String> {
        let mut places = self.places.max(other.places).min(MOST_PLACES);
        let mut digits = self.rounded(places) + other.rounded(places);
        while places > 0 && digits % 10 == 0 {
            digits /= 10;
            places -= 1;
        }
        let sum = Self { digits, places };
        LimitError::check_weight(sum.rounded(0)).map_err(|limit| limit.to_string())?;
        Ok(sum)
    }

    pub fn places(self) -> u32 {
        self.places
    }

    /// In units of this place, with a half going away from 0. The number is within the limit.
    #[inline]
    pub fn rounded(self, places: u32) -> i128 {
        if places == self.places || self.digits == 0 {
            return self.digits;
        } else if places > self.places {
            return self.digits * 10i128.pow(places - self.places);
        }
        let divisor = 10i128.checked_pow(self.places - places);
        divisor.map_or(0, |divisor| (self.digits + self.digits.signum() * (divisor / 2)) / divisor)
    }
}

/// Finds the decimal place in which the weights of a file are counted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scale {
    /// The finest place that a weight needs.
    pub needed: u32,
    /// How many of the possible places would take some weight beyond the limit.
    too_fine: u32,
}

impl Scale {
    /// `weight` is within the limit.
    pub fn include(&mut self, weight: Decimal) {
        if weight.digits == 0 {
            return;
        }
        self.needed = self.needed.max(weight.places);
        while weight.rounded(MOST_PLACES - self.too_fine).abs() > MAX_WEIGHT.into() {
            self.too_fine += 1;
        }
    }

    /// The places that are needed, or as many as fit.
    pub fn places(self) -> u32 {
        self.needed.min(MOST_PLACES - self.too_fine)
    }
}

/// A weight in units of this place, which is at least as fine as it needs unless there is none.
pub fn exact_weight(text: &str, places: u32) -> Result<Weight, String> {
    let number = Decimal::weight(text)?;
    if number.places > places {
        return Err(format!("{} has more than {MOST_PLACES} decimal places", shown(text)));
    }
    LimitError::check_weight(number.rounded(places)).map_err(|_| {
        let largest = Unit::decimal(places).show(MAX_WEIGHT);
        format!(
            "{} is beyond the limit: where a weight has {}, all lie between -{largest} and {largest}; use fewer places",
            shown(text),
            count(places as usize, "decimal place"),
        )
    })
}

/// The finest place that one of these needs. What is no weight is left for its reader to refuse.
pub fn finest_place<'a>(weights: impl Iterator<Item = &'a str>) -> u32 {
    let places = weights.filter_map(|text| Decimal::weight(text).ok()).map(Decimal::places);
    places.filter(|&places| places <= MOST_PLACES).max().unwrap_or(0)
}

pub fn whole_number(text: &str) -> Result<i128, String> {
    let number = Decimal::read(text)?;
    if number.places > 0 {
        return Err(format!("expected a whole number, found {}", shown(text)));
    }
    Ok(number.digits)
}

/// A whole number within the limit on weights.
pub fn weight(text: &str) -> Result<Weight, String> {
    LimitError::check_weight(whole_number(text)?).map_err(|limit| limit.to_string())
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    #[test]
    fn the_quick_way_to_shorten_a_float_agrees_with_the_standard_library() {
        let spread = (1e-4f32.to_bits()..1e7f32.to_bits()).step_by(19_997).map(f32::from_bits);
        let mut compared = 0;
        for float in spread.chain((1..9000).map(|n| n as f32 / -4096.0)) {
            for text in [6, 7, 8].map(|places| format!("{:.places$e}", f64::from(float))) {
                let number = Decimal::read(&text).unwrap();
                if let Some(quick) = number.shortened_quickly() {
                    assert_eq!(Ok(quick), number.shortened(&text), "{text}");
                    compared += 1;
                }
            }
        }
        assert!(compared > 50_000, "{compared}");
    }
}
