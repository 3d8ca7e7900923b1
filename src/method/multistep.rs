//! Linear multistep methods, with or without second derivatives: Σαⱼyⱼ = hΣβⱼfⱼ + h²Σγⱼy″ⱼ.

use super::{Characteristic, Coefficients};
use crate::algebra::Poly;
use crate::scalar::Scalar;

/// The oldest value comes first. `gamma` is all zeros without second derivatives.
#[derive(Clone, Debug)]
pub struct Multistep<T> {
    pub alpha: Vec<T>,
    pub beta: Vec<T>,
    pub gamma: Vec<T>,
}

impl<T: Scalar> Multistep<T> {
    pub fn from_tables(tables: &Coefficients<T>) -> Option<Self> {
        let alpha = tables.vector("alpha")?;
        let gamma = tables.vector("gamma").unwrap_or_else(|| vec![T::zero(&alpha[0].context()); alpha.len()]);
        Some(Self { alpha, beta: tables.vector("beta")?, gamma })
    }

    pub fn steps(&self) -> usize {
        self.alpha.len() - 1
    }

    /// Φ(w, z) = Σ(αⱼ − zβⱼ − z²γⱼ)wʲ.
    pub fn characteristic(&self) -> Characteristic<T> {
        let cx = self.alpha[0].context();
        let term =
            |j: usize| Poly::new(vec![self.alpha[j].clone(), -self.beta[j].clone(), -self.gamma[j].clone()], &cx);
        Characteristic::Multistep(Poly::new((0..=self.steps()).map(term).collect(), &cx))
    }
}
