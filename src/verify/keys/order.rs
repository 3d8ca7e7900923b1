//! Findings on order.

use super::Key;
use crate::scalar::Float;
use crate::verify::Analysis;

pub const KEYS: &[Key] = &[];

impl Analysis<'_> {
    /// `None` when the numbers get no tolerance. Otherwise the bound on the residual of the accepted
    /// order conditions, which is zero if they hold exactly and only decimals are rounded.
    pub fn rounding(&self) -> Option<Float> {
        self.method.tables().filter(|_| !self.options.exact)?.printed_digits().map(|_| Float::new(32))
    }
}
