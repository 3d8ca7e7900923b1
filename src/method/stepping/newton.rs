//! Newton's method for the implicit equations of a step.
//!
//! The matrix is kept, within a solve and between solves, for as long as that is cheaper than a new
//! one. Sizes are binary logarithms, which stay in range at any precision.

use super::fit;
use crate::algebra::{Lu, Matrix};
use crate::error::{Error, Result};
use crate::scalar::Real;

/// A system F(x) = 0.
pub trait Equations<S: Real> {
    /// Writes F(x).
    fn residual(&mut self, x: &[S], out: &mut [S]) -> Result<()>;

    /// Writes F′(x), or an approximation, into a matrix of zeros. It follows `residual` at the same x.
    fn matrix(&mut self, x: &[S], out: &mut Matrix<S>) -> Result<()>;
}

/// An error of 2^relative·|y| or of 2^absolute is acceptable in a component y.
#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    pub relative: f64,
    pub absolute: f64,
}

impl Accuracy {
    /// log₂ of an error in units of what is acceptable in a component of size 2^size.
    pub fn excess(self, error: &impl Real, size: f64) -> f64 {
        if error.is_zero() { f64::NEG_INFINITY } else { error.log2_abs() - (self.relative + size).max(self.absolute) }
    }

    /// The accuracy with so many more bits.
    pub fn tightened(self, bits: f64) -> Self {
        Self { relative: self.relative - bits, absolute: self.absolute - bits }
    }
}

/// Under step control a smaller step is a better cure than more iterations or matrices.
const RELAXED_MATRICES: usize = 3;
/// From a poor guess Newton's method only halves the error of a quadratic equation.
const MATRICES: usize = 60;

/// The solver's work space and its last factorisation.
#[derive(Clone, Debug)]
pub struct Newton<S> {
    lu: Option<Lu<S>>,
    /// The storage of a matrix that was dropped.
    spare: Option<Matrix<S>>,
    correction: Vec<S>,
    guess: Vec<S>,
    /// The size of each component of the correction before.
    before: Vec<f64>,
    relaxed: Option<Accuracy>,
    factorisations: usize,
}

impl<S> Default for Newton<S> {
    fn default() -> Self {
        Self {
            lu: None,
            spare: None,
            correction: Vec::new(),
            guess: Vec::new(),
            before: Vec::new(),
            relaxed: None,
            factorisations: 0,
        }
    }
}

impl<S: Real> Newton<S> {
    /// Drops the matrix. Call it when the equations have changed much, as with a new step size.
    pub fn forget(&mut self) {
        self.spare = self.lu.take().map(Lu::into_storage).or(self.spare.take());
    }

    /// From now on, stops at this accuracy and gives up early.
    pub fn relax(&mut self, accuracy: Accuracy) {
        self.relaxed = Some(accuracy);
    }

    pub fn factorisations(&self) -> usize {
        self.factorisations
    }

    /// Improves the guess `x` to a solution. The error of xᵢ counts relative to the larger of |xᵢ|
    /// and |scaleᵢ|; `scale` is repeated as needed, and may be empty.
    pub fn solve(&mut self, equations: &mut impl Equations<S>, x: &mut [S], scale: &[S]) -> Result<()> {
        let Some(like) = x.first() else { return Ok(()) };
        if self.correction.len() != x.len() {
            self.forget();
            fit(&mut self.correction, x.len(), like);
            fit(&mut self.guess, x.len(), like);
        }
        self.guess.clone_from_slice(x);
        // An old matrix may lead to another root, so it gets no second chance.
        if self.lu.is_some() && self.iterate(equations, x, scale, 0).is_ok() {
            return Ok(());
        }
        self.forget();
        x.clone_from_slice(&self.guess);
        let matrices = if self.relaxed.is_some() { RELAXED_MATRICES } else { MATRICES };
        self.iterate(equations, x, scale, matrices).inspect_err(|_| self.forget())
    }

    fn iterate(&mut self, equations: &mut impl Equations<S>, x: &mut [S], scale: &[S], matrices: usize) -> Result<()> {
        let bits = f64::from(S::bits(&x[0].context()));
        let accuracy = self.relaxed.unwrap_or(Accuracy { relative: 1.0 - bits, absolute: f64::NEG_INFINITY });
        let noise = largest(x).max(largest(scale)) - bits;
        // About what a new matrix costs, in iterations.
        let patience = if self.relaxed.is_some() { 4.0 } else { 6.0 + x.len() as f64 / 2.0 };
        let (mut made, mut previous, mut gain_before) = (0, f64::NAN, 0.0);
        for iteration in 0..MATRICES + bits as usize {
            equations.residual(x, &mut self.correction)?;
            if !self.correction.iter().all(S::is_finite) {
                return Err(Error::failed("Newton's iteration overflowed or left the domain of f"));
            }
            let fresh = self.lu.is_none();
            if fresh {
                if made >= matrices {
                    break;
                }
                made += 1;
                self.factorise(equations, x)?;
            }
            self.lu.iter().for_each(|lu| lu.solve(&mut self.correction));
            let size = largest(&self.correction);
            let gain = previous - size;
            let above_noise = size - noise.max(largest(x) - bits);
            if gain < 1.0 && above_noise < if fresh { bits / 3.0 } else { 6.0 } {
                return Ok(());
            }
            if !fresh && (gain < 1.0 || (iteration > 0 && self.overshoots(accuracy, x, scale))) {
                self.forget();
                continue;
            }
            x.iter_mut().zip(&self.correction).for_each(|(x, correction)| *x -= correction);
            self.before.clear();
            self.before.extend(self.correction.iter().map(S::log2_abs));
            let excess = self.excesses(accuracy, x, scale).fold(f64::NEG_INFINITY, f64::max);
            // With the rate θ = 2^−gain ≤ 1/2, the error that is left is below 2θ times the correction.
            // The first rate flatters: it is that of the linear part.
            let trusted = if iteration < 2 { gain.min(4.0) } else { gain };
            let left = if gain >= 1.0 { excess + 1.0 - trusted } else { excess };
            if size == f64::NEG_INFINITY || (left <= 0.0 && (fresh || gain >= 1.0)) {
                return Ok(());
            }
            let slow = !fresh && left > patience * gain;
            if gain < 1.0 || (slow && made < matrices && gain > 1.5 * gain_before) {
                gain_before = gain;
                self.forget();
            } else if slow && matrices == 0 && (self.relaxed.is_some() || gain < 8.0) {
                break;
            }
            previous = size;
        }
        Err(Error::failed("Newton's iteration did not converge"))
    }

