//! A series of runs on one problem, and the true value that they are held against.

use crate::error::{Error, Result};
use crate::integrate::{Precision, Settings, Solution, Solver};
use crate::limits::Limit;
use crate::problem::Problem;
use crate::scalar::{Float, Real};

const LEVELS: Limit = Limit { what: "the rows of a table", most: 24 };

/// Which runs make up a table. The default suits the method's order.
#[derive(Clone, Debug, Default)]
pub struct Study {
    pub(super) settings: Settings,
    pub(super) precision: Option<Precision>,
    pub(super) step: Option<String>,
    levels: Option<usize>,
}

impl Study {
    /// What every run shares, such as its end. The study sets precision, step and tolerance itself.
    pub fn settings(self, settings: Settings) -> Self {
        Self { settings: settings.trajectory(false), ..self }
    }

    /// The precision. A table of steps shows `f64` beside any other.
    pub fn precision(self, precision: Precision) -> Self {
        Self { precision: Some(precision), ..self }
    }

    /// The largest step, as a constant expression; each further row halves it.
    pub fn step(self, h: impl ToString) -> Self {
        Self { step: Some(h.to_string()), ..self }
    }

    /// The number of rows.
    pub fn levels(self, levels: usize) -> Self {
        Self { levels: Some(levels), ..self }
    }

    pub(super) fn levels_or(&self, default: usize) -> Result<usize> {
        match self.levels.unwrap_or(default) {
            0 => Err(Error::input("must be at least 1").at_entry("levels")),
            levels => LEVELS.check(levels).map(|()| levels),
        }
    }
}

/// The solution at the end of the runs.
pub struct Truth {
    y: Vec<Float>,
    /// Its estimated error, unless it comes from a closed form.
    pub error: Option<Float>,
}

impl Truth {
    /// Only as accurate as it takes to judge the last and best of these runs; none if they all failed.
    pub fn for_runs(
        solver: &Solver,
        problem: &Problem,
        settings: &Settings,
        runs: &[Solution],
    ) -> Result<Option<Self>> {
        let mut finished = runs.iter().rev().filter(|run| run.failure().is_none());
        let Some(best) = finished.next() else { return Ok(None) };
        let most = best.t().prec() + 32;
        let end: Float = settings.interval(problem, &(most + 32))?.1;
        if let Some(y) = problem.solution(&end) {
            if !y.iter().all(Float::is_finite) {
                return Err(Error::input("the problem's [solution] is not finite at the end of the interval"));
            }
            return Ok(Some(Self { y, error: None }));
        }
        let agreement = finished.next().map_or(0.0, |other| -distance(best.y(), other.y()).log2_abs());
        let bits = (agreement as u32).saturating_add(solver.order().unwrap_or(8) as u32 + 24).min(most);
        let reference = problem.reference(&end, bits)?;
        Ok(Some(Self { y: reference.y().to_vec(), error: Some(reference.error().clone()) }))
    }

    /// A run's error in the maximum norm, unless it failed or is too accurate to be judged.
    pub fn error_of(&self, run: &Solution) -> Option<Float> {
        let resolved = |error: &Float| self.error.as_ref().is_none_or(|own| *error >= own.clone() * 100u32);
        run.failure().is_none().then(|| distance(&self.y, run.y())).filter(resolved)
    }
}

/// The maximum norm of a − b.
pub fn distance(a: &[Float], b: &[Float]) -> Float {
    a.iter().zip(b).fold(Float::new(53), |most, (a, b)| most.max(&Float::with_val(53, a - b).abs()))
}
