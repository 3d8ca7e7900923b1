//! Commutative rings, and complex numbers over one.

pub trait Ring: Clone {
    fn int(n: i64) -> Self;
    fn add(&mut self, other: &Self);
    fn times(&self, other: &Self) -> Self;

    fn plus(mut self, other: &Self) -> Self {
        self.add(other);
        self
    }

    fn negated(&self) -> Self {
        self.times(&Self::int(-1))
    }

    fn minus(&self, other: &Self) -> Self {
        other.negated().plus(self)
    }

    fn squared(&self) -> Self {
        self.times(self)
    }

    fn power(&self, n: usize) -> Self {
        (0..n).fold(Self::int(1), |power, _| power.times(self))
    }

    fn count(n: usize) -> Self {
        Self::int(n as i64)
    }
}

/// Σ aᵢbᵢ over the pairs.
pub fn dot<'a, T: Ring + 'a>(pairs: impl IntoIterator<Item = (&'a T, &'a T)>) -> T {
    pairs.into_iter().map(|(a, b)| a.times(b)).reduce(|sum, term| sum.plus(&term)).unwrap_or_else(|| T::int(0))
}

/// Σ cⱼxʲ.
pub fn horner<T: Ring>(coefficients: impl DoubleEndedIterator<Item = T>, x: &T) -> T {
    coefficients.rev().fold(T::int(0), |sum, c| sum.times(x).plus(&c))
}

#[derive(Clone)]
pub struct Complex<T> {
    pub re: T,
    pub im: T,
}

impl<T: Ring> Complex<T> {
    pub fn real(re: T) -> Self {
        Self { re, im: T::int(0) }
    }

    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.negated() }
    }
}

impl<T: Ring> Ring for Complex<T> {
    fn int(n: i64) -> Self {
        Self::real(T::int(n))
    }

    fn add(&mut self, other: &Self) {
        self.re.add(&other.re);
        self.im.add(&other.im);
    }

    fn times(&self, other: &Self) -> Self {
        let re = self.re.times(&other.re).minus(&self.im.times(&other.im));
        Self { re, im: dot([(&self.re, &other.im), (&self.im, &other.re)]) }
    }
}
