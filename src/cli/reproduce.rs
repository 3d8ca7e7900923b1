//! `reproduce`.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::output;
use crate::error::{Error, Result};
use crate::format::text::write_file;
use crate::report::document::Document;
use crate::reproduce::{Agreement, Sheet, index, reproduce};
use crate::verify::Status;

const EXAMPLES: &str = "\
Examples:
  odeproof reproduce kunovsky
  odeproof reproduce --output reports

A difference from print is a result, and leaves the exit status at 0.";

/// Recompute the tables, figures and claims of four papers
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// kubicek-visnak, rakitskii, kunovsky, babatola-olabode or catalogue [default: all, with an index]
    #[arg(value_name = "PAPER")]
    papers: Vec<String>,
    /// Write the reports to this folder, as Markdown with SVG figures
    #[arg(long, short, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Write self-contained HTML in place of Markdown
    #[arg(long, requires = "output")]
    html: bool,
    /// Print every check as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Status> {
        let sheets = reproduce(&self.papers)?;
        if let Some(folder) = &self.output {
            fs::create_dir_all(folder)
                .map_err(|error| Error::input(format!("cannot make the folder: {error}")).in_file(folder.display()))?;
            sheets.iter().try_for_each(|sheet| self.write(folder, sheet.paper.name, &sheet.document()))?;
            if self.papers.is_empty() {
                let (name, extension) = if self.html { ("index", "html") } else { ("README", "md") };
                self.write(folder, name, &index(&sheets, extension))?;
            }
        }
        let papers: Vec<&Sheet> = sheets.iter().filter(|sheet| sheet.paper.is_published()).collect();
        if self.json {
            output::print_json(json!({"papers": papers.iter().map(|sheet| sheet.to_json()).collect::<Vec<_>>()}))?;
        } else {
            let summary = |sheet: &&Sheet| {
                let differences: String = sheet.differences().map(|line| format!("  {line}\n")).collect();
                format!("{}: {}\n{differences}", sheet.paper.name, sheet.tally())
            };
            output::print(&papers.iter().map(summary).collect::<String>())?;
        }
        let is_open =
            papers.iter().flat_map(|sheet| sheet.counts()).any(|(kind, n)| kind == Agreement::Undecided && n > 0);
        Ok(if is_open { Status::Undecided } else { Status::Holds })
    }

    fn write(&self, folder: &Path, name: &str, document: &Document) -> Result<()> {
        if self.html {
            return write_file(&folder.join(format!("{name}.html")), document.html().as_bytes());
        }
        for figure in document.figures() {
            write_file(&folder.join(format!("{name}-{}.svg", figure.name)), figure.svg().as_bytes())?;
        }
        write_file(&folder.join(format!("{name}.md")), document.markdown(&format!("{name}-")).as_bytes())
    }
}
