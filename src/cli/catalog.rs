//! `list` and `show`.

use std::path::PathBuf;

use serde_json::json;

use super::arguments::Loading;
use super::output;
use crate::catalog;
use crate::error::Result;
use crate::limits;
use crate::method::Method;
use crate::problem::Problem;
use crate::render::{method_json, method_text};
use crate::terminal::columns;
use crate::verify::Status;

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the catalogue's methods and problems
    #[command(after_help = "Example:\n  odeproof list --json")]
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print a method's coefficients
    #[command(after_help = "Examples:\n  odeproof show dopri5\n  odeproof show gauss-4 --digits 50")]
    Show {
        /// A file or a catalogue name
        method: PathBuf,
        #[command(flatten)]
        loading: Loading,
        /// Digits for a generated method whose coefficients are not rational
        #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
        digits: u32,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::List { json } => list(json),
            Self::Show { method, loading, digits, json } => {
                limits::DIGITS.check(digits as usize)?;
                let method = loading.load(method)?;
                if json {
                    output::print_json(method_json(&method, digits))
                } else {
                    output::print(&method_text(&method, digits))
                }
            }
        }
        .map(|()| Status::Holds)
    }
}

fn list(json: bool) -> Result<()> {
    let methods =
        catalog::names().into_iter().map(|name| Ok((name, Method::named(name)?))).collect::<Result<Vec<_>>>()?;
    let problems = catalog::problems::names()
        .into_iter()
        .map(|name| Ok((name, Problem::named(name)?)))
        .collect::<Result<Vec<_>>>()?;
    let order = |method: &Method| {
        method
            .draft()
            .claims
            .iter()
            .find(|(key, _)| key == "order")
            .and_then(|(_, order)| order.text.parse::<usize>().ok())
    };
    if json {
        let method = |(name, method): &(&str, Method)| {
            let parameters = &method.draft().parameters;
            json!({"name": name, "family": method.family(), "order": order(method), "parameters": parameters, "source": method.source()})
        };
        let generator = |g: &catalog::Generator| json!({"prefix": g.prefix, "smallest": g.smallest, "largest": g.largest, "description": g.about});
        let problem = |(name, problem): &(&str, Problem)| json!({"name": name, "description": problem.description(), "source": problem.source()});
        return output::print_json(json!({
            "methods": methods.iter().map(method).collect::<Vec<_>>(),
            "generators": catalog::generators().map(generator).collect::<Vec<_>>(),
            "problems": problems.iter().map(problem).collect::<Vec<_>>(),
        }));
    }
    let method = |(name, method): &(&str, Method)| {
        let order = order(method).map_or(String::new(), |order| format!("order {order}"));
        vec![name.to_string(), method.family().into(), order, method.source().unwrap_or("").into()]
    };
    let mut generators: Vec<_> =
        catalog::generators().map(|g| vec![format!("{}N", g.prefix), g.about.into()]).collect();
    generators.push(vec!["reflected-NAME".into(), "the implicit reflection of a Runge–Kutta method".into()]);
    let problem =
        |(name, problem): &(&str, Problem)| vec![name.to_string(), problem.description().unwrap_or("").into()];
    let tables = [
        ("Methods", methods.iter().map(method).collect()),
        ("Generated methods", generators),
        ("Problems", problems.iter().map(problem).collect()),
    ];
    output::print(&tables.map(|(title, rows): (&str, Vec<_>)| format!("{title}\n{}", columns(&rows, "  "))).join("\n"))
}
