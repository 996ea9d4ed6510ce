//! Square max-plus matrices, their best cycle means and their limits.

use std::collections::BTreeMap;

use num_rational::Ratio;

use super::graph;
use crate::budget::{Exhausted, Meter};

/// The best sum to each position that has one.
pub type SparseRow = BTreeMap<usize, i128>;
pub type Matrix = Vec<SparseRow>;
pub type CycleMean = Ratio<i128>;

/// Entries stay below this, so that a sum along a walk, times its length, still fits.
const LARGEST: i128 = 1 << 80;

/// The row of the empty walk from `at`.
pub fn unit(at: usize) -> SparseRow {
    SparseRow::from([(at, 0)])
}

/// Keeps in `row` the better of what it has and `sum`.
pub fn improve(row: &mut SparseRow, to: usize, sum: i128) -> Result<(), Exhausted> {
    if sum.abs() >= LARGEST {
        return Err(Exhausted::Overflow);
    }
    let best = row.entry(to).or_insert(sum);
    *best = sum.max(*best);
    Ok(())
}

pub fn times(row: &SparseRow, matrix: &Matrix, meter: &mut Meter) -> Result<SparseRow, Exhausted> {
    let mut product = SparseRow::new();
    for (&from, sum) in row {
        meter.work(matrix[from].len())?;
        for (&to, more) in &matrix[from] {
            improve(&mut product, to, sum + more)?;
        }
    }
    Ok(product)
}

fn product(left: &Matrix, right: &Matrix, meter: &mut Meter) -> Result<Matrix, Exhausted> {
    let mut rows = Matrix::new();
    for row in left {
        rows.push(times(row, right, meter)?);
    }
    Ok(rows)
}

/// For each position on a cycle, the best cycle mean in its component.
pub fn means(matrix: &Matrix, meter: &mut Meter) -> Result<Vec<Option<CycleMean>>, Exhausted> {
    let graph: Vec<Vec<_>> = matrix.iter().map(|row| row.keys().copied().collect()).collect();
    let component = graph::components(&graph);
    let mut sizes = BTreeMap::new();
    for &root in &component {
        *sizes.entry(root).or_insert(0) += 1;
    }

    let mut best = vec![None; matrix.len()];
    for (root, size) in sizes {
        let mut walks = vec![unit(root)];
        for length in 0..size {
            let mut longer = times(&walks[length], matrix, meter)?;
            longer.retain(|&to, _| component[to] == root);
            walks.push(longer);
        }
        best[root] = karp(&walks);
    }
    Ok(component.into_iter().map(|root| best[root]).collect())
}

/// Karp's theorem. `walks` holds the best walks from one position of a component, for each length
/// from 0 to the component's size.
fn karp(walks: &[SparseRow]) -> Option<CycleMean> {
    let size = walks.len() - 1;
    let least_mean = |(to, longest): (&usize, &i128)| {
        let mean_since = |length: usize| {
            let shorter = walks[length].get(to)?;
            Some(CycleMean::new(longest - shorter, (size - length) as i128))
        };
        (0..size).filter_map(mean_since).min()
    };
    walks[size].iter().filter_map(least_mean).max()
}

/// The best walks of any length, 0 included, where no cycle gains.
fn star(matrix: &Matrix, meter: &mut Meter) -> Result<Matrix, Exhausted> {
    let mut walks = matrix.clone();
    for (at, row) in walks.iter_mut().enumerate() {
        improve(row, at, 0)?;
    }
    for _ in 0..=matrix.len().max(1).ilog2() {
        walks = product(&walks, &walks, meter)?;
    }
    Ok(walks)
}

fn has_level_loop(matrix: &Matrix, at: usize) -> bool {
    matrix[at].get(&at) == Some(&0)
}

/// The limit of Mᴺ - Nλ as N runs through the factorials, where λ is the best cycle mean of M.
/// It is `None` if M has no cycle.
pub fn limit(matrix: &Matrix, meter: &mut Meter) -> Result<Option<Matrix>, Exhausted> {
    let Some(mean) = means(matrix, meter)?.into_iter().flatten().max() else { return Ok(None) };

    // Counted in parts of a weight, M - λ is whole. Its best cycles weigh 0.
    let (numerator, parts) = mean.into_raw();
    let mut power = matrix.clone();
    for sum in power.iter_mut().flat_map(SparseRow::values_mut) {
        *sum = *sum * parts - numerator;
    }
    let closure = star(&power, meter)?;
    let returns = product(&power, &closure, meter)?;
    let critical: Vec<_> = (0..matrix.len()).filter(|&at| has_level_loop(&returns, at)).collect();

    // A power of a matrix keeps each 0 on its diagonal, so these are gained one at a time.
    for &at in &critical {
        let base = power.clone();
        while !has_level_loop(&power, at) {
            power = product(&power, &base, meter)?;
        }
    }

    // The limit has the best walks that pass a critical position.
    let walks = star(&power, meter)?;
    let mut limit = Matrix::new();
    for row in &walks {
        let entering = critical.iter().filter_map(|at| Some((*at, *row.get(at)?))).collect();
        let sums = times(&entering, &walks, meter)?;
        // These walks are as long as a cycle of mean λ, or a multiple, so they count whole weights.
        limit.push(sums.into_iter().map(|(to, sum)| (to, sum / parts)).collect());
    }
    Ok(Some(limit))
}
