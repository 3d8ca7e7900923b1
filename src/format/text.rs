//! The one place where files are read as text, and where they are written.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::limits;

pub fn read_file(path: &Path) -> Result<String> {
    let file = File::open(path).map_err(|error| Error::input(format!("cannot be read: {error}")));
    file.and_then(read).map_err(|error| error.in_file(path.display()))
}

pub fn read(source: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    let mut bounded = source.take(limits::FILE_BYTES.most as u64 + 1);
    bounded.read_to_end(&mut bytes).map_err(|error| Error::input(format!("cannot be read: {error}")))?;
    limits::FILE_BYTES.check(bytes.len())?;
    String::from_utf8(bytes).map_err(|_| Error::input("is not UTF-8 text"))
}

/// Writes a file whole or not at all.
pub fn write_file(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(contents)?;
        file.persist(path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| Error::input(format!("cannot be written: {error}")).in_file(path.display()))
}
