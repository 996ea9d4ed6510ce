//! A list of distinct names, stored in one string.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::DefaultHashBuilder;

use super::hash_index::HashIndex;

#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    ends: Vec<usize>,
    hasher: DefaultHashBuilder,
    /// Built on first use: most generated names are never looked up.
    index: OnceLock<HashIndex>,
}

impl Names {
    /// `prefix` followed by each of the distinct `numbers`.
    pub fn numbered(prefix: &str, numbers: impl Iterator<Item = usize>) -> Self {
        let mut names = Self::default();
        for number in numbers {
            names.text.push_str(prefix);
            names.text.push_str(itoa::Buffer::new().format(number));
            names.ends.push(names.text.len());
        }
        names
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[index]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }

    fn hash(&self, name: &str) -> u32 {
        self.hasher.hash_one(name) as u32
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let index = self.index.get_or_init(|| {
            let mut index = HashIndex::default();
            for (at, name) in self.iter().enumerate() {
                index.insert(self.hash(name), at);
            }
            index
        });
        index.find(self.hash(name), |at| self.get(at) == name)
    }

    /// Adds a name that is known to be new, which spares looking for it.
    pub fn push_distinct(&mut self, name: &str) -> usize {
        let at = self.len();
        self.text.push_str(name);
        self.ends.push(self.text.len());
        if let Some(index) = self.index.get_mut() {
            index.insert(self.hasher.hash_one(name) as u32, at);
        }
        at
    }

    /// The position of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> usize {
        match self.find(name) {
            Some(at) => at,
            None => self.push_distinct(name),
        }
    }

    /// `name`, primed as often as it takes to be new.
    pub fn fresh(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.find(&name).is_some() {
            name.push('\'');
        }
        name
    }

    /// Adds a name for something new, even if `name` is taken.
    pub fn push(&mut self, name: &str) -> usize {
        self.push_distinct(&self.fresh(name))
    }
}
