//! The one place where files are read as text, and where they are written.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};
use crate::limits;

/// The text of a file, or of standard input for `-`.
pub fn read_file(path: &Path) -> Result<String> {
    let text =
        if path == Path::new("-") { read(io::stdin()) } else { File::open(path).map_err(unreadable).and_then(read) };
    text.map_err(|error| error.in_file(display_name(path)))
}

/// How messages name a file.
pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

pub fn read(source: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    source.take(limits::FILE_BYTES.most as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    limits::FILE_BYTES.check(bytes.len())?;
    decode(&bytes).map(|text| normalised(&text))
}

fn unreadable(error: io::Error) -> Error {
    Error::input(format!("cannot be read: {error}"))
}

/// Text with `\n` for every line end, and without byte-order marks, the end mark of DOS or Markdown's fences.
pub fn normalised(text: &str) -> String {
    let text = text.trim_end_matches('\x1a').replace('\u{feff}', "");
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    let is_fence = |line: &str| {
        line.trim().strip_prefix("```").is_some_and(|language| language.chars().all(char::is_alphanumeric))
    };
    text.split('\n').map(|line| if is_fence(line) { "" } else { line }).collect::<Vec<_>>().join("\n")
}

fn decode(bytes: &[u8]) -> Result<String> {
    let packed: [(&[u8], &str); 4] = [
        (b"PK\x03\x04", "a spreadsheet or ZIP archive; save the table as CSV"),
        (b"\x1f\x8b", "compressed with gzip; unpack it"),
        (b"%PDF-", "a PDF file; copy the table into a text file"),
        (b"{\\rtf", "rich text; save it as plain text"),
    ];
    if let Some((_, what)) = packed.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::input(format!("is {what}")));
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::input("is UTF-32 text; save it as UTF-8"));
    }
    // Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
    let mostly_zero = |from| bytes.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count() > bytes.len() / 4;
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if mostly_zero(1) => UTF_16LE,
        None if mostly_zero(0) => UTF_16BE,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        None => WINDOWS_1252,
    };
    match encoding.decode_with_bom_removal(bytes) {
        (text, _) if text.contains('\0') => Err(Error::input("is not text: it has zero bytes")),
        (_, true) => Err(Error::input(format!("is damaged: it starts as {} but has other bytes", encoding.name()))),
        (text, false) => Ok(text.into_owned()),
    }
}

/// Held while a temporary file exists.
static WRITING: Mutex<()> = Mutex::new(());

/// Waits for a file that is being written, and holds back others. Take it before ending the process.
pub fn hold_writing() -> MutexGuard<'static, ()> {
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes a file whole or not at all. Devices and pipes are written to, and links are followed.
pub fn write_file(path: &Path, contents: &[u8]) -> Result<()> {
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|name| path.starts_with(name));
    let written = if is_descriptor || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        OpenOptions::new().append(true).open(path).and_then(|mut stream| stream.write_all(contents))
    } else {
        replace(fs::canonicalize(path).as_deref().unwrap_or(path), contents)
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            // The kind alone, where the full message would name the temporary file.
            let cause = if error.get_ref().is_some() { error.kind().to_string() } else { error.to_string() };
            let cause =
                if error.kind() == io::ErrorKind::NotFound { "its folder does not exist".into() } else { cause };
            Err(Error::input(format!("cannot be written: {cause}")).in_file(path.display()))
        }
        _ => Ok(()),
    }
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let permissions = fs::metadata(path).ok().map(|old| old.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let _writing = hold_writing();
    // Opened by hand, since a temporary file is otherwise private to its owner.
    let mut file = tempfile::Builder::new().prefix(".odeproof-").make_in(folder, |name| File::create_new(name))?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    file.as_file_mut().write_all(contents)?;
    file.as_file().sync_data()?;
    file.persist(path).map(drop).map_err(|error| error.error)
}
