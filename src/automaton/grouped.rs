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
        let mut grouped = Self::with_room(groups, items().map(|(group, _)| group));
        for (group, value) in items() {
            grouped.place(group, value);
        }
        grouped
    }

    /// Room for one value in each group that `members` names. All must be placed before any is read.
    pub fn with_room(groups: usize, members: impl Iterator<Item = usize>) -> Self {
        // Each group's entry sits one place late, and serves as its cursor while it is filled.
        let mut first = vec![0u32; groups + 2];
        for group in members {
            first[group + 2] += 1;
        }
        let mut total = 0;
        for entry in &mut first {
            total += *entry;
            *entry = total;
        }
        Self { first, values: vec![T::default(); total as usize] }
    }

    #[inline]
    pub fn place(&mut self, group: usize, value: T) {
        let cursor = &mut self.first[group + 1];
        self.values[*cursor as usize] = value;
        *cursor += 1;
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
