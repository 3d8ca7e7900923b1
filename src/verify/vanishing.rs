//! Whether quantities of order one are zero, exactly or up to rounding.

use super::Analysis;
use crate::exact::Algebraic;
use crate::scalar::decimal::digits_below;
use crate::scalar::{Exact, Float, Scalar};

/// Rounding may explain this many times the coefficients' uncertainty…
const SAFETY: u32 = 100;
/// …but never more than this.
const CEILING: f64 = 1e-2;

impl Analysis<'_> {
    /// The size up to which a quantity is put down to rounding; zero for an exact method.
    pub fn negligible(&self) -> Float {
        let Some(residual) = self.rounding() else { return Float::new(32) };
        let digits = self.method.tables().and_then(|tables| tables.printed_digits());
        let unit = digits.map_or(Float::new(32), |digits| Float::with_val(32, -i64::from(digits)).exp10() * 5u32);
        // Large entries carry more than a unit of the last significant digit.
        let entries = self.method.tables().into_iter().flat_map(|tables| tables.uncertainty().iter());
        (entries.fold(unit.max(&residual), |largest, (_, uncertainty)| largest.max(uncertainty)) * SAFETY)
            .min(&Float::with_val(32, CEILING))
    }

    /// `Ok(None)` if all are exactly zero, `Ok` with the digits of a rigorous bound if all are
    /// negligible, and otherwise the index of the first that is not.
    pub fn vanish(&self, values: impl IntoIterator<Item = Algebraic>) -> Result<Option<u32>, usize> {
        let mut largest = Float::new(32);
        let negligible = std::cell::LazyCell::new(|| self.negligible());
        for (index, value) in values.into_iter().enumerate().filter(|(_, value)| !value.is_zero()) {
            let size = value.enclose_tightly(32).abs().upper();
            if size > *negligible {
                return Err(index);
            }
            largest = size.max(&largest);
        }
        Ok(digits_below(&largest))
    }
}
