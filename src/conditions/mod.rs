//! Order conditions with unknown coefficients.
