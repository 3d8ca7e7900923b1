//! `stiffness`, and how a PROBLEM argument is turned into a problem.

mod table;

use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};

use super::arguments::{assignment, looks_like_path};
use super::output;
use crate::error::Result;
use crate::integrate::{Stiffness, StiffnessSample};
use crate::problem::Problem;
use crate::verify::Status;
use table::{decimal_text, describe};

#[derive(clap::Args, Default)]
pub struct ProblemLoading {
    /// Give a name of the problem's [let] table another value
    #[arg(long = "let", value_name = "NAME=VALUE", value_parser = assignment)]
    lets: Vec<(String, String)>,
    /// Rewrite the problem with rational operations only: each function becomes a component
    #[arg(long)]
    rational: bool,
}

impl ProblemLoading {
    /// A file if there is one of this name, and otherwise a catalogue problem.
    pub fn load(&self, name: impl AsRef<Path>) -> Result<Problem> {
        let path = name.as_ref();
        let is_path = path.is_file() || looks_like_path(path);
        let problem = if is_path { Problem::from_file(path) } else { Problem::named(&path.to_string_lossy()) }?;
        let problem = self.lets.iter().try_fold(problem, |problem, (name, value)| problem.set(name, value))?;
        if self.rational { problem.rational() } else { Ok(problem) }
    }
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// Measure how stiff a problem is along its solution
    #[command(
        after_help = "Examples:\n  odeproof stiffness robertson\n  odeproof stiffness prothero-robinson --let L=-1e6 --json"
    )]
    Stiffness(Arguments),
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A problem file or a catalogue name
    problem: PathBuf,
    #[command(flatten)]
    loading: ProblemLoading,
    /// The end, in place of the problem's
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    to: Option<String>,
    /// The relative error that defines the step H and the end of the boundary layer
    #[arg(long, value_name = "E", default_value_t = 0.01)]
    accuracy: f64,
    /// Print JSON, with every point of the run
    #[arg(long)]
    json: bool,
}

impl Command {
    pub fn run(self) -> Result<Status> {
        let Self::Stiffness(arguments) = self;
        let problem = arguments.loading.load(&arguments.problem)?;
        let stiffness = problem.stiffness(arguments.to.as_deref(), arguments.accuracy)?;
        if arguments.json {
            output::print_json(to_json(&problem, &stiffness, arguments.accuracy))?;
        } else {
            output::print(&describe(problem.name(), &stiffness, arguments.accuracy))?;
        }
        stiffness.failure.map_or(Ok(Status::Holds), Err)
    }
}

fn to_json(problem: &Problem, stiffness: &Stiffness, accuracy: f64) -> Json {
    let real = |x: f64| decimal_text(x, 9);
    let sample = |at: &StiffnessSample| {
        let eigenvalues: Vec<Json> =
            at.eigenvalues.iter().map(|&(re, im)| json!({"re": real(re), "im": real(im)})).collect();
        json!({
            "t": decimal_text(at.t, 15),
            "eigenvalues": eigenvalues,
            "explicit_step": real(at.explicit_step),
            "interpolation_step": real(at.interpolation_step),
        })
    };
    json!({
        "problem": problem.name(),
        "evidence": "measured",
        "accuracy": real(accuracy),
        "stiff": stiffness.stiff,
        "spectral_radius": real(stiffness.spectral_radius),
        "explicit_step_limit": real(stiffness.explicit_step_limit),
        "boundary_layer": stiffness.boundary_layer.map(real),
        "mean_explicit_step": real(stiffness.mean_explicit_step),
        "mean_interpolation_step": real(stiffness.mean_interpolation_step),
        "ratio": real(stiffness.ratio()),
        "failure": stiffness.failure.as_ref().map(ToString::to_string),
        "samples": stiffness.samples.iter().map(sample).collect::<Json>(),
    })
}
