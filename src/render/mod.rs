//! Verdicts and methods as text for the terminal.

mod method;
mod verdict;

pub use method::{method_json, method_text};
