//! The implicit step, (7) of the paper: the series about the new point, taken back by h, gives the old value.
//!
//! Each function returns the sizes of the terms of that series.

use super::accuracy::{Accuracy, norm, scaled_norm};
use super::stepper::{expand, not_finite, series};
use crate::algebra::{Lu, Matrix};
use crate::error::{Error, Result};
use crate::problem::Ode;
use crate::scalar::Real;

const ITERATIONS: usize = 100;

/// Newton's method is led through the orders 1, 2, 4, …, since the equation of a high order has many roots.
pub fn step<S: Real>(ode: &mut dyn Ode<S>, order: usize, from: (&S, &S, &[S]), next: &mut [S]) -> Result<Vec<f64>> {
    next.clone_from_slice(from.2);
    let mut lower = (0..).map(|doublings| 1 << doublings).take_while(|&lower| lower < order);
    let led = lower.try_for_each(|lower| newton(ode, lower, from, next).map(drop));
    led.and_then(|()| newton(ode, order, from, next)).or_else(|_| {
        next.clone_from_slice(from.2);
        newton(ode, order, from, next)
    })
}

/// Raises the order, up to `most`, until the result has twice stayed the same.
pub fn automatic<S: Real>(
    ode: &mut dyn Ode<S>,
    accuracy: Accuracy,
    most: usize,
    from: (&S, &S, &[S]),
    next: &mut [S],
) -> Result<Vec<f64>> {
    let y = from.2;
    next.clone_from_slice(y);
    let (mut order, mut agreements) = (1, 0);
    while order <= most {
        let mut change = next.to_vec();
        let sizes = newton(ode, order, from, next)?;
        change.iter_mut().zip(&*next).for_each(|(old, new)| *old -= new);
        let size = norm(y).max(norm(&*next));
        let settled = scaled_norm(&change, &accuracy.scales(y, size)) <= accuracy.target()
            || norm(&change) <= size + accuracy.rounding + 4.0;
        agreements = if settled { agreements + 1 } else { 0 };
        if agreements == 2 {
            return Ok(sizes);
        }
        order += 1 + order / 16;
    }
    Err(Error::failed(format!("the implicit Taylor method does not settle by order {most}; take a smaller step")))
}

/// Solves Σ DYk(t + h, z; −h) = y for z, starting from the z given.
fn newton<S: Real>(ode: &mut dyn Ode<S>, order: usize, (t, h, y): (&S, &S, &[S]), z: &mut [S]) -> Result<Vec<f64>> {
    let (end, back, rounding) = (t.clone() + h, -h.clone(), -f64::from(S::bits(&t.context())));
    let (mut correction, mut previous) = (y.to_vec(), f64::INFINITY);
    for _ in 0..ITERATIONS {
        let series = series(ode, true)?;
        let sizes = expand(series, order, (&end, &back, z), &mut correction);
        let matrix = series.sensitivity();
        if norm(correction.iter().chain(matrix.entries())) == f64::INFINITY {
            return Err(not_finite());
        }
        let lu = Lu::new(matrix.clone()).ok_or_else(singular)?;
        correction.iter_mut().zip(y).for_each(|(sum, y)| *sum -= y);
        lu.solve(&mut correction);
        z.iter_mut().zip(&correction).for_each(|(z, correction)| *z -= correction);
        let (change, size) = (norm(&correction), norm(&*z));
        let stalled = change >= previous - 1.0 && change <= size.max(norm(y)) + rounding * 0.75;
        if size < f64::INFINITY && (change <= size + rounding + 2.0 || stalled) {
            // The matrix grows like (hλ)^order. Once rounding swamps its slow modes, small corrections mean nothing.
            return if condition(&matrix, &lu) + rounding < -2.0 { Ok(sizes) } else { Err(singular()) };
        }
        previous = change;
    }
    Err(Error::failed("Newton's iteration for the implicit Taylor step does not converge"))
}

fn singular() -> Error {
    Error::failed("the implicit Taylor step has a singular matrix at this precision; take more bits or a smaller step")
}

/// log₂ of Skeel's condition number ‖ |M⁻¹||M| ‖∞, which does not depend on the scale of the rows.
fn condition<S: Real>(matrix: &Matrix<S>, lu: &Lu<S>) -> f64 {
    let absolute = |matrix: &Matrix<S>| matrix.map(|x| x.clone().abs());
    norm(&absolute(&lu.inverse()).apply(&absolute(matrix).row_sums()))
}
