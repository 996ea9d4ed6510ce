//! What 1 stands for in a sum. All arithmetic is on whole numbers of this unit.

use num_rational::Ratio;

use super::Weight;

/// The finest place that a weight may have.
pub const MOST_PLACES: u32 = 18;

/// A number of more characters might not fit in an `i128`.
pub const LONGEST_NUMBER: usize = 36;

/// One in the last of `places` decimal places, divided into `parts`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit {
    pub places: u32,
    pub parts: Weight,
}

impl Unit {
    pub const WHOLE: Self = Self::decimal(0);

    pub const fn decimal(places: u32) -> Self {
        Self { places, parts: 1 }
    }

    /// Such as `2.85`, or `4/3` where no decimal place of this unit will do.
    pub fn show(self, amount: impl Into<i128>) -> String {
        self.show_fraction(amount.into().into())
    }

    /// Appends what `show` gives, fast enough for the millions of weights in a file.
    pub fn push(self, out: &mut String, amount: Weight) {
        if self.parts != 1 {
            out.push_str(&self.show(amount));
            return;
        }
        let mut buffer = itoa::Buffer::new();
        if self.places == 0 {
            out.push_str(buffer.format(amount));
            return;
        }
        if amount < 0 {
            out.push('-');
        }
        let places = self.places as usize;
        let digits = buffer.format(amount.unsigned_abs());
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
        out.push_str(if whole.is_empty() { "0" } else { whole });
        let needed = fraction.trim_end_matches('0');
        if !needed.is_empty() {
            out.push('.');
            out.extend(std::iter::repeat_n('0', places - fraction.len()));
            out.push_str(needed);
        }
    }

    pub fn show_fraction(self, amount: Ratio<i128>) -> String {
        let amount = amount / i128::from(self.parts);
        let one = 10i128.pow(self.places);
        if !amount.is_integer() || self.places == 0 {
            return (amount / one).to_string();
        }
        let sign = if *amount.numer() < 0 { "-" } else { "" };
        let size = amount.numer().abs();
        let text = format!("{sign}{}.{:02$}", size / one, size % one, self.places as usize);
        text.trim_end_matches('0').trim_end_matches('.').into()
    }

    /// How many units `number` is, or a sentence on why it is none.
    pub fn count(self, number: Ratio<i128>) -> Result<Weight, String> {
        let per_one = 10i128.pow(self.places) * i128::from(self.parts);
        let too_large = || "this number is too large".to_owned();
        let count =
            Ratio::new(number.numer().checked_mul(per_one).ok_or_else(too_large)?, *number.denom());
        if count.is_integer() {
            count.to_integer().try_into().map_err(|_| too_large())
        } else if per_one == 1 {
            Err("expected a whole number, since all weights here are whole".into())
        } else {
            Err(format!("expected a multiple of {}, which is the finest step here", self.show(1)))
        }
    }

    pub fn read(self, text: &str) -> Result<Weight, String> {
        self.count(fraction(text).ok_or("expected a number, such as 3 or -2")?)
    }
}

/// Reads `3`, `-1.25` or `3/2` exactly.
pub fn fraction(text: &str) -> Option<Ratio<i128>> {
    let text = text.trim();
    if text.len() > LONGEST_NUMBER {
        return None;
    }
    if let Some((above, below)) = text.split_once('/') {
        let below: i128 = below.parse().ok().filter(|&below| below > 0)?;
        return Some(Ratio::new(above.parse().ok()?, below));
    }
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    if places.starts_with(['+', '-']) {
        return None;
    }
    let digits = [whole, places].concat().parse().ok()?;
    Some(Ratio::new(digits, 10i128.pow(places.len() as u32)))
}

#[cfg(test)]
mod tests {
    use super::Unit;

    #[test]
    fn pushing_writes_what_is_shown() {
        for (places, amount) in (0..6).flat_map(|places| (-1100..1100).map(move |n| (places, n))) {
            let unit = Unit::decimal(places);
            let mut pushed = String::new();
            unit.push(&mut pushed, amount);
            assert_eq!(pushed, unit.show(amount));
        }
    }
}
