//! Matrices, polynomials and real roots over any scalar.

mod determinant;
mod gcd;
mod lu;
mod matrix;
mod poly;
mod real_root;
mod roots;

pub use lu::Lu;
pub use matrix::Matrix;
pub use poly::Poly;
pub use real_root::{RealRoot, simplest_between};