    fn factorise(&mut self, equations: &mut impl Equations<S>, x: &[S]) -> Result<()> {
        let spare = self.spare.take().filter(|spare| spare.rows() == x.len());
        let mut matrix = spare.unwrap_or_else(|| Matrix::zeros(x.len(), x.len(), &x[0].context()));
        matrix.entries_mut().iter_mut().for_each(S::set_zero);
        equations.matrix(x, &mut matrix)?;
        if !matrix.entries().iter().all(S::is_finite) {
            return Err(Error::failed("the Jacobian is not finite"));
        }
        self.factorisations += 1;
        self.lu = Some(Lu::new(matrix).ok_or_else(|| Error::failed("the matrix of Newton's iteration is singular"))?);
        Ok(())
    }

    /// By how many bits each component of the correction exceeds the accuracy.
    fn excesses(&self, accuracy: Accuracy, x: &[S], scale: &[S]) -> impl Iterator<Item = f64> {
        let mut scale = scale.iter().cycle();
        self.correction.iter().zip(x).map(move |(correction, x)| {
            accuracy.excess(correction, scale.next().map_or(f64::NEG_INFINITY, S::log2_abs).max(x.log2_abs()))
        })
    }

    /// Whether some component makes a sizeable move that exceeds its last. In a norm a small
    /// component can hide that, and so cross over to another root.
    fn overshoots(&self, accuracy: Accuracy, x: &[S], scale: &[S]) -> bool {
        let rounding = largest(x).max(largest(scale)) + 6.0 - f64::from(S::bits(&x[0].context()));
        let sizeable = Accuracy { relative: -6.0, absolute: accuracy.absolute.max(rounding) };
        let mut moves = self.correction.iter().zip(&self.before).zip(self.excesses(sizeable, x, scale));
        moves.any(|((now, &before), excess)| excess > 0.0 && before.is_finite() && now.log2_abs() > before)
    }
}

/// log₂ of the maximum norm; ∞ if a value is not finite.
fn largest<S: Real>(values: &[S]) -> f64 {
    values.iter().map(|x| if x.is_finite() { x.log2_abs() } else { f64::INFINITY }).fold(f64::NEG_INFINITY, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scalar::Float;

    /// x² = a.
    struct Square<S>(S);

    impl<S: Real> Equations<S> for Square<S> {
        fn residual(&mut self, x: &[S], out: &mut [S]) -> Result<()> {
            out[0] = x[0].power(2) - &self.0;
            Ok(())
        }

        fn matrix(&mut self, x: &[S], out: &mut Matrix<S>) -> Result<()> {
            out[(0, 0)] = x[0].clone() + &x[0];
            Ok(())
        }
    }

    #[test]
    fn reaches_working_precision_from_a_poor_guess() {
        let (two, mut x) = (Float::with_val(2000, 2), [Float::with_val(2000, 1e6)]);
        let mut newton = Newton::default();
        newton.solve(&mut Square(two.clone()), &mut x, &[]).unwrap();
        assert!((two.sqrt() - &x[0]).log2_abs() < -1995.0);
        assert!(newton.factorisations() < 40);
    }

    #[test]
    fn an_old_matrix_that_is_far_too_large_does_not_fake_convergence() {
        let (mut newton, mut x) = (Newton::default(), [1e12]);
        newton.solve(&mut Square(1e24 + 1e12), &mut x, &[]).unwrap();
        newton.relax(Accuracy { relative: -20.0, absolute: -20.0 });
        x = [2.1];
        newton.solve(&mut Square(4.0), &mut x, &[]).unwrap();
        assert!((x[0] - 2.0).abs() < 1e-5);
    }

    #[test]
    fn names_the_cause_of_a_failure() {
        let cause = |guess: f64| Newton::default().solve(&mut Square(-3.0), &mut [guess], &[]).unwrap_err().to_string();
        assert!(cause(0.7).contains("did not converge"));
        assert!(cause(0.0).contains("singular"));
    }
}
