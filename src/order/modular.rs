//! Arithmetic modulo word-sized primes, for rationals and for algebraic numbers.

use std::sync::{Mutex, PoisonError};

use super::arithmetic::Arithmetic;
use crate::exact::Basis;
use crate::scalar::{Integer, Rational, common_denominator};

/// Each prime exceeds 2^`PRIME_BITS` and is below twice that, so 2¹⁶ products fit a `u128`.
pub const PRIME_BITS: u32 = 55;

/// Residues in Montgomery's form x·2⁶⁴.
#[derive(Clone, Copy, Debug)]
pub struct Modular {
    p: u64,
    /// p⁻¹ modulo 2⁶⁴.
    inverse: u64,
    /// 2¹²⁸ modulo p.
    shift: u64,
}

impl Modular {
    fn new(p: u64) -> Self {
        let inverse = (0..6).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        Self { p, inverse, shift: ((u128::MAX % u128::from(p) + 1) % u128::from(p)) as u64 }
    }

    /// The primes below 2⁵⁶, from the largest down.
    pub fn nth(index: usize) -> Self {
        static PRIMES: Mutex<Vec<Modular>> = Mutex::new(Vec::new());
        let mut primes = PRIMES.lock().unwrap_or_else(PoisonError::into_inner);
        let mut candidate = primes.last().map_or((2 << PRIME_BITS) + 1, |last| last.p);
        while primes.len() <= index {
            candidate -= 2;
            if [3, 5, 7, 11, 13, 17, 19, 23, 29, 31].iter().all(|small| !candidate.is_multiple_of(*small)) {
                primes.extend(Some(Self::new(candidate)).filter(Self::is_prime));
            }
        }
        primes[index]
    }

    /// Miller–Rabin; the first nine primes as bases decide every n < 3.8·10¹⁸ (Jiang and Deng 2014).
    fn is_prime(&self) -> bool {
        let (twos, one) = ((self.p - 1).trailing_zeros(), self.integer(1));
        [2, 3, 5, 7, 11, 13, 17, 19, 23].into_iter().all(|base| {
            let x = self.power(self.integer(base), (self.p - 1) >> twos);
            x == one
                || std::iter::successors(Some(x), |x| Some(self.product(x, x)))
                    .take(twos as usize)
                    .any(|x| x == self.p - one)
        })
    }

    fn power(&self, x: u64, n: u64) -> u64 {
        (0..u64::BITS - n.leading_zeros()).rev().fold(self.integer(1), |y, bit| {
            let square = self.product(&y, &y);
            if n >> bit & 1 == 1 { self.product(&square, &x) } else { square }
        })
    }

    /// x/2⁶⁴ modulo p.
    #[inline(always)]
    fn reduce(&self, x: u128) -> u64 {
        let mut high = (x >> 64) as u64;
        if high >= self.p {
            high %= self.p;
        }
        let correction = ((u128::from((x as u64).wrapping_mul(self.inverse)) * u128::from(self.p)) >> 64) as u64;
        if high >= correction { high - correction } else { high + self.p - correction }
    }

    /// The residue of an integer, given by [`words`].
    pub fn residue(&self, (negative, words): &Words) -> u64 {
        let shift = u128::from(self.shift);
        let x = words.iter().fold(0, |x, &word| self.reduce((u128::from(x) + u128::from(word)) * shift));
        if *negative && x != 0 { self.p - x } else { x }
    }
}

/// The sign, and the 64-bit words from the highest down.
pub type Words = (bool, Vec<u64>);

pub fn words(n: &Integer) -> Words {
    (n.cmp0().is_lt(), n.to_digits(rug::integer::Order::Msf))
}

impl Arithmetic for Modular {
    type Value = u64;
    type Sum = u128;

    fn integer(&self, n: usize) -> u64 {
        self.reduce(n as u128 * u128::from(self.shift))
    }

    fn empty_sum(&self) -> u128 {
        0
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut u128, a: &u64, b: &u64) {
        *sum += u128::from(*a) * u128::from(*b);
    }

    #[inline(always)]
    fn finish(&self, sum: &mut u128) -> u64 {
        self.reduce(std::mem::take(sum))
    }

    fn rank(&self, value: &u64) -> f64 {
        if *value == 0 { f64::NEG_INFINITY } else { 0.0 }
    }
}

/// The multiplication table of a [`Basis`].
pub struct Table {
    /// Basis elements i and j multiply to the monomial `position[i] + position[j]`.
    position: Vec<usize>,
    /// Each monomial's coordinates that are not zero, times the denominator.
    monomials: Vec<Vec<(usize, Words)>>,
    denominator: Words,
    /// Bounds the denominator, and each monomial's sum of absolute coordinates times it.
    pub growth: Integer,
}

