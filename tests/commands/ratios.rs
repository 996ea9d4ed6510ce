//! Competitive ratios on the command line.
