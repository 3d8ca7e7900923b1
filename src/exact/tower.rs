//! Radicals, roots and cosines, made with as few generators as is cheap to find.
//!
//! Reuse only keeps the arithmetic fast: a generator too many changes no result.

use std::sync::Arc;

use super::Algebraic;
use crate::algebra::{Poly, RealRoot, simplest_between};
use crate::error::Result;
use crate::limits;
use crate::scalar::{Exact, Rational, Scalar};

/// The irrational numbers met so far in one file.
#[derive(Clone, Debug, Default)]
pub struct Tower {
    /// The generators as numbers, each with its degree.
    generators: Vec<(Algebraic, usize)>,
    /// Index, radicand and value of each radical.
    radicals: Vec<(u32, Algebraic, Algebraic)>,
    /// Each root that has been asked for.
    roots: Vec<Algebraic>,
}

impl Tower {
    fn adjoin(&mut self, root: &RealRoot<Algebraic>) -> Result<Algebraic> {
        let degree = root.poly().degree().unwrap_or(1);
        limits::ALGEBRAIC_DEGREE.check(self.generators.iter().map(|(_, d)| d).product::<usize>() * degree)?;
        let value = Algebraic::from_root(root);
        if degree > 1 && value.as_rational().is_none() {
            self.generators.push((value.clone(), degree));
        }
        Ok(value)
    }

    /// The n-th root of x ≥ 0, as nested roots of prime index.
    pub fn radical(&mut self, x: &Algebraic, n: u32) -> Result<Algebraic> {
        let Some(prime) = (2..=n).find(|&p| n.is_multiple_of(p)).filter(|_| !x.is_zero()) else {
            return Ok(x.clone());
        };
        let radicand = self.radical(x, n / prime)?;
        if let Some((_, _, value)) = self.radicals.iter().find(|(index, of, _)| *index == prime && *of == radicand) {
            return Ok(value.clone());
        }
        let value = match self.radical_in_tower(&radicand, prime) {
            Some(value) => value,
            None => {
                limits::ALGEBRAIC_DEGREE.check(prime as usize)?;
                let poly = Poly::monomial(Algebraic::one(&()), prime as usize) - Poly::constant(radicand.clone());
                self.adjoin(&isolated_radical(poly, &radicand, prime))?
            }
        };
        self.radicals.push((prime, radicand, value.clone()));
        Ok(value)
    }

    /// The root as a rational multiple of a product of earlier radicals, as √6 = √2·√3.
    fn radical_in_tower(&self, x: &Algebraic, prime: u32) -> Option<Algebraic> {
        let mut products = vec![(x.clone(), Algebraic::one(&()))];
        for (generator, _) in self.generators.iter().filter(|(_, degree)| *degree == prime as usize) {
            let power = generator.power(prime);
            if power.as_rational().is_some() && generator.sign().is_gt() {
                for i in 0..products.len() * (prime as usize - 1) {
                    products.push((products[i].0.clone() * &power, products[i].1.clone() * generator));
                }
            }
        }
        products.into_iter().find_map(|(scaled, factor)| {
            let (numerator, denominator) = scaled.as_rational()?.clone().into_numer_denom();
            let root = Rational::from((numerator.root(prime), denominator.root(prime)));
            (Algebraic::from(root.power(prime)) == scaled).then(|| Some(factor.inverse()? * Algebraic::from(root)))?
        })
    }

    /// An isolated root as a number.
    pub fn root(&mut self, root: &RealRoot<Algebraic>) -> Result<Algebraic> {
        let mut root = root.clone();
        root.refine(256);
        let mut poly = root.poly().monic();
        let (low, high) = (Algebraic::from(root.low().clone()), Algebraic::from(root.high().clone()));
        // Nodes often come in pairs around their mean, and some are rational.
        let degree = poly.degree().unwrap_or(1).max(1);
        let twice_mean = poly.coefficient(degree - 1) * Algebraic::ratio(-2, degree as i64, &());
        let mut candidates: Vec<Algebraic> = poly.real_roots().into_iter().map(nearby_fraction).collect();
        candidates.extend(self.roots.iter().flat_map(|x| [x.clone(), twice_mean.clone() - x]));
        for candidate in candidates {
            if poly.eval(&candidate).is_zero() {
                if low.compare(&candidate).is_le() && candidate.compare(&high).is_le() {
                    return Ok(candidate);
                }
                poly = poly.quotient(&Poly::linear_factor(&candidate));
            }
        }
        let value = self.adjoin(&RealRoot::new(Arc::new(poly), root.low().clone(), root.high().clone()))?;
        self.roots.push(value.clone());
        Ok(value)
    }

    /// cos(πq) = Tₘ(cos(π/n)) for q = m/n, with Chebyshev's polynomials.
    pub fn cos_pi(&mut self, q: &Rational) -> Result<Algebraic> {
        let n = q.denom().to_usize().unwrap_or(usize::MAX);
        limits::ALGEBRAIC_DEGREE.check(n / 2)?;
        let m = q.numer().mod_u(2 * n as u32) as usize;
        let poly = cosine_polynomial(n).map(&(), |c| Algebraic::from(c.clone()));
        let x = match poly.real_roots().last() {
            Some(largest) => self.root(largest)?,
            None => unreachable!("cos(π/n) is a real root"),
        };
        Ok(chebyshev(m).map(&(), |c| Algebraic::from(c.clone())).eval(&x))
    }
}

/// The positive root of xⁿ − radicand, between two powers of two.
fn isolated_radical(poly: Poly<Algebraic>, radicand: &Algebraic, n: u32) -> RealRoot<Algebraic> {
    let exponent = radicand.enclose_tightly(8).mid().get_exp().unwrap_or(0).div_euclid(n as i32);
    RealRoot::new(Arc::new(poly), Rational::from(1) << (exponent - 2), Rational::from(1) << (exponent + 2))
}

fn nearby_fraction(mut root: RealRoot<Algebraic>) -> Algebraic {
    root.refine(48);
    simplest_between(root.low(), root.high()).into()
}

fn chebyshev(n: usize) -> Poly<Rational> {
    let (mut current, mut next) = (Poly::one(&()), Poly::from_ints(&[0, 1], &()));
    for _ in 0..n {
        let after = next.clone() * Poly::from_ints(&[0, 2], &()) - current;
        (current, next) = (next, after);
    }
    current
}

/// The minimal polynomial of cos(π/n): the roots of Tₙ + 1 that belong to no divisor of n.
fn cosine_polynomial(n: usize) -> Poly<Rational> {
    let roots = |n: usize| chebyshev(n) + Poly::one(&());
    (1..n).filter(|&d| n.is_multiple_of(d)).fold(roots(n).squarefree(), |p, d| p.quotient(&p.gcd(&roots(d))))
}
