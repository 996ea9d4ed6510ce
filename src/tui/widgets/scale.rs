//! Rows for the values of a chart. A limit, such as 0, has a row to itself, so rounding never
//! puts a value on it or beyond it. So has every other value, if the rows are enough.

use crate::automaton::Weight;

/// Values from `low` to `high`, spread over some rows.
#[derive(Clone, Copy, Debug)]
struct Band {
    low: Weight,
    high: Weight,
    rows: u16,
}

impl Band {
    fn len(self) -> i128 {
        i128::from(self.high) - i128::from(self.low) + 1
    }
}

#[derive(Debug)]
pub struct ChartScale {
    /// From the bottom up, with no gaps.
    bands: Vec<Band>,
}

impl ChartScale {
    /// `None` if the rows are too few to keep `values` apart from `limits`, which are sorted.
    /// The `extras` matter less, and the earlier ones least: they may be left without a row.
    pub fn new(limits: &[Weight], values: &[Weight], extras: &[Weight], rows: u16) -> Option<Self> {
        let all = || limits.iter().chain(values).chain(extras).copied();
        let (low, high) = (all().min()?, all().max()?);
        if high - low < Weight::from(rows) {
            // Whole rows for each unit, so that equal steps look equal.
            let step = (Weight::from(rows - 1) / (high - low).max(1))
                .min(3.max(Weight::from(rows) / 3)) as u16;
            let band = |value| Band {
                low: value,
                high: value,
                rows: if value == high { 1 } else { step },
            };
            return Some(Self { bands: (low..=high).map(band).collect() });
        }
        let mut labelled = [&[low], limits, &[high]].concat();
        labelled.dedup();
        let fit =
            |lines: &[Weight], between: &[Weight]| Self::around(lines, (low, high), between, rows);
        let every = Vec::from_iter(all());
        let mut own_rows = [limits, values].concat();
        own_rows.sort_unstable();
        own_rows.dedup();
        for &extra in extras.iter().rev() {
            if own_rows.len() < rows.into()
                && let Err(at) = own_rows.binary_search(&extra)
            {
                own_rows.insert(at, extra);
            }
        }
        let mut scale = fit(&own_rows, &[])
            .or_else(|| fit(&labelled, &every))
            .or_else(|| fit(limits, &every))?;
        scale.grow_to(rows, limits);
        Some(scale)
    }

    /// Gives the spare rows to the most crowded bands.
    fn grow_to(&mut self, rows: u16, limits: &[Weight]) {
        // What lies between two limits matters more than how far beyond them a value is.
        let inside = limits[0]..limits[limits.len() - 1];
        let weighty_values = |band: &Band| {
            if inside.is_empty() || inside.contains(&band.low) {
                band.len()
            } else {
                band.len().min(i128::from(inside.end) / 2 + 1)
            }
        };
        for _ in self.height()..rows {
            let crowded = self.bands.iter_mut().filter(|band| band.len() > band.rows.into());
            let worst =
                crowded.max_by_key(|band| 64 * weighty_values(band) / i128::from(band.rows + 1));
            if let Some(band) = worst {
                band.rows += 1;
            }
        }
    }

    /// A row for each of `lines`, and one for each stretch between them that holds a value.
    fn around(
        lines: &[Weight],
        (low, high): (Weight, Weight),
        values: &[Weight],
        rows: u16,
    ) -> Option<Self> {
        let stretch = |low, high| {
            let rows = values.iter().any(|value| (low..=high).contains(value)).into();
            Band { low, high, rows }
        };
        let mut bands = Vec::new();
        let mut next = low;
        for &line in lines {
            bands.extend([stretch(next, line - 1), Band { low: line, high: line, rows: 1 }]);
            next = line + 1;
        }
        bands.push(stretch(next, high));
        bands.retain(|band| band.len() > 0);
        let scale = Self { bands };
        (scale.height() <= rows).then_some(scale)
    }

    pub fn height(&self) -> u16 {
        self.bands.iter().map(|band| band.rows).sum()
    }

    pub fn has_row_for(&self, value: Weight) -> bool {
        self.bands.iter().any(|band| band.rows > 0 && (band.low..=band.high).contains(&value))
    }

    /// Counted from the bottom, for a value that the scale was made for.
    pub fn level(&self, value: Weight) -> u16 {
        let at = self.bands.partition_point(|band| band.high < value).min(self.bands.len() - 1);
        let band = self.bands[at];
        let below: u16 = self.bands[..at].iter().map(|band| band.rows).sum();
        below + (i128::from(value - band.low) * i128::from(band.rows) / band.len()) as u16
    }

    /// The values that have a row to themselves.
    pub fn ticks(&self) -> impl Iterator<Item = Weight> {
        let exact = self.bands.iter().filter(|band| band.len() <= band.rows.into());
        exact.flat_map(|band| band.low..=band.high)
    }
}
