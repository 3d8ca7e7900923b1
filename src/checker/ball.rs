//! Intervals with whole-number ends, in units of 2^−bits.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::limits::{product, quotient};
use super::ring::Ring;

/// The reals within `radius` of `middle`. Each operation's result contains the true one.
#[derive(Clone)]
pub struct Ball {
    pub middle: BigInt,
    pub radius: BigInt,
    pub bits: u64,
}

pub fn abs(x: &BigInt) -> BigInt {
    x.magnitude().clone().into()
}

impl Ball {
    pub fn whole(n: BigInt) -> Self {
        Self { middle: n, radius: BigInt::ZERO, bits: 0 }
    }

    /// The same interval in units of 2^−bits, unless it has finer ones.
    pub fn widened(&self, bits: u64) -> Self {
        let shift = bits.saturating_sub(self.bits);
        Self { middle: &self.middle << shift, radius: &self.radius << shift, bits: self.bits + shift }
    }

    /// The sign that all its points share, if they do and it is not zero.
    pub fn sign(&self) -> Option<Ordering> {
        (self.middle.magnitude() > self.radius.magnitude()).then(|| self.middle.cmp(&BigInt::ZERO))
    }

    /// For a positive divisor. Each of the two roundings loses less than a unit.
    pub fn divided(&self, divisor: &BigInt) -> Self {
        Self { middle: quotient(&self.middle, divisor), radius: quotient(&self.radius, divisor) + 2, bits: self.bits }
    }

    /// |1/x − 1/m| ≤ r/(|m|(|m| − r)) for |x − m| ≤ r < |m|.
    pub fn inverse(&self) -> Option<Self> {
        self.sign()?;
        let (size, shift) = (abs(&self.middle), 2 * self.bits);
        let radius = quotient(&(&self.radius << shift), &product(&size, &(&size - &self.radius))) + 2;
        Some(Self { middle: quotient(&(BigInt::from(1) << shift), &self.middle), radius, bits: self.bits })
    }
}

impl Ring for Ball {
    fn int(n: i64) -> Self {
        Self::whole(n.into())
    }

    fn add(&mut self, other: &Self) {
        match self.bits.cmp(&other.bits) {
            Ordering::Less => *self = self.widened(other.bits).plus(other),
            Ordering::Greater => self.add(&other.widened(self.bits)),
            Ordering::Equal => {
                self.middle += &other.middle;
                self.radius += &other.radius;
            }
        }
    }

    fn times(&self, other: &Self) -> Self {
        let spread =
            product(&(abs(&self.middle) + &self.radius), &other.radius) + product(&abs(&other.middle), &self.radius);
        let shift = self.bits.min(other.bits);
        let radius = if shift == 0 { spread } else { (spread >> shift) + 2 };
        Self { middle: product(&self.middle, &other.middle) >> shift, radius, bits: self.bits.max(other.bits) }
    }
}
