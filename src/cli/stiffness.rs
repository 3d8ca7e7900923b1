//! `stiffness`, and how a PROBLEM argument is turned into a problem.

use std::path::Path;

use super::arguments::assignment;
use crate::error::Result;
use crate::problem::Problem;
use crate::verify::Status;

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
        let is_path =
            path.is_file() || path == Path::new("-") || path.extension().is_some() || path.components().count() > 1;
        let problem = if is_path { Problem::from_file(path) } else { Problem::named(&path.to_string_lossy()) }?;
        let problem = self.lets.iter().try_fold(problem, |problem, (name, value)| problem.set(name, value))?;
        if self.rational { problem.rational() } else { Ok(problem) }
    }
}

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {}
    }
}
