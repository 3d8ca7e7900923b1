//! Why a certificate was not accepted.

use std::fmt;

/// The reason in broad terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// The text is not a certificate of a known version.
    Malformed,
    /// The certificate is past one of the checker's limits.
    Limit,
    /// A statement is false, or its evidence does not prove it.
    Rejected,
}

/// A certificate that was not accepted, with the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    kind: FaultKind,
    place: String,
    cause: String,
}

pub(super) type Result<T> = std::result::Result<T, Fault>;

impl Fault {
    pub(super) fn new(kind: FaultKind, cause: impl Into<String>) -> Self {
        Self { kind, place: String::new(), cause: cause.into() }
    }

    /// Names the place, unless a more precise one is known.
    pub(super) fn at(self, place: &str) -> Self {
        if self.place.is_empty() { Self { place: place.to_string(), ..self } } else { self }
    }

    /// The kind of fault.
    pub fn kind(&self) -> FaultKind {
        self.kind
    }
}

pub(super) fn rejected(cause: impl Into<String>) -> Fault {
    Fault::new(FaultKind::Rejected, cause)
}

/// Rejects the certificate unless the fact holds.
pub(super) fn require(fact: bool, otherwise: impl Into<String>) -> Result<()> {
    if fact { Ok(()) } else { Err(rejected(otherwise)) }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.place.is_empty() {
            write!(f, "{}: ", self.place)?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Fault {}
