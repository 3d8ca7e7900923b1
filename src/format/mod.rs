//! Reading and writing method files.

mod arrays;
mod problem;
pub(crate) mod text;
pub(crate) mod toml;
mod toml_method;
mod write;

pub(crate) use write::write_toml;

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::method::{Draft, Method};

impl Method {
    /// Reads a method from the text of a method file.
    pub fn parse(text: &str) -> Result<Self> {
        Self::new(toml_method::read(text)?)
    }

    /// Reads a method from a file.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let draft = toml_method::read(&text::read_file(path)?).map_err(|error| error.in_file(path.display()))?;
        let name = draft.name.clone().or_else(|| Some(path.file_stem()?.to_string_lossy().into_owned()));
        Self::new(Draft { name, file: Some(path.display().to_string()), ..draft })
    }
}

/// The methods that a path stands for: a folder means the method files in it, sorted by name.
pub(crate) fn method_paths(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_path_buf()]);
    }
    let place = |cause: String| Error::input(cause).in_file(path.display());
    let entries = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|error| place(error.to_string()))?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")));
    paths.sort();
    if paths.is_empty() { Err(place("the folder has no method files".into())) } else { Ok(paths) }
}
