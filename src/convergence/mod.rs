//! Measured convergence.