impl Table {
    pub fn new(basis: &Basis) -> Self {
        let degrees: Vec<usize> = basis.generators().iter().map(|generator| generator.degree()).collect();
        let doubled: Vec<usize> = degrees.iter().map(|d| 2 * d - 1).collect();
        let exponents = |mut index: usize, radices: &[usize]| -> Vec<usize> {
            radices.iter().map(|radix| (index % radix, index /= radix).0).collect()
        };
        let position =
            |i| exponents(i, &degrees).iter().zip(&doubled).rev().fold(0, |index, (k, radix)| index * radix + k);
        let count = doubled.iter().product();
        let exact: Vec<Vec<Rational>> =
            (0..count).map(|i| basis.coordinates(&basis.monomial(&exponents(i, &doubled)))).collect();
        let denominator = common_denominator(exact.iter().flatten());
        let whole = |q: &Rational| Rational::from(q * &denominator).into_numer_denom().0;
        let nonzero = |row: &Vec<Rational>| {
            row.iter().enumerate().filter(|(_, q)| **q != 0).map(|(i, q)| (i, words(&whole(q)))).collect()
        };
        Self {
            position: (0..basis.dimension()).map(position).collect(),
            monomials: exact.iter().map(nonzero).collect(),
            growth: exact
                .iter()
                .map(|row| row.iter().map(|q| whole(q).abs()).sum())
                .fold(denominator.clone(), Integer::max),
            denominator: words(&denominator),
        }
    }
}

/// Vectors of residues that multiply by a [`Table`].
pub struct ModularVectors<'a> {
    pub field: Modular,
    position: &'a [usize],
    monomials: Vec<Vec<(usize, u64)>>,
}

impl<'a> ModularVectors<'a> {
    /// `None` if the prime divides the table's denominator.
    pub fn new(field: Modular, table: &'a Table) -> Option<Self> {
        let inverse = field.power(Some(field.residue(&table.denominator)).filter(|&x| x != 0)?, field.p - 2);
        let reduce = |row: &Vec<(usize, Words)>| {
            row.iter().map(|(i, n)| (*i, field.product(&field.residue(n), &inverse))).collect()
        };
        Some(Self { field, position: &table.position, monomials: table.monomials.iter().map(reduce).collect() })
    }
}

impl Arithmetic for ModularVectors<'_> {
    type Value = Vec<u64>;
    /// A sum for each monomial.
    type Sum = Vec<u128>;

    fn integer(&self, n: usize) -> Vec<u64> {
        (0..self.position.len()).map(|i| if i == 0 { self.field.integer(n) } else { 0 }).collect()
    }

    fn empty_sum(&self) -> Vec<u128> {
        vec![0; self.monomials.len()]
    }

    fn add_product(&self, sums: &mut Vec<u128>, a: &Vec<u64>, b: &Vec<u64>) {
        for (x, i) in a.iter().zip(self.position).filter(|(x, _)| **x != 0) {
            for (y, j) in b.iter().zip(self.position) {
                let sum = &mut sums[i + j];
                self.field.add_product(sum, x, y);
                if *sum >> 127 == 1 {
                    *sum %= u128::from(self.field.p);
                }
            }
        }
    }

    fn finish(&self, sums: &mut Vec<u128>) -> Vec<u64> {
        let mut value = vec![0; self.position.len()];
        for (sum, monomial) in sums.iter_mut().zip(&self.monomials).filter(|(sum, _)| **sum != 0) {
            let x = self.field.finish(sum);
            for (i, y) in monomial {
                let total = value[*i] + self.field.product(&x, y);
                value[*i] = if total >= self.field.p { total - self.field.p } else { total };
            }
        }
        value
    }

    fn rank(&self, value: &Vec<u64>) -> f64 {
        value.iter().map(|x| self.field.rank(x)).fold(f64::NEG_INFINITY, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_are_consecutive_primes() {
        let mut expected = Integer::from(2) << PRIME_BITS;
        for index in 0..200 {
            expected.prev_prime_mut();
            assert_eq!(Modular::nth(index).p, expected);
        }
    }

    #[test]
    fn residues_respect_long_sums_of_products() {
        let field = Modular::nth(3);
        let numbers: Vec<Integer> = (1..3000)
            .map(|k| (Integer::from(k - 1500) << 200) + Integer::from(Integer::factorial(k as u32 % 90)))
            .collect();
        let residues: Vec<u64> = numbers.iter().map(|n| field.residue(&words(n))).collect();
        let exact: Integer = numbers.iter().zip(numbers.iter().rev()).map(|(a, b)| Integer::from(a * b)).sum();
        assert_eq!(field.dot(residues.iter().zip(residues.iter().rev())), field.residue(&words(&exact)));
    }
}
