//! Generated methods of the papers.

use super::Generator;

pub const GENERATORS: &[Generator] = &[];
