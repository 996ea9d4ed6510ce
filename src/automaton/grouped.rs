//! Adjacency lists without a vector for each vertex.

/// Values sorted into numbered groups, in two flat vectors.
#[derive(Clone, Debug)]
pub struct Grouped<T> {
    first: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy + Default> Grouped<T> {
    /// `items` is walked twice, which spares a copy of it.
    pub fn new<I: Iterator<Item = (usize, T)>>(groups: usize, items: impl Fn() -> I) -> Self {
        // Each group's entry sits one place late, and serves as its cursor while it is filled.
        let mut first = vec![0u32; groups + 2];
        for (group, _) in items() {
            first[group + 2] += 1;
        }
        for at in 2..first.len() {
            first[at] += first[at - 1];
        }

        let mut values = vec![T::default(); first[groups + 1] as usize];
        for (group, value) in items() {
            values[first[group + 1] as usize] = value;
            first[group + 1] += 1;
        }
        Self { first, values }
    }

    /// No groups yet; they are added in order.
    pub fn empty() -> Self {
        Self { first: vec![0], values: Vec::new() }
    }

    pub fn push(&mut self, value: T) {
        self.values.push(value);
    }

    pub fn push_group(&mut self, values: &[T]) {
        self.values.extend_from_slice(values);
        self.close_group();
    }

    pub fn close_group(&mut self) {
        self.first.push(self.values.len() as u32);
    }

    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    #[inline]
    pub fn get(&self, group: usize) -> &[T] {
        &self.values[self.first[group] as usize..self.first[group + 1] as usize]
    }
}
