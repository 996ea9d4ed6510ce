//! A list of distinct names, stored in one string.

use std::fmt::Write;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::{DefaultHashBuilder, HashTable};

#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    ends: Vec<usize>,
    hasher: DefaultHashBuilder,
    /// Built on first use: most generated names are never looked up.
    index: OnceLock<HashTable<u32>>,
}

impl Names {
    /// `prefix` followed by each of the distinct `numbers`.
    pub fn numbered(prefix: &str, numbers: impl Iterator<Item = usize>) -> Self {
        let mut names = Self::default();
        for number in numbers {
            let _ = write!(names.text, "{prefix}{number}");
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

    pub fn find(&self, name: &str) -> Option<usize> {
        let index = self.index.get_or_init(|| {
            let mut index = HashTable::with_capacity(self.len());
            (0..self.len()).for_each(|at| self.enter(&mut index, at));
            index
        });
        let found = index.find(self.hasher.hash_one(name), |&at| self.get(at as usize) == name);
        found.map(|&at| at as usize)
    }

    fn enter(&self, index: &mut HashTable<u32>, at: usize) {
        let hash = |at: &u32| self.hasher.hash_one(self.get(*at as usize));
        index.insert_unique(hash(&(at as u32)), at as u32, hash);
    }

    /// The position of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            let at = self.len();
            self.text.push_str(name);
            self.ends.push(self.text.len());
            if let Some(mut index) = self.index.take() {
                self.enter(&mut index, at);
                self.index = index.into();
            }
            at
        })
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
        self.intern(&self.fresh(name))
    }
}
