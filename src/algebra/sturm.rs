//! Sturm's count of positive roots on balls: quick, and silent where a root is multiple.

use super::Poly;
use super::roots::variations;
use crate::scalar::{Ball, Exact};

impl<T: Exact> Poly<T> {
    /// Whether balls show that there is no positive root. The constant term must not be zero.
    pub(super) fn certainly_no_positive_root(&self) -> bool {
        let bits = 128 + 12 * self.coefficients().len() as u32;
        [1, 4, 32].into_iter().find_map(|factor| count(self.enclose(factor * bits))) == Some(0)
    }
}

fn count(p: Poly<Ball>) -> Option<usize> {
    let (mut next, mut current) = (p.derivative(), p);
    let (mut at_zero, mut at_infinity) = (Vec::new(), Vec::new());
    loop {
        at_zero.push(current.coefficient(0).sign()?);
        at_infinity.push(current.leading()?.sign()?);
        if current.degree() == Some(0) {
            return variations(at_zero).checked_sub(variations(at_infinity));
        }
        let (_, remainder) = current.div_rem(&next)?;
        (current, next) = (next, -remainder);
    }
}
