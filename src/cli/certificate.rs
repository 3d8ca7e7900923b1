//! `recheck`, and the option of `check` that writes certificates.

use crate::error::Result;
use crate::verify::Status;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {}
    }
}

/// Options of `check`.
#[derive(clap::Args)]
#[group(skip)]
pub struct CheckArguments {}

impl CheckArguments {
    /// Runs after the verdicts are printed.
    pub fn run(&self, _: &[crate::verify::Verdict], _: &crate::verify::Options) -> Result<Status> {
        Ok(Status::Holds)
    }
}
