//! Linear stability.
