//! `check`.

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use serde_json::json;

use super::arguments::Checking;
use super::{certificate, output, repair};
use crate::error::{Error, Result};
use crate::format::methods_in;
use crate::verify::{Status, Verdict};

const EXAMPLES: &str = "\
Examples:
  odeproof check method.toml
  odeproof check listing.txt --claim order=8
  odeproof check bdf4 --only alpha,stiff_bound --print-digits 50
  odeproof check methods/ --json";

/// Find order, stability and measured convergence, and hold them against the claims
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, folders, catalogue names, or - for standard input
    #[arg(value_name = "METHOD", required = true)]
    methods: Vec<PathBuf>,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    certificate: certificate::CheckArguments,
    #[command(flatten)]
    repair: repair::CheckArguments,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        let results = self.check_all();
        let tally = (results.len() > 1).then(|| tally(&results));
        let (mut verdicts, mut errors) = (Vec::new(), Vec::new());
        for result in results {
            match result {
                Ok(verdict) => verdicts.push(verdict),
                Err(error) => errors.push(error),
            }
        }
        if self.json {
            let methods: Vec<_> = verdicts.iter().map(Verdict::json).collect();
            output::print_json(
                json!({"methods": methods, "errors": errors.iter().map(Error::json).collect::<Vec<_>>()}),
            )?;
        } else {
            let mut reports: Vec<String> = verdicts.iter().map(|verdict| verdict.render(output::colour())).collect();
            reports.extend(tally);
            output::print(&reports.join("\n"))?;
        }
        let mut statuses: Vec<Status> = errors.iter().map(output::report_error).collect();
        statuses.extend(verdicts.iter().map(Verdict::status));
        if !verdicts.is_empty() {
            let options = self.checking.options();
            statuses.push(self.certificate.run(&verdicts, &options)?);
            statuses.push(self.repair.run(&verdicts, &options)?);
        }
        Ok(statuses.into_iter().max().unwrap_or(Status::Holds))
    }

    fn check_all(&self) -> Vec<Result<Verdict>> {
        let expand = |path: &PathBuf| match methods_in(path) {
            Ok(found) => {
                found.skipped.iter().for_each(|sentence| output::note(sentence));
                found.paths.into_iter().map(Ok).collect()
            }
            Err(error) => vec![Err(error)],
        };
        let paths: Vec<Result<PathBuf>> = self.methods.iter().flat_map(expand).collect();
        let options = self.checking.options();
        let check = |path: Result<PathBuf>| self.checking.load(path?)?.check_with(&options);
        if paths.len() == 1 {
            return paths.into_iter().map(check).collect();
        }
        // The bar hides itself unless standard error is a terminal.
        let style = ProgressStyle::with_template("{bar:40} {pos}/{len} methods")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(paths.len() as u64).with_style(style);
        let results = paths.into_par_iter().with_max_len(1).map(check).inspect(|_| bar.inc(1)).collect();
        bar.finish_and_clear();
        results
    }
}

fn tally(results: &[Result<Verdict>]) -> String {
    let statuses: Vec<Status> =
        results.iter().map(|result| result.as_ref().map_or_else(Status::from, Verdict::status)).collect();
    let kinds = [
        (Status::Holds, "passed"),
        (Status::Refuted, "refuted"),
        (Status::Undecided, "undecided"),
        (Status::BadInput, "with bad input"),
    ];
    let counts = kinds.map(|(kind, word)| (statuses.iter().filter(|&&status| status == kind).count(), word));
    let parts: Vec<String> =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, word)| format!("{count} {word}")).collect();
    format!("{} methods: {}\n", results.len(), parts.join(", "))
}
