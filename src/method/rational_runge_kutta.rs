//! Rational Runge–Kutta methods, (7) and (8) of Babatola and Olabode (2013):
//! y⁺ = (y + ΣWᵢKᵢ)/(1 + yΣVᵢHᵢ), where K are stages for y and H are stages for 1/y.

use super::{Coefficients, StabilityFunction, Tableau};
use crate::scalar::Scalar;

#[derive(Clone, Debug)]
pub struct RationalRungeKutta<T> {
    /// `a` and `W`, for y.
    pub direct: Tableau<T>,
    /// `b` and `V`, for 1/y.
    pub reciprocal: Tableau<T>,
}

impl<T: Scalar> RationalRungeKutta<T> {
    pub fn from_tables(tables: &Coefficients<T>) -> Option<Self> {
        let tableau = |matrix, weights| Some(Tableau::new(tables.matrix(matrix)?, tables.vector(weights)?, None));
        Some(Self { direct: tableau("a", "W")?, reciprocal: tableau("b", "V")? })
    }

    /// 1/y solves u′ = −λu, so R(z) = R_K(z)/R_H(−z).
    pub fn stability_function(&self) -> StabilityFunction<T> {
        let [k, h] = [&self.direct, &self.reciprocal].map(|tableau| {
            StabilityFunction::of_stages(&tableau.a, &tableau.b, &vec![T::one(&tableau.a.context()); tableau.stages()])
        });
        StabilityFunction { p: k.p * h.q.reflected(), q: k.q * h.p.reflected() }
    }
}
