//! The numbers that decide how the solvers spend their time.
//!
//! No verdict rests on any of them: another value can only make an answer come sooner or later, or
//! not within the budget. Limits that guard against overflow stay beside the sums that they guard.

/// Dropping runs that others beat.
pub mod leads {
    /// Leads count as cheap within this many bytes,
    pub const CHEAP_BYTES: usize = 4 << 20;
    /// plus this many times the size of the automaton,
    pub const CHEAP_SIZE_FACTOR: usize = 64;
    /// but never beyond this many bytes.
    pub const MOST_CHEAP_BYTES: usize = 200 << 20;
    /// The steps that prospects may take for each state of the budget.
    pub const PROSPECT_STEPS_PER_STATE: u64 = 1000;
    /// A budget of more states than this buys no more steps.
    pub const MOST_PROSPECT_STATES: usize = 1 << 20;
    /// A quick try at prospects may take this many steps,
    pub const QUICK_STEPS: u64 = 100_000;
    /// and looks this many times the spread of the weights behind.
    pub const QUICK_FLOOR: crate::automaton::Weight = 16;
    /// The different entries that are told apart among the prospects of one state for one partner.
    pub const MOST_LEVELS: usize = 256;
    /// After so many sets in which prospects dropped no run, they are only sampled.
    pub const IDLE_SETS: u64 = 1000;
    /// They are then tried on one set in this many.
    pub const SAMPLE_EVERY: u64 = 31;
}

/// The quick test that Adam wins the Joker game with every credit.
pub mod drain {
    /// Smaller games are built in no time, and larger tables would not fit.
    pub const STATES: std::ops::RangeInclusive<usize> = 64..=4096;
    /// It is skipped with fewer than one transition for this many pairs of a state and a letter.
    pub const SPARSEST: usize = 4;
    /// The rounds that are played between two looks at Eve's needs, in each attempt.
    pub const ROUNDS: [usize; 2] = [4, 12];
    /// How often the needs that do not rise are left out before an attempt is given up.
    pub const TRIES: usize = 5;
}

/// The least regret.
pub mod regret {
    /// Up to here, a position for each sum that Eve can be ahead or behind by is affordable.
    pub const SMALL_BOUND: crate::automaton::Weight = 16;
}

/// The least delay.
pub mod delay {
    /// Up to this many states, the widest window is tried before all others.
    pub const FEW_STATES: usize = 16;
    /// It may take this many shapes while leads alone prune its runs,
    pub const WINDOWS_BY_LEADS: usize = 64;
    /// and this many with prospects.
    pub const WINDOWS_BY_PROSPECTS: usize = 2000;
}

/// Ratios, and the approximations of a determinizer that bound them.
pub mod ratio {
    /// The states that the strict ratio may build before the competitive one has its turn.
    pub const STRICT_FIRST_STATES: usize = 5000;
    /// That first turn also ends after one part in this many of the time.
    pub const STRICT_FIRST_SHARE: u32 = 4;
    /// The states that an approximation may have at first.
    pub const FIRST_STATES: usize = 64;
    /// That limit grows by this factor whenever it is reached.
    pub const GROWTH: usize = 4;
    /// The determinizer may have this many times more: its states are only built, while an
    /// approximation is also played against many times.
    pub const DETERMINIZER_HEAD_START: usize = 64;
    /// The same while grids are being refined. One game against a large determinizer can take all the
    /// time, in which finer grids would have narrowed the bounds.
    pub const HEAD_START_ON_GRIDS: usize = 2;
    /// Offsets between runs are also rounded once the heaviest weight is this many times the
    /// greatest common divisor of all.
    pub const FINE_WEIGHTS: crate::automaton::Weight = 16;
    /// The first grid divides the heaviest weight into this many parts.
    pub const FIRST_GRID_PARTS: crate::automaton::Weight = 2;
    /// While grids are being refined, ratios are tried to about this many parts of the distance
    /// between the bounds.
    pub const ROUNDED_PRECISION: f64 = 4.0;
}

