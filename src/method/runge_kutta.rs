//! Runge–Kutta methods: Yᵢ = y + hΣaᵢⱼf(t + cⱼh, Yⱼ) and y⁺ = y + hΣbⱼf(t + cⱼh, Yⱼ).

use super::stepping::{Slope, Slopes, difference};
use super::tree_model::sparse;
use super::{Coefficients, Row, StabilityFunction, TreeModel, Weights};
use crate::algebra::Matrix;
use crate::problem::Part;
use crate::scalar::{Real, Scalar};

/// A Butcher tableau. `c` is as given, or else the row sums.
#[derive(Clone, Debug)]
pub struct Tableau<T> {
    pub a: Matrix<T>,
    pub b: Vec<T>,
    pub c: Vec<T>,
    pub b_hat: Option<Vec<T>>,
}

impl<T: Scalar> Tableau<T> {
    /// The tableau with the row sums as its nodes.
    pub fn new(a: Matrix<T>, b: Vec<T>, b_hat: Option<Vec<T>>) -> Self {
        Self { c: a.row_sums(), a, b, b_hat }
    }

    pub fn from_tables(tables: &Coefficients<T>, prefix: &str) -> Option<Self> {
        let vector = |key: &str| tables.vector(&format!("{prefix}{key}"));
        let tableau = Self::new(tables.matrix(&format!("{prefix}A"))?, vector("b")?, vector("b_hat"));
        Some(Self { c: vector("c").unwrap_or(tableau.c), ..tableau })
    }

    pub fn stages(&self) -> usize {
        self.b.len()
    }

    pub fn weights(&self, weights: Weights) -> Option<&[T]> {
        match weights {
            Weights::Main => Some(&self.b),
            Weights::Embedded => self.b_hat.as_deref(),
        }
    }

    pub fn is_explicit(&self) -> bool {
        self.a.is_strictly_lower_triangular()
    }

    pub fn nodes_are_row_sums(&self) -> bool {
        self.a.row_sums().into_iter().zip(&self.c).all(|(sum, c)| (sum - c).is_zero())
    }

    pub fn stability_function(&self, weights: Weights) -> Option<StabilityFunction<T>> {
        let ones = vec![T::one(&self.a.context()); self.stages()];
        Some(StabilityFunction::of_stages(&self.a, self.weights(weights)?, &ones))
    }

    /// blockdiag(A, 1), reading the coordinates from `offset` on.
    pub(super) fn graft(&self, offset: usize) -> Vec<Row<T>> {
        let exact = vec![(offset + self.stages(), T::one(&self.a.context()))];
        (0..self.stages()).map(|i| sparse(self.a.row(i), offset)).chain([exact]).collect()
    }

    /// (b, −1), and the same for b̂.
    pub(super) fn outputs(&self, offset: usize) -> impl Iterator<Item = Row<T>> {
        let exact = (offset + self.stages(), -T::one(&self.a.context()));
        std::iter::once(&self.b).chain(&self.b_hat).map(move |b| [sparse(b, offset), vec![exact.clone()]].concat())
    }

    /// (c, 1).
    pub(super) fn time_leaf(&self) -> Vec<T> {
        self.c.iter().cloned().chain([T::one(&self.a.context())]).collect()
    }

    /// R(z) has degree s and cannot match eᶻ further than its Padé approximant does.
    pub(super) fn highest_order(&self) -> usize {
        match (self.is_explicit(), self.a.is_lower_triangular()) {
            (true, _) => self.stages(),
            // Real poles only (Nørsett and Wolfbrandt 1977).
            (_, true) => self.stages() + 1,
            _ => 2 * self.stages(),
        }
    }

    pub fn tree_model(&self) -> TreeModel<T> {
        let s = self.stages();
        TreeModel {
            start: vec![T::one(&self.a.context()); s + 1],
            grafts: vec![self.graft(0)],
            time_leaves: if self.nodes_are_row_sums() { Vec::new() } else { vec![self.time_leaf()] },
            exact: (0..=s).map(|i| i == s).collect(),
            pairs: None,
            outputs: self.outputs(0).map(|row| vec![row]).collect(),
            highest_order: self.highest_order(),
        }
    }
}

impl<S: Real> Tableau<S> {
    pub fn stepper(&self) -> Slopes<S> {
        let slope = |i: usize| Slope { part: Part::Whole, node: self.c[i].clone(), row: self.a.row(i).to_vec() };
        Slopes::new(&(0..self.stages()).map(slope).collect::<Vec<_>>(), &self.b, self.error_weights())
    }

    /// b − b̂.
    pub(super) fn error_weights(&self) -> Option<Vec<S>> {
        self.b_hat.as_ref().map(|b_hat| difference(&self.b, b_hat))
    }
}
