//! Findings on formulas and rational Runge–Kutta methods.

use super::Key;
use crate::verify::{Analysis, Finding};

pub const KEYS: &[Key] = &[];

/// The order of a formula or a rational Runge–Kutta method.
pub fn order(_: &Analysis) -> Option<Finding> {
    None
}

/// A stability finding of a formula whose stability function is not rational.
pub fn nonrational_stability(_: &Analysis, _key: &str) -> Option<Finding> {
    None
}
