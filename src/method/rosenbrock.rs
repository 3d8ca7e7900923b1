//! Rosenbrock methods (Hairer and Wanner, Solving ODEs II, IV.7):
//! kᵢ = hf(t + αᵢh, y + Σαᵢⱼkⱼ) + γᵢh²fₜ + hJΣγᵢⱼkⱼ and y⁺ = y + Σbⱼkⱼ, with row sums αᵢ and γᵢ.

use super::stepping::{Stepper, add_combination, add_scaled, difference, fit, set_time};
use super::tree_model::sparse;
use super::{Coefficients, Row, Tableau, TreeModel};
use crate::algebra::{Lu, Matrix};
use crate::error::{Error, Result};
use crate::problem::{Ode, Part};
use crate::scalar::{Real, Scalar};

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

impl<S: Real> Rosenbrock<S> {
    pub fn stepper(&self) -> impl Stepper<S> + use<S> {
        let cx = self.alpha.context();
        let mut diagonals: Vec<S> = Vec::new();
        let stage = |(i, (node, time_weight)): (usize, (S, S))| {
            let (diagonal, below) = (&self.gamma[(i, i)], &self.gamma.row(i)[..i]);
            if !diagonal.is_zero() && !diagonals.contains(diagonal) {
                diagonals.push(diagonal.clone());
            }
            let scale = diagonal.inverse().unwrap_or_else(|| S::one(&cx));
            Stage {
                node,
                time_weight,
                alpha: sparse(self.alpha.row(i), 0),
                gamma: sparse(&below.iter().map(|x| x.clone() * &scale).collect::<Vec<_>>(), 0),
                matrix: diagonals.iter().position(|known| known == diagonal),
            }
        };
        let stages = self.alpha.row_sums().into_iter().zip(self.gamma.row_sums()).enumerate().map(stage).collect();
        RosenbrockStep {
            stages,
            diagonals,
            weights: sparse(&self.b, 0),
            error_weights: self.b_hat.as_ref().map(|b_hat| sparse(&difference(&self.b, b_hat), 0)),
            factorisations: 0,
            time: S::zero(&cx),
            jacobian: Matrix::zeros(1, 1, &cx),
            factors: Vec::new(),
            slopes: Vec::new(),
            drift: Vec::new(),
            work: Vec::new(),
        }
    }
}

struct Stage<S> {
    node: S,
    time_weight: S,
    alpha: Row<S>,
    /// Below the diagonal, and divided by it unless it is zero.
    gamma: Row<S>,
    /// Which of the distinct diagonal entries it has; none for zero.
    matrix: Option<usize>,
}

struct RosenbrockStep<S> {
    stages: Vec<Stage<S>>,
    diagonals: Vec<S>,
    weights: Row<S>,
    error_weights: Option<Row<S>>,
    factorisations: usize,
    time: S,
    /// hJ.
    jacobian: Matrix<S>,
    factors: Vec<Lu<S>>,
    slopes: Vec<S>,
    /// h·fₜ.
    drift: Vec<S>,
    /// After a step, its error estimate.
    work: Vec<S>,
}

impl<S: Real> RosenbrockStep<S> {
    /// Takes the derivatives of f, and factorises I − γhJ for each distinct γ.
    fn linearise(&mut self, ode: &mut dyn Ode<S>, t: &S, h: &S, y: &[S]) -> Result<()> {
        let (n, cx) = (y.len(), h.context());
        if self.jacobian.rows() != n {
            self.jacobian = Matrix::zeros(n, n, &cx);
        }
        fit(&mut self.drift, n, h);
        ode.jacobian(Part::Whole, t, y, &mut self.jacobian);
        ode.time_derivative(t, y, &mut self.drift);
        self.jacobian.entries_mut().iter_mut().chain(&mut self.drift).for_each(|x| *x *= h);
        if !self.jacobian.entries().iter().all(S::is_finite) {
            return Err(Error::failed("the Jacobian is not finite"));
        }
        let (one, mut old) = (S::one(&cx), self.factors.len());
        for gamma in &self.diagonals {
            let mut matrix = if old > 0 { self.factors.remove(0).into_storage() } else { Matrix::zeros(n, n, &cx) };
            old = old.saturating_sub(1);
            matrix.entries_mut().iter_mut().for_each(S::set_zero);
            (0..n).for_each(|i| matrix[(i, i)] += &one);
            matrix.entries_mut().iter_mut().zip(self.jacobian.entries()).for_each(|(x, j)| x.sub_product(gamma, j));
            self.factorisations += 1;
            self.factors.push(Lu::new(matrix).ok_or_else(|| Error::failed("the matrix I − γhJ is singular"))?);
        }
        Ok(())
    }
}

impl<S: Real> Stepper<S> for RosenbrockStep<S> {
    fn step(&mut self, ode: &mut dyn Ode<S>, t: &S, h: &S, y: &[S], next: &mut [S]) -> Result<()> {
        let n = y.len();
        self.linearise(ode, t, h, y)?;
        fit(&mut self.slopes, self.stages.len() * n, h);
        fit(&mut self.work, n, h);
        for (i, stage) in self.stages.iter().enumerate() {
            let (earlier, slope) = self.slopes[..(i + 1) * n].split_at_mut(i * n);
            set_time(&mut self.time, t, &stage.node, h);
            next.clone_from_slice(y);
            add_combination(next, &stage.alpha, earlier);
            ode.rhs(Part::Whole, &self.time, next, slope);
            add_scaled(slope, &stage.time_weight, &self.drift);
            slope.iter_mut().for_each(|x| *x *= h);
            self.work.iter_mut().for_each(S::set_zero);
            add_combination(&mut self.work, &stage.gamma, earlier);
            if let Some(matrix) = stage.matrix {
                // (I − γhJ)(k + w) = … + w spares the product hJw, whose round-off grows with the stiffness.
                slope.iter_mut().zip(&self.work).for_each(|(x, w)| *x += w);
                self.factors[matrix].solve(slope);
                slope.iter_mut().zip(&self.work).for_each(|(x, w)| *x -= w);
            } else {
                for (row, x) in slope.iter_mut().enumerate() {
                    self.jacobian.row(row).iter().zip(&self.work).for_each(|(j, w)| x.add_product(j, w));
                }
            }
        }
        next.clone_from_slice(y);
        add_combination(next, &self.weights, &self.slopes);
        if let Some(weights) = &self.error_weights {
            self.work.iter_mut().for_each(S::set_zero);
            add_combination(&mut self.work, weights, &self.slopes);
        }
        Ok(())
    }

    fn error_estimate(&self) -> Option<&[S]> {
        self.error_weights.as_ref().map(|_| self.work.as_slice())
    }

    fn factorisations(&self) -> usize {
        self.factorisations
    }
}
