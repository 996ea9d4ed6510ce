//! Chance for a climb. A seed gives the same throws on every machine.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub struct Dice(ChaCha8Rng);

impl Dice {
    /// Each `stream` of a seed is independent of the others.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(stream);
        Self(generator)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    /// Roughly exponential: each further 1 is half as likely. A logarithm is avoided, since its last
    /// digit differs between systems.
    pub fn halvings(&mut self) -> f64 {
        let whole = self.0.next_u32().leading_zeros();
        f64::from(whole) + f64::from(self.0.next_u32()) / f64::from(u32::MAX)
    }
}
