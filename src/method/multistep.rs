//! Linear multistep methods, with or without second derivatives: Σαⱼyⱼ = hΣβⱼfⱼ + h²Σγⱼy″ⱼ.

use super::stepping::{ImplicitValues, Slopes, Stepper, add_combination, fit};
use super::tree_model::sparse;
use super::{Characteristic, Coefficients, Quadrature, QuadratureKind, Row, Tableau};
use crate::algebra::Poly;
use crate::error::{Error, Result};
use crate::problem::{Ode, Part};
use crate::scalar::{Real, Scalar};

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

impl<S: Real> Multistep<S> {
    /// A step that keeps the history itself. It starts anew when h changes or y is not its last result.
    pub fn stepper(&self) -> impl Stepper<S> + use<S> {
        let k = self.steps();
        let scaled = |x: &S| x.clone() / &self.alpha[k];
        let past = (0..k).flat_map(|j| [-scaled(&self.alpha[j]), scaled(&self.beta[j]), scaled(&self.gamma[j])]);
        let used = |weights: &[S]| !weights[..k].iter().all(S::is_zero);
        MultistepStep {
            steps: k,
            weights: sparse(&past.collect::<Vec<_>>(), 0),
            keeps: [used(&self.beta), used(&self.gamma)],
            equation: ImplicitValues::single(&scaled(&self.beta[k]), &scaled(&self.gamma[k])),
            starter: None,
            step: S::zero(&self.alpha[k].context()),
            history: Vec::new(),
            filled: 0,
            known: Vec::new(),
            result: Vec::new(),
            continues: false,
        }
    }
}

struct MultistepStep<S> {
    steps: usize,
    weights: Row<S>,
    /// Whether past values of f and of y″ have weights.
    keeps: [bool; 2],
    equation: ImplicitValues<S>,
    starter: Option<Slopes<S>>,
    step: S,
    /// y, hf and h²y″ of each of the last `steps` points, of which the newest `filled` are valid.
    history: Vec<S>,
    filled: usize,
    known: Vec<S>,
    result: Vec<S>,
    /// Whether the history ends with a step, and not with a value that was given.
    continues: bool,
}

/// Radau IIA is L-stable, and with k + 2 stages even its stage order matches a zero-stable linear
/// k-step method. Past bits/8 + 8 stages its error lies below the round-off.
fn starter<S: Real>(steps: usize, cx: &S::Context) -> Option<Slopes<S>> {
    let stages = (steps + 2).min(S::bits(cx) as usize / 8 + 8);
    let tables = Quadrature::new(QuadratureKind::RadauIIA, stages).coefficients(S::bits(cx));
    Some(Tableau::from_tables(&tables.map(|x| S::from_float(x, cx)), "")?.stepper())
}

impl<S: Real> Stepper<S> for MultistepStep<S> {
    fn step(&mut self, ode: &mut dyn Ode<S>, t: &S, h: &S, y: &[S], next: &mut [S]) -> Result<()> {
        if self.continues && self.result != y {
            self.filled = 0;
        }
        self.remember(ode, t, h, y);
        if self.filled < self.steps {
            self.starter = self.starter.take().or_else(|| starter(self.steps, &h.context()));
            self.starter.as_mut().ok_or_else(|| Error::failed("no starting method"))?.step(ode, t, h, y, next)?;
        } else {
            fit(&mut self.known, y.len(), h);
            self.known.iter_mut().for_each(S::set_zero);
            add_combination(&mut self.known, &self.weights, &self.history);
            next.clone_from_slice(y);
            self.equation.solve(ode, t, h, &self.known, next)?;
        }
        fit(&mut self.result, y.len(), h);
        self.result.clone_from_slice(next);
        self.continues = true;
        Ok(())
    }

    fn factorisations(&self) -> usize {
        self.equation.newton.factorisations() + self.starter.as_ref().map_or(0, Slopes::factorisations)
    }

    fn remember(&mut self, ode: &mut dyn Ode<S>, t: &S, h: &S, y: &[S]) {
        let n = y.len();
        self.filled = if self.step == *h { self.steps.min(self.filled + 1) } else { 1 };
        self.step.clone_from(h);
        self.continues = false;
        fit(&mut self.history, 3 * n * self.steps, h);
        self.history.rotate_left(3 * n);
        let (value, derivatives) = self.history[3 * n * (self.steps - 1)..].split_at_mut(n);
        let (first, second) = derivatives.split_at_mut(n);
        value.clone_from_slice(y);
        if self.keeps[0] {
            ode.rhs(Part::Whole, t, y, first);
        }
        if self.keeps[1] {
            ode.second_derivative(t, y, second);
            second.iter_mut().for_each(|x| *x *= h);
        }
        derivatives.iter_mut().for_each(|x| *x *= h);
    }
}
