//! What the families' steps share.

use crate::error::Result;
use crate::problem::Ode;
use crate::scalar::Real;

/// A one-step method in a floating-point type, with its work space.
pub trait Stepper<S: Real> {
    /// Writes the value at t + h to `next`. A failure has the kind `Failed` and names its cause.
    fn step(&mut self, ode: &mut dyn Ode<S>, t: &S, h: &S, y: &[S], next: &mut [S]) -> Result<()>;

    /// The last step's embedded error estimate, if the method has one.
    fn error_estimate(&self) -> Option<&[S]> {
        None
    }
}
