//! Reports in HTML, Markdown and JSON.

pub mod document;
pub mod plot;

/// A user's text without the characters that steer a reader or that XML forbids.
fn printable(text: &str) -> String {
    crate::terminal::plain(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
