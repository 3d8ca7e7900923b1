//! Certificates of findings.
