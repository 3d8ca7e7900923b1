//! What a step may ask of a problem.

use super::Series;
use crate::algebra::Matrix;
use crate::scalar::Real;

/// Which part of a split right-hand side. Without a split, all of f is stiff.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    Stiff,
    NonStiff,
}

/// A right-hand side and its derivatives at working precision. Outside f's domain they are NaN.
pub trait Ode<S: Real> {
    fn dimension(&self) -> usize;

    fn rhs(&mut self, part: Part, t: &S, y: &[S], out: &mut [S]);

    /// ∂f/∂y.
    fn jacobian(&mut self, part: Part, t: &S, y: &[S], out: &mut Matrix<S>);

    /// ∂f/∂t.
    fn time_derivative(&mut self, t: &S, y: &[S], out: &mut [S]);

    /// The total derivative y″ = ∂f/∂t + (∂f/∂y)f.
    fn second_derivative(&mut self, t: &S, y: &[S], out: &mut [S]);

    /// The matrix `A` of formulas, if the problem gives one.
    fn fixed_matrix(&self) -> Option<&Matrix<S>> {
        None
    }

    /// The work space for Taylor terms of the solution and, if asked, of ∂f/∂y along it.
    /// Only a right-hand side that is known as an expression has one.
    fn series(&mut self, _with_jacobian: bool) -> Option<&mut Series<S>> {
        None
    }
}
