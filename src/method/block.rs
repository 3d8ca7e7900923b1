//! Block methods, class (3) of Kubíček and Višňák (1974). With g = y″, the k new values solve
//! Yᵢ = y + h·dᵢf(y) + h²eᵢg(y) + hΣBᵢⱼf(Yⱼ) + h²ΣCᵢⱼg(Yⱼ), and the last one starts the next block.

use super::stepping::{Accuracy, ImplicitValues, Stepper, add_scaled, fit};
use super::tree_model::sparse;
use super::{Coefficients, Row, StabilityFunction, Tableau, TreeModel};
use crate::algebra::Matrix;
use crate::error::Result;
use crate::problem::{Ode, Part};
use crate::scalar::{Real, Scalar};

#[derive(Clone, Debug)]
pub struct Block<T> {
    /// The times of the new values, in units of the mesh size h.
    pub nodes: Vec<T>,
    pub d: Vec<T>,
    pub e: Vec<T>,
    pub b: Matrix<T>,
    pub c: Matrix<T>,
}

impl<T: Scalar> Block<T> {
    pub fn from_tables(tables: &Coefficients<T>) -> Option<Self> {
        let b = tables.matrix("B")?;
        let (k, cx) = (b.rows(), b.context());
        Some(Self {
            nodes: tables.vector("nodes").unwrap_or_else(|| (1..=k as i64).map(|i| T::from_int(i, &cx)).collect()),
            d: tables.vector("d")?,
            e: tables.vector("e").unwrap_or_else(|| vec![T::zero(&cx); k]),
            c: tables.matrix("C").unwrap_or_else(|| Matrix::zeros(k, k, &cx)),
            b,
        })
    }

    pub fn size(&self) -> usize {
        self.d.len()
    }

    /// The length of a block, in units of h.
    pub fn length(&self) -> &T {
        &self.nodes[self.size() - 1]
    }

    pub fn has_second_derivatives(&self) -> bool {
        !self.e.iter().chain(self.c.entries()).all(T::is_zero)
    }

    /// The matrices of f and of y″ with the old value as stage 0.
    pub fn bordered(&self) -> (Matrix<T>, Matrix<T>) {
        let border = |first: &[T], rest: &Matrix<T>| {
            Matrix::from_fn(self.size() + 1, self.size() + 1, |i, j| match (i, j) {
                (0, _) => T::zero(&rest.context()),
                (_, 0) => first[i - 1].clone(),
                _ => rest[(i - 1, j - 1)].clone(),
            })
        };
        (border(&self.d, &self.b), border(&self.e, &self.c))
    }

    /// The last value on y′ = λy, with z = hλ for the mesh size h. With Z = zY the equations are
    /// linear in z: Y = 1 + z(BY + CZ).
    pub fn stability_function(&self) -> StabilityFunction<T> {
        let (b, c) = self.bordered();
        let (n, cx) = (b.rows(), b.context());
        let size = if self.has_second_derivatives() { 2 * n } else { n };
        let m = Matrix::from_fn(size, size, |i, j| match (i < n, j < n) {
            (true, true) => b[(i, j)].clone(),
            (true, false) => c[(i, j - n)].clone(),
            (false, _) => T::from_int(i64::from(i == j + n), &cx),
        });
        let start: Vec<T> = (0..size).map(|i| T::from_int(i64::from(i < n), &cx)).collect();
        StabilityFunction::of_stages(&m, m.row(n - 1), &start)
    }

    /// The terms in f as a Runge–Kutta method whose step is the whole block.
    pub fn tableau(&self) -> Option<Tableau<T>> {
        let scale = self.length().inverse()?;
        let a = self.bordered().0.scaled(&scale);
        let c = std::iter::once(T::zero(&a.context())).chain(self.nodes.iter().map(|x| x.clone() * &scale)).collect();
        Some(Tableau { b: a.row(self.size()).to_vec(), a, c, b_hat: None })
    }

    /// h²y″(Y) is the derivative of hf(Y + ε·hf(Y)) in ε, so the state (u, 1, u′) holds dual
    /// numbers u + εu′. A branch has the value Bu + Cu′ and the derivative u.
    pub fn tree_model(&self) -> Option<TreeModel<T>> {
        let mut model = self.tableau()?.tree_model();
        if !self.has_second_derivatives() {
            return Some(model);
        }
        let (n, cx) = (self.size() + 1, self.b.context());
        let c = self.bordered().1.scaled(&self.length().inverse()?.power(2));
        for i in 0..n {
            model.grafts[0][i].extend(sparse(c.row(i), n + 1));
            model.grafts[0].push(vec![(i, T::one(&cx))]);
            model.start.push(T::zero(&cx));
            model.exact.push(false);
            model.time_leaves.iter_mut().for_each(|leaf| leaf.push(T::one(&cx)));
        }
        model.outputs[0][0].extend(sparse(c.row(n - 1), n + 1));
        let pairs = |i: usize| if i <= n { vec![(i, i)] } else { vec![(i, i - n - 1), (i - n - 1, i)] };
        Some(TreeModel { pairs: Some((0..=2 * n).map(pairs).collect()), highest_order: 4 * self.size(), ..model })
    }
}

impl<S: Real> Block<S> {
    /// The step over a whole block.
    pub fn stepper(&self) -> impl Stepper<S> + use<S> {
        let scale = S::one(&self.b.context()) / self.length();
        let square = scale.power(2);
        let scaled = |values: &[S], factor: &S| values.iter().map(|x| x.clone() * factor).collect::<Vec<_>>();
        let nodes: Vec<S> = self.nodes.iter().map(|node| node.clone() / self.length()).collect();
        BlockStep {
            equations: ImplicitValues::new(&nodes, &self.b.scaled(&scale), &self.c.scaled(&square)),
            d: sparse(&scaled(&self.d, &scale), 0),
            e: sparse(&scaled(&self.e, &square), 0),
            size: self.size(),
            known: Vec::new(),
            values: Vec::new(),
        }
    }
}

struct BlockStep<S> {
    equations: ImplicitValues<S>,
    d: Row<S>,
    e: Row<S>,
    size: usize,
    known: Vec<S>,
    values: Vec<S>,
}

impl<S: Real> Stepper<S> for BlockStep<S> {
    fn step(&mut self, ode: &mut dyn Ode<S>, t: &S, h: &S, y: &[S], next: &mut [S]) -> Result<()> {
        let n = y.len();
        fit(&mut self.values, self.size * n, h);
        self.values.chunks_mut(n).for_each(|value| value.clone_from_slice(y));
        self.known.clone_from(&self.values);
        // Until the end, `next` is free to hold hf and h²g.
        if !self.d.is_empty() {
            ode.rhs(Part::Whole, t, y, next);
            next.iter_mut().for_each(|x| *x *= h);
            self.d.iter().for_each(|(i, d)| add_scaled(&mut self.known[i * n..], d, next));
        }
        if !self.e.is_empty() {
            ode.second_derivative(t, y, next);
            (0..2).for_each(|_| next.iter_mut().for_each(|x| *x *= h));
            self.e.iter().for_each(|(i, e)| add_scaled(&mut self.known[i * n..], e, next));
        }
        self.equations.solve(ode, t, h, &self.known, &mut self.values)?;
        next.clone_from_slice(&self.values[(self.size - 1) * n..]);
        Ok(())
    }

    fn factorisations(&self) -> usize {
        self.equations.newton.factorisations()
    }

    fn relax(&mut self, accuracy: Accuracy) {
        self.equations.newton.relax(accuracy);
    }
}
