//! Initial and final weights and decimals, in the commands that report.
