//! Findings on nonlinear stability and structure.

use super::Key;

pub const KEYS: &[Key] = &[];
