//! `solve` and `converge`.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::arguments::Loading;
use super::output;
use super::stiffness::ProblemLoading;
use crate::error::Result;
use crate::format::text::write_file;
use crate::integrate::{PhiStart, Precision, Settings, Solver};
use crate::run::output::Outcome;
use crate::verify::Status;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Integrate a problem, with a fixed step or under step control
    #[command(after_help = "Examples:
  odeproof solve rodas4 robertson --tolerance 1e-8
  odeproof solve gear robertson --to 1e11 --csv robertson.csv
  odeproof solve taylor lorenz --to 10 --precision 256")]
    Solve(Solve),
}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Solve(arguments) => arguments.run(),
        }
    }
}

/// What both commands take.
#[derive(clap::Args)]
struct Running {
    /// A method file, a catalogue name, or `gear` for BDF with variable step and order
    method: PathBuf,
    /// Where to stop, in place of the end of the problem's interval
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    to: Option<String>,
    /// The error allowed in a component however small it is [default: 1e-6 times the tolerance]
    #[arg(long, value_name = "T", conflicts_with = "step")]
    absolute_tolerance: Option<String>,
    /// Control the step by Runge's rule even if the method has an embedded estimate
    #[arg(long, conflicts_with = "step")]
    runge: bool,
    /// Give up after N controlled steps [default: 1000000]
    #[arg(long, value_name = "N", conflicts_with = "step")]
    max_steps: Option<usize>,
    /// Take a formula's matrix A anew from the Jacobian when it no longer fits
    #[arg(long)]
    renew_matrix: bool,
    /// Where the doubling for a formula's phi starts
    #[arg(long, default_value = "series", value_parser = PossibleValuesParser::new(["series", "pade"])
        .map(|name| if name == "pade" { PhiStart::Pade } else { PhiStart::Series }))]
    phi_start: PhiStart,
    #[command(flatten)]
    loading: Loading,
    #[command(flatten)]
    problem_loading: ProblemLoading,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Running {
    fn solver(&self) -> Result<Solver> {
        if self.method == Path::new("gear") && !self.method.is_file() {
            return Ok(Solver::gear());
        }
        Solver::new(&self.loading.load(&self.method)?)
    }

    fn settings(&self) -> Settings {
        let settings = Settings::default().runge(self.runge).renew_matrix(self.renew_matrix).phi_start(self.phi_start);
        let (to, absolute_tolerance) = (self.to.clone(), self.absolute_tolerance.clone());
        Settings { to, absolute_tolerance, max_steps: self.max_steps, ..settings }
    }
}

#[derive(clap::Args)]
pub struct Solve {
    #[command(flatten)]
    running: Running,
    /// A problem file or a catalogue name
    problem: PathBuf,
    /// A fixed step; for a block method, the mesh size
    #[arg(long, value_name = "H", allow_hyphen_values = true)]
    step: Option<String>,
    /// The relative error allowed in a step [default: one that suits the precision and the order]
    #[arg(long, value_name = "T", conflicts_with = "step", allow_hyphen_values = true)]
    tolerance: Option<String>,
    /// Double precision, or MPFR with so many bits
    #[arg(long, value_name = "f64|BITS", default_value = "f64")]
    precision: Precision,
    /// Write the trajectory, even of a run that fails
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Print the sizes of the last step's Taylor terms
    #[arg(long)]
    terms: bool,
}

impl Solve {
    fn run(self) -> Result<Status> {
        let (solver, problem) = (self.running.solver()?, self.running.problem_loading.load(&self.problem)?);
        let settings = self.running.settings().precision(self.precision).trajectory(self.csv.is_some());
        let settings = match (&self.step, &self.tolerance) {
            (Some(step), _) => settings.step(step),
            (_, Some(tolerance)) => settings.tolerance(tolerance),
            _ => settings,
        };
        let solution = solver.attempt(&problem, &settings)?;
        let outcome = Outcome { solver: &solver, problem: &problem, precision: self.precision, solution: &solution };
        // Each result is delivered even if the other cannot be.
        let written = self.csv.map_or(Ok(()), |path| write_file(&path, &outcome.csv()?));
        let printed = if self.running.json {
            output::print_json(outcome.json())
        } else {
            output::print(&outcome.text(self.terms))
        };
        let status = solution.failure().map_or(Status::Holds, output::report_error);
        written.and(printed).map(|()| status)
    }
}
