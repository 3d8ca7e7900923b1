//! Polynomials in two variables, as polynomials in x whose coefficients are polynomials in t.

use super::Poly;
use crate::scalar::{Exact, Scalar};

impl<T: Scalar> Poly<Poly<T>> {
    /// The highest power of the inner variable.
    pub fn inner_degree(&self) -> usize {
        self.coefficients().iter().filter_map(Poly::degree).max().unwrap_or(0)
    }

    /// The same polynomial with its variables exchanged.
    pub fn transposed(&self) -> Self {
        let cx = self.context();
        Self::new((0..=self.inner_degree()).map(|m| self.map(&cx, |c| c.coefficient(m))).collect(), &cx)
    }

    /// The remainder of lᵈ⁺¹·self, where l leads the divisor and d is the difference in degree.
    fn pseudo_remainder(&self, divisor: &Self) -> Self {
        let Some((leading, lower)) = divisor.coefficients().split_last() else { return self.clone() };
        let mut rest = self.coefficients().to_vec();
        while let Some(top) = (rest.len() > lower.len()).then(|| rest.pop()).flatten() {
            rest.iter_mut().for_each(|c| *c *= leading);
            rest.iter_mut().rev().zip(lower.iter().rev()).for_each(|(c, d)| c.sub_product(&top, d));
        }
        Self::new(rest, &self.context())
    }
}

impl<T: Exact> Poly<Poly<T>> {
    /// The monic common factor of the coefficients, and the quotient by it.
    pub fn split_content(&self) -> (Poly<T>, Self) {
        let content = self.coefficients().iter().fold(Poly::zero(&()), |content, c| content.gcd(c));
        let primitive = self.map(&(), |c| c.quotient(&content));
        (content, primitive)
    }

    /// The last subresultant that is not zero, up to sign (Collins 1967; Brown and Traub 1971).
    ///
    /// It is a greatest common divisor at each t where its leading coefficient is not zero. For
    /// coprime polynomials it is their resultant.
    pub fn last_subresultant(&self, other: &Self) -> Self {
        let (a, b) = if self.degree() < other.degree() { (other, self) } else { (self, other) };
        let (mut a, mut b) = (a.cleared(), b.cleared());
        let (mut g, mut h) = (Poly::one(&()), Poly::one(&()));
        let mut last = a.clone();
        while let Some(leading) = b.leading().cloned() {
            let gap = (a.coefficients().len() - b.coefficients().len()) as u32;
            let divisor = g * h.power(gap);
            last = b.clone();
            if gap > 0 {
                let (up, down) = (leading.power(gap - 1), h.power(gap - 1));
                last = last.map(&(), |c| (c.clone() * &up).quotient(&down));
                h = last.coefficient(last.coefficients().len() - 1);
            }
            let remainder = a.pseudo_remainder(&b).map(&(), |c| c.quotient(&divisor));
            (a, b, g) = (b, remainder, leading);
        }
        last
    }

    /// A polynomial in t between whose roots the degree in x and the number of distinct complex
    /// roots are constant. So no real roots appear, vanish or meet there.
    pub fn collisions(&self) -> Poly<T> {
        self.last_subresultant(&self.derivative()).leading().cloned().unwrap_or_else(|| Poly::one(&()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Matrix;
    use crate::scalar::Rational;

    type Bivariate = Poly<Poly<Rational>>;

    fn sylvester(a: &Bivariate, b: &Bivariate) -> Poly<Rational> {
        let (m, n) = (a.degree().unwrap(), b.degree().unwrap());
        let entry = |i: usize, j: usize| {
            let (p, shift) = if i < n { (a, i) } else { (b, i - n) };
            j.checked_sub(shift).map_or(Poly::zero(&()), |k| p.coefficient(k))
        };
        Matrix::from_fn(m + n, m + n, entry).determinant()
    }

    #[test]
    fn the_resultant_is_sylvesters_determinant_also_with_gaps_in_the_degrees() {
        let mut random = fastrand::Rng::with_seed(6);
        let mut sparse = || {
            let mut terms = vec![Poly::zero(&()); random.usize(2..6)];
            for k in [0, random.usize(..terms.len()), terms.len() - 1] {
                terms[k] = Poly::from_ints(&[random.i64(-3..4), random.i64(1..4)], &());
            }
            Bivariate::new(terms, &())
        };
        for _ in 0..40 {
            let (a, b, common) = (sparse(), sparse(), sparse());
            let (expected, last) = (sylvester(&a, &b), a.last_subresultant(&b));
            assert_eq!(expected.is_zero(), last.degree() > Some(0));
            if !expected.is_zero() {
                assert!((last.coefficient(0).power(2) - expected.power(2)).is_zero());
                let found = (a * &common).last_subresultant(&(b * &common));
                assert!(found.degree() == common.degree() && found.pseudo_remainder(&common).is_zero());
            }
        }
    }
}
