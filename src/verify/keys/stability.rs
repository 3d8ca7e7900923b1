//! Findings on linear stability.

use super::Key;

pub const KEYS: &[Key] = &[];
