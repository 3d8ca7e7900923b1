//! Rosenbrock methods (Hairer and Wanner, Solving ODEs II, IV.7):
//! kᵢ = hf(t + αᵢh, y + Σαᵢⱼkⱼ) + γᵢh²fₜ + hJΣγᵢⱼkⱼ and y⁺ = y + Σbⱼkⱼ, with row sums αᵢ and γᵢ.

use super::tree_model::sparse;
use super::{Coefficients, Tableau, TreeModel};
use crate::algebra::{Lu, Matrix};
use crate::scalar::Scalar;

#[derive(Clone, Debug)]
pub struct Rosenbrock<T> {
    pub alpha: Matrix<T>,
    /// With its diagonal.
    pub gamma: Matrix<T>,
    pub b: Vec<T>,
    pub b_hat: Option<Vec<T>>,
}

impl<T: Scalar> Rosenbrock<T> {
    pub fn from_tables(tables: &Coefficients<T>) -> Option<Self> {
        Some(Self {
            alpha: tables.matrix("alpha")?,
            gamma: tables.matrix("gamma")?,
            b: tables.vector("b")?,
            b_hat: tables.vector("b_hat"),
        })
    }

    /// From the form of RODAS: Γ = (I/γ − C)⁻¹ = γ(I − γC)⁻¹, α = aΓ and bᵀ = mᵀΓ.
    pub fn from_transformed(tables: &Coefficients<T>) -> Option<Self> {
        let diagonal = tables.vector("gamma")?.pop().filter(|gamma| !gamma.is_zero())?;
        let c = tables.get("C")?;
        // The transpose is upper triangular, so no rows are swapped and the zeros stay exact.
        let unit = Matrix::identity(c.rows(), &c.context()).plus(&c.scaled(&-diagonal.clone()));
        let transposed = Lu::new(unit.transpose())?.inverse().scaled(&diagonal);
        let weights = |key| tables.vector(key).map(|m| transposed.apply(&m));
        let gamma = transposed.transpose();
        Some(Self { alpha: tables.get("a")?.times(&gamma), gamma, b: weights("m")?, b_hat: weights("m_hat") })
    }

    /// The Runge–Kutta method α + Γ, which does the same on linear problems.
    pub fn linearised(&self) -> Tableau<T> {
        Tableau::new(self.alpha.plus(&self.gamma), self.b.clone(), self.b_hat.clone())
    }

    /// The state is (u, w, 1, e). A stage's weight is u + w: u is the product through α, and w is
    /// the term through Γ that a root with a single branch has. The flag e marks a bare root.
    pub fn tree_model(&self) -> TreeModel<T> {
        let (s, cx) = (self.b.len(), self.alpha.context());
        let (exact, bare) = (2 * s, 2 * s + 1);
        let both = |values: &[T]| [sparse(values, 0), sparse(values, s)].concat();
        let rows = (0..s).map(|i| both(self.alpha.row(i))).chain((0..s).map(|i| both(self.gamma.row(i))));
        let output = |b: &Vec<T>| vec![[both(b), vec![(exact, -T::one(&cx))]].concat()];
        let pairs = |i| match i {
            _ if i == bare => Vec::new(),
            _ if (s..exact).contains(&i) => vec![(bare, i)],
            _ => vec![(i, i)],
        };
        TreeModel {
            start: (0..=bare).map(|i| T::from_int(i64::from(!(s..exact).contains(&i)), &cx)).collect(),
            grafts: vec![rows.chain([vec![(exact, T::one(&cx))], Vec::new()]).collect()],
            time_leaves: Vec::new(),
            exact: (0..=bare).map(|i| i == exact).collect(),
            pairs: Some((0..=bare).map(pairs).collect()),
            outputs: std::iter::once(&self.b).chain(&self.b_hat).map(output).collect(),
            highest_order: s + 1,
        }
    }
}
