//! The nearest solution of an underdetermined, rank-deficient system.
//!
//! This is the Levenberg–Marquardt method with the damping μ = θ·|F|. It converges quadratically to
//! a smooth set of solutions whatever the rank, and its steps tend to the shortest ones.

use super::system::System;
use super::unknowns::Unknown;
use crate::repair::least_squares::LeastSquares;
use crate::scalar::{Float, Real, dot};

const MOST_ITERATIONS: usize = 60;
/// Each trial divides or multiplies θ by 2 to this power.
const DAMPING_STEP: i32 = 10;
const MOST_TRIALS: usize = 8;
/// No entry is thought more than this many times as accurate as another.
const WIDEST_RATIO: f64 = 1e4;

pub struct Solver<'a> {
    pub system: &'a System,
    pub unknowns: &'a [Unknown],
    /// How far an entry may move, relative to its size or to 1.
    pub reach: &'a Float,
}

struct Point {
    values: Vec<Float>,
    residuals: Vec<Float>,
    /// log₂|F|.
    level: f64,
}

impl Solver<'_> {
    /// A point with |F| < 2^−bits, where only the `free` unknowns differ from `start`.
    pub fn solve(&self, start: &[Float], free: &[bool], bits: u32) -> Option<Vec<Float>> {
        let (units, working) = (self.units(free), bits + 128);
        let mut point = self.point(start.iter().map(|x| Float::with_val(working, x)).collect(), working);
        let mut log_theta = -DAMPING_STEP;
        for _ in 0..MOST_ITERATIONS {
            if point.level < -f64::from(bits) {
                return Some(point.values);
            }
            if units.is_empty() || !point.level.is_finite() {
                return None;
            }
            // The damping has to stand out from the rounding of the normal equations, and the step
            // has to be right to the digits that it is to gain.
            let known = (-point.level).max(0.0) as u32;
            let precision = known + known.min(bits - known) + 160 + log_theta.unsigned_abs();
            let residuals: Vec<Float> = point.residuals.iter().map(|x| Float::with_val(precision, x)).collect();
            let problem =
                LeastSquares::new(&self.system.columns(&point.values, &units, precision), &residuals, &precision);
            let trial = |log_theta: i32, length: u32| {
                let step = problem.step(&Float::with_val(precision, point.level + f64::from(log_theta)).exp2())?;
                let mut values = point.values.clone();
                units.iter().zip(step).for_each(|(&(k, unit), step)| values[k] += step * unit * length);
                self.is_near(&values).then(|| self.point(values, working))
            };
            // Less damping is tried while the progress is slow, and more if there is none.
            let mut best = trial(log_theta, 1);
            let level = |found: &Option<Point>| found.as_ref().map_or(f64::INFINITY, |found| found.level);
            let direction = if level(&best) < point.level + 1e-6 { -DAMPING_STEP } else { DAMPING_STEP };
            for shift in (1..=MOST_TRIALS as i32).map(|k| k * direction).map({
                let first = log_theta;
                move |shift| first + shift
            }) {
                if level(&best) < point.level - (f64::from(known) / 2.0).max(4.0) || level(&best) < -f64::from(bits) {
                    break;
                }
                let next = trial(shift, 1);
                if level(&next) < level(&best) - 0.01 {
                    (best, log_theta) = (next, shift);
                } else if level(&best) < point.level - 0.5 {
                    break;
                }
            }
            // At a double root a step covers half the way.
            if level(&best) > point.level - 4.0 {
                best = [best, trial(log_theta, 2)].into_iter().min_by(|x, y| level(x).total_cmp(&level(y)))?;
            }
            point = best.filter(|best| best.level < point.level - 0.1)?;
        }
        None
    }

    fn point(&self, values: Vec<Float>, bits: u32) -> Point {
        let residuals = self.system.residuals(&values, bits);
        Point { level: dot(&residuals, &residuals, &bits).log2_abs() / 2.0, values, residuals }
    }

    /// Changes are measured in units of each entry's last printed place.
    fn units(&self, free: &[bool]) -> Vec<(usize, f64)> {
        let largest = self.unknowns.iter().fold(Float::new(32), |most, x| most.max(&x.half_unit));
        let unit = |x: &Unknown| match x.half_unit.is_zero() {
            true if largest.is_zero() || x.is_long => 1.0,
            _ => (x.half_unit.clone() / &largest).to_f64().max(1.0 / WIDEST_RATIO),
        };
        self.unknowns.iter().enumerate().filter(|(k, _)| free[*k]).map(|(k, x)| (k, unit(x))).collect()
    }

    fn is_near(&self, values: &[Float]) -> bool {
        values.iter().zip(self.unknowns).all(|(value, x)| {
            (value.clone() - &x.value).abs() <= Float::with_val(32, &x.value).max(&Float::with_val(32, 1)) * self.reach
        })
    }
}
