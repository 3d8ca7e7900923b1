//! Common factors of exact polynomials.

use super::Poly;
use crate::scalar::{Ball, Exact, Scalar};

impl<T: Scalar> Poly<T> {
    /// The multiple with leading coefficient 1; zero stays zero.
    pub fn monic(&self) -> Self {
        self.leading().and_then(T::inverse).map_or_else(|| self.clone(), |inverse| self.scaled(&inverse))
    }

    /// The quotient, without the remainder. Panics for a zero divisor.
    pub fn quotient(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).expect("the divisor is not zero").0
    }

    /// The remainder; modulo zero, the polynomial itself.
    pub fn remainder(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).map_or_else(|| self.clone(), |(_, remainder)| remainder)
    }

    /// The monic greatest common divisor, over a field with exact arithmetic.
    pub(super) fn euclid(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.monic());
        while !b.is_zero() {
            let remainder = a.remainder(&b).monic();
            (a, b) = (b, remainder);
        }
        a.monic()
    }
}

impl<T: Exact> Poly<T> {
    /// The coefficients as balls.
    pub fn enclose(&self, bits: u32) -> Poly<Ball> {
        self.map(&bits, |c| c.enclose(bits))
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        let bits = 128 + 32 * self.coefficients().len().min(other.coefficients().len()) as u32;
        if certainly_coprime(self.enclose(bits), other.enclose(bits)) {
            return Self::one(&());
        }
        self.euclid(other)
    }

    /// A polynomial with the same roots, each simple.
    pub fn squarefree(&self) -> Self {
        if self.is_zero() { self.clone() } else { self.quotient(&self.gcd(&self.derivative())) }
    }
}

/// Euclid's algorithm on balls settles the usual case without the growth of exact coefficients.
fn certainly_coprime(mut a: Poly<Ball>, mut b: Poly<Ball>) -> bool {
    while let Some((_, remainder)) = a.div_rem(&b) {
        if b.degree() == Some(0) {
            return true;
        }
        (a, b) = (b, remainder);
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scalar::Rational;

    #[test]
    fn finds_a_common_factor_and_tells_it_from_a_near_one() {
        let factor = |q: Rational| Poly::linear_factor(&q);
        let third = Rational::from((1, 3));
        let a = factor(third.clone()) * Poly::from_ints(&[1, 0, 1], &());
        let b = factor(third.clone()) * Poly::from_ints(&[5, 7], &());
        assert!((a.gcd(&b) - factor(third.clone())).is_zero());
        let near = factor(third + (Rational::from(1) >> 2000u32));
        assert_eq!(a.gcd(&near).degree(), Some(0));
        assert_eq!((a.clone() * &a * &b).squarefree().degree(), Some(4));
    }
}
