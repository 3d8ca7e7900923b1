//! Four papers, recomputed.