/// Exact determinization.
pub mod determinize {
    /// A batch of subsets ends after about this many runs, so that it stays in the cache.
    pub const BATCH_RUNS: usize = 2048;
    /// From this many transitions on, the construction is first tried with no leads,
    pub const UNPRUNED_FROM_STEPS: usize = 20_000;
    /// until it has this many times the size of the automaton.
    pub const UNPRUNED_SIZE_FACTOR: usize = 6;
    /// The subset construction may have this many times the states of the searches beside it,
    pub const HEAD_START: usize = 64;
    /// and this many times once a run is seen to drift away.
    pub const HEAD_START_AFTER_DRIFT: usize = 4;
}

/// The ladder that searches without an end climb together.
pub mod effort {
    /// The states of the first rung. Each further rung has four times as many.
    pub const FIRST_STATES: usize = 250;
    /// The bytes of the first rung, which grow likewise.
    pub const FIRST_BYTES: usize = 2 << 20;
    /// From this rung on a search has the whole budget.
    pub const LAST_RUNG: u32 = 6;
}

/// The search for a proof that no determinizer exists.
pub mod refute {
    /// A loop that involves more states is passed over.
    pub const MOST_LOOP_STATES: usize = 1024;
    /// So is one that takes more repetitions than this to repeat itself.
    pub const HIGHEST_POWER: usize = 840;
    /// Loops that were worked out are forgotten when they take more bytes than this.
    pub const LOOP_CACHE_BYTES: usize = 4 << 20;
    /// A listed witness has at most this many loops.
    pub const MOST_LOOPS: usize = 4;
    /// The words that are listed as loops on the first rung. Each further rung has twice as many.
    pub const LISTED_WORDS: usize = 14;
    /// No listed word has more letters.
    pub const LONGEST_LISTED_WORD: usize = 64;
    /// The listing stops when it holds more bytes than this.
    pub const LISTING_BYTES: usize = 256 << 20;
    /// The steps of listing loops by their behaviour on the first rung. Each further rung has four
    /// times as many.
    pub const BEHAVIOUR_STEPS: usize = 50_000;

    /// The steps of the glance at short loops that comes before the delay game.
    pub const GLANCE_STEPS: usize = 3000;
    /// From this many letters on, the words of the automaton's own cycles are also tried.
    pub const WIDE_ALPHABET: usize = 4;
    /// One path is followed for that, for every so many steps of the listing.
    pub const STEPS_PER_PATH: usize = 400;
    /// The width of a beam on the first rung. Each further rung doubles it.
    pub const BEAM_WIDTH: usize = 24;
    /// The splits into leaders and laggards that a beam collects on the first rung, likewise.
    pub const BEAM_SPLITS: usize = 8;
    /// The letters that a beam follows on the first rung,
    pub const BEAM_DEPTH: u32 = 48;
    /// and how many more on each further one.
    pub const BEAM_DEPTH_PER_RUNG: u32 = 16;
    /// A beam ends after this many letters that did not widen the gap between runs.
    pub const BEAM_PATIENCE: usize = 32;
    /// The short words that shrinking tries in the place of each part of a witness.
    pub const SHORT_WORDS: usize = 62;
    /// The steps that shrinking may take, beyond as many as the last search took.
    pub const SHRINKING_STEPS: u64 = 3_000_000;
    /// The short words whose limits are tried at first. Each further rung has twice as many.
    pub const LIMIT_WORDS: usize = 14;
    /// Up to this many states, markers included, limits are tried early.
    pub const FEW_STATES: usize = 6;
    /// A limit is a square matrix, so larger automata get none.
    pub const MOST_LIMIT_STATES: usize = 256;
    /// The steps that may go into finding from which n on a rate holds.
    pub const ONSET_STEPS: u64 = 400_000;
}

/// Finding proofs.
pub mod proofs {
    /// No smaller strategy is sought where one has at most this many nodes.
    pub const SMALL_PROOF: usize = 12;
    /// Every pair of nodes is tried for merging, so only strategies up to this size are.
    pub const MOST_MERGED: usize = 48;
}
