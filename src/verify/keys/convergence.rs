//! The measured rate of convergence.

use super::Key;

pub const KEYS: &[Key] = &[];
