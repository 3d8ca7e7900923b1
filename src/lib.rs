//! Proves the order and stability of ODE methods and measures their convergence.

#![warn(missing_docs)]
#![forbid(unsafe_op_in_unsafe_fn)]
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "some code serves the command line only"))]

mod algebra;
#[cfg(feature = "baseline")]
#[doc(hidden)]
pub mod baseline;
mod catalog;
mod certificate;
mod check;
pub mod checker;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod conditions;
pub mod convergence;
mod error;
mod exact;
mod expr;
mod format;
pub mod integrate;
mod limits;
mod method;
mod order;
pub mod probe;
pub mod problem;
mod repair;
#[cfg(feature = "report")]
mod report;
#[cfg(feature = "report")]
mod reproduce;
mod run;
pub mod scalar;
mod stability;
mod structure;
mod terminal;
mod verify;

pub use error::{Error, ErrorKind, Result};
pub use method::Method;
pub use verify::diagnosis::Suspect;
pub use verify::{Claim, Evidence, Finding, Options, Outcome, Status, Value, Verdict, Witness};
