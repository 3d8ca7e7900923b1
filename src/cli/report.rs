//! `report`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use rayon::prelude::*;
use serde_json::json;

use super::arguments::Checking;
use super::output;
use crate::error::{Error, Result};
use crate::format::methods_in;
use crate::format::text::write_file;
use crate::limits::Limit;
use crate::report::Report;
use crate::terminal::plain;
use crate::verify::{Status, Verdict};

const METHODS: Limit = Limit { what: "the methods in a report", most: 200 };

const EXAMPLES: &str = "\
Examples:
  odeproof report method.toml --output report.html
  odeproof report radau-iia-3 bdf4 rodas4 --output comparison.md";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write a report with verdicts and figures, as HTML, Markdown or JSON
    #[command(after_help = EXAMPLES)]
    Report(Arguments),
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    #[value(alias = "htm")]
    Html,
    #[value(name = "md", alias = "markdown")]
    Markdown,
    Json,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders, catalogue names, or - for standard input
    #[arg(value_name = "METHOD", required = true)]
    methods: Vec<PathBuf>,
    /// The report: FILE.html, FILE.json, or FILE.md with its figures beside it
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    /// The format, if the file's extension does not give it
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    checking: Checking,
    /// Print the verdicts and the files written as JSON
    #[arg(long)]
    json: bool,
}

impl Command {
    pub fn run(self) -> Result<Status> {
        let Self::Report(arguments) = self;
        arguments.run()
    }
}

impl Arguments {
    fn run(&self) -> Result<Status> {
        let by_extension = || Format::from_str(self.output.extension()?.to_str()?, true).ok();
        let unknown =
            || Error::input("a report ends in .html, .md or .json; or give --format").in_file(self.output.display());
        let format = self.format.or_else(by_extension).ok_or_else(unknown)?;
        let (mut paths, mut errors) = (Vec::new(), Vec::new());
        for found in self.methods.iter().filter_map(|path| methods_in(path).map_err(|error| errors.push(error)).ok()) {
            found.skipped.iter().for_each(|sentence| output::note(sentence));
            paths.extend(found.paths);
        }
        METHODS.check(paths.len())?;
        let target = self.output.canonicalize().ok();
        if target.is_some() && paths.iter().any(|path| path.is_file() && path.canonicalize().ok() == target) {
            return Err(
                Error::input("is one of the methods; the report would replace it").in_file(self.output.display())
            );
        }
        let options = self.checking.options();
        let results: Vec<Result<Verdict>> =
            paths.par_iter().map(|path| self.checking.load(path)?.check_with(&options)).collect();
        let verdicts: Vec<Verdict> =
            results.into_iter().filter_map(|result| result.map_err(|error| errors.push(error)).ok()).collect();
        let status = errors.iter().map(output::report_error).chain(verdicts.iter().map(Verdict::status)).max();
        if !verdicts.is_empty() {
            let files = write(&Report::new(&verdicts, errors, &options, command_line(format)), format, &self.output)?;
            self.print(&verdicts, &files)?;
        }
        Ok(status.unwrap_or(Status::Holds))
    }

    fn print(&self, verdicts: &[Verdict], files: &[PathBuf]) -> Result<()> {
        if self.json {
            let files: Vec<_> = files.iter().map(|file| file.display().to_string()).collect();
            return output::print_json(
                json!({"methods": verdicts.iter().map(Verdict::json).collect::<Vec<_>>(), "files": files}),
            );
        }
        // The report itself may be going to standard output.
        if !self.output.starts_with("/dev") {
            let line = |verdict: &Verdict| {
                let (word, sentence) = verdict.summary();
                plain(&format!("{word}  {}: {sentence}", verdict.method.name())) + "\n"
            };
            let figures = if files.len() > 1 { format!(" and {} figures", files.len() - 1) } else { String::new() };
            let wrote = plain(&format!("wrote {}{figures}", self.output.display()));
            output::print(&format!("{}{wrote}\n", verdicts.iter().map(line).collect::<String>()))?;
        }
        Ok(())
    }
}

/// The figures come first, so that a report never points at one that is missing.
fn write(report: &Report, format: Format, path: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let text = match format {
        Format::Html => report.document().html(),
        Format::Json => format!("{:#}\n", report.json()),
        Format::Markdown if path.starts_with("/dev/stdout") || path.exists() && !path.is_file() => {
            return Err(
                Error::input("Markdown needs an ordinary file, with its figures beside it").in_file(path.display())
            );
        }
        Format::Markdown => {
            let (document, prefix) =
                (report.document(), format!("{}-", path.file_stem().unwrap_or_default().to_string_lossy()));
            files.extend(
                document
                    .figures()
                    .map(|figure| (path.with_file_name(format!("{prefix}{}.svg", figure.name)), figure.svg())),
            );
            document.markdown(&prefix)
        }
    };
    files.push((path.to_path_buf(), text));
    files.into_iter().map(|(path, text)| write_file(&path, text.as_bytes()).map(|()| path)).collect()
}

/// This run's arguments for a shell. The report does not depend on where it is written.
fn command_line(format: Format) -> String {
    let mut words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let mut line = "odeproof".to_string();
    while let Some(word) = words.next() {
        if word == "--output" {
            words.next();
        } else if !word.starts_with("--output=") && word != "--json" {
            let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_=+/.,:".contains(c));
            line += &if is_plain { format!(" {word}") } else { format!(" '{}'", word.replace('\'', "'\\''")) };
        }
    }
    format!("{line} --output report.{}", ["html", "md", "json"][format as usize])
}
