//! Results go to standard output, and everything else to standard error.

use std::io::{self, IsTerminal, Write};

use serde_json::{Value as Json, json};

use crate::error::{Error, Result};
use crate::terminal::plain;
use crate::verify::Status;

/// A closed pipe is no error: the reader has seen enough, and the exit status still counts.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::input(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints an object's keys after `"schema": 1`.
pub fn print_json(body: Json) -> Result<()> {
    let mut document = json!({"schema": 1});
    if let (Some(document), Json::Object(body)) = (document.as_object_mut(), body) {
        document.extend(body);
    }
    print(&format!("{document:#}\n"))
}

/// A line on standard error. If that is closed, there is nobody left to tell.
pub fn note(text: &str) {
    let _ = writeln!(io::stderr(), "{}", plain(text));
}

pub fn report_error(error: &Error) -> Status {
    note(&format!("error: {error}"));
    error.into()
}

pub fn colour() -> bool {
    io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
