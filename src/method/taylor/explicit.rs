//! The explicit step with automatic order: as many terms as the accuracy asks for.

use super::stepper::{not_finite, series};
use super::target::{Target, largest, norm, scaled_norm};
use crate::algebra::Matrix;
use crate::error::{Error, Result};
use crate::problem::{Ode, Part, Series};
use crate::scalar::Real;

/// By how many bits the defect may exceed its expected size.
const SLACK: f64 = 10.0;

/// One attempt at a step.
pub struct Explicit<'a, S> {
    target: Target,
    t: &'a S,
    h: &'a S,
    y: &'a [S],
    scales: Vec<f64>,
    /// log₂ of each term from the first on, as it is and relative to the scales.
    sizes: Vec<f64>,
    relative: Vec<f64>,
}

impl<'a, S: Real> Explicit<'a, S> {
    pub fn new(target: Target, t: &'a S, h: &'a S, y: &'a [S]) -> Self {
        Self { target, t, h, y, scales: Vec::new(), sizes: Vec::new(), relative: Vec::new() }
    }

    /// Adds terms until two in a row are negligible, and writes their sum. False if `most` are not enough.
    pub fn expand(&mut self, ode: &mut dyn Ode<S>, most: usize, next: &mut [S]) -> Result<bool> {
        let mut terms = series(ode, false)?;
        terms.start(self.t, self.y, self.h);
        terms.extend();
        terms.extend();
        self.scales = self.target.scales(self.y, largest((0..=2).map(|k| norm(terms.term(k)))));
        let (one, mut next_try) = (S::one(&self.t.context()), 0);
        loop {
            let k = self.measure(terms)?;
            if (k >= next_try || k >= most)
                && largest(self.relative[k - 2..].iter().copied()) <= self.target.negligible()
            {
                match self.sum(ode, &one, next) {
                    Err(_) if k < most => (terms, next_try) = (series(ode, false)?, k + 1 + k / 4),
                    outcome => return outcome.map(|()| true),
                }
            }
            if k >= most {
                return Ok(false);
            }
            terms.extend();
        }
    }

    /// Records the sizes of new terms, and returns the order.
    fn measure(&mut self, terms: &Series<S>) -> Result<usize> {
        for k in self.sizes.len() + 1..=terms.order() {
            self.sizes.push(norm(terms.term(k)));
            self.relative.push(scaled_norm(terms.term(k), &self.scales));
            if self.sizes[k - 1] == f64::INFINITY {
                return Err(not_finite());
            }
        }
        Ok(terms.order())
    }

    /// The multiple of h at which term `order` is negligible, if the terms fall geometrically as the last two do.
    pub fn best_fraction(&self, order: usize) -> f64 {
        let last = self.relative.len();
        let rate = largest((last - 1..=last).map(|k| self.relative[k - 1] / k as f64));
        (self.target.negligible() / order as f64 - rate).exp2()
    }

    /// log₂ of the terms of the step 2^`shift`·h.
    pub fn sizes(&self, shift: f64) -> Vec<f64> {
        (1..).zip(&self.sizes).map(|(k, size)| size + f64::from(k) * shift).collect()
    }

    /// Sums the series at t + θh, and makes sure that the sum can be trusted.
    pub fn sum(&self, ode: &mut dyn Ode<S>, theta: &S, next: &mut [S]) -> Result<()> {
        let mut defect = next.to_vec();
        let terms = series(ode, false)?;
        terms.sum(theta, next);
        terms.slope(theta, &mut defect);
        let (peak, size) = (largest(self.sizes(theta.log2_abs())), norm(self.y).max(norm(&*next)));
        let Target { rounding, .. } = self.target;
        if size == f64::INFINITY {
            return Err(not_finite());
        }
        if peak + rounding
            > size.max(largest(self.scales.iter().copied())) + self.target.negligible().max(rounding / 2.0)
        {
            let cause = format!("Taylor terms as large as 1e{:.0} cancel", peak * std::f64::consts::LOG10_2);
            return Err(Error::failed(format!("{cause}; take a smaller step or a higher precision")));
        }
        // Small terms may be followed by large ones, as in y′ = t³⁰ at 0. Then the sum misses the equation.
        let h = self.h.clone() * theta;
        let (end, mut f) = (self.t.clone() + &h, next.to_vec());
        ode.rhs(Part::Whole, &end, next, &mut f);
        defect.iter_mut().zip(&f).for_each(|(defect, f)| defect.sub_product(&h, f));
        let size = size.max(peak).max(0.0);
        let defect = norm(&defect) - SLACK - (self.sizes.len() as f64).log2();
        if defect <= size + self.target.negligible() || defect <= h.log2_abs() + rounding + noise(ode, &end, next, size)
        {
            return Ok(());
        }
        Err(Error::failed(
            "the Taylor series misses the equation at the end of the step, as it does past a singularity",
        ))
    }
}

/// log₂ of the factor by which f magnifies the rounding of t and of a y of the given size.
fn noise<S: Real>(ode: &mut dyn Ode<S>, t: &S, y: &[S], size: f64) -> f64 {
    let (mut jacobian, mut rate) = (Matrix::zeros(y.len(), y.len(), &t.context()), y.to_vec());
    ode.jacobian(Part::Whole, t, y, &mut jacobian);
    ode.time_derivative(t, y, &mut rate);
    let noise = (norm(jacobian.entries()) + size).max(norm(&rate) + t.log2_abs());
    if noise.is_finite() { noise } else { f64::NEG_INFINITY }
}
