//! Writing a method in other formats.

mod toml;

pub(super) use toml::string as quoted_string;
pub use toml::write_toml;

use crate::method::{Body, Draft, Method};
use crate::scalar::decimal::{bits_for, decimal, trimmed};

impl Method {
    /// The method as text. Entries keep their spelling; a generated Gauss, Radau or Lobatto method,
    /// which has none, gets decimals of `digits` significant digits.
    pub(crate) fn written(&self, digits: u32) -> Draft {
        let mut draft = self.draft().clone();
        if let Body::Quadrature(quadrature) = self.body() {
            let text = |x: &_| {
                let long = decimal(x, digits as usize);
                Some(trimmed(&long)).filter(|short| short.len() < long.len() / 2).unwrap_or(long)
            };
            for (slot, table) in quadrature.coefficients(bits_for(digits as usize) + 64).map(text).tables {
                draft.set_table(slot.key, table.entries().chunks(table.columns()));
            }
            draft.digits = Some(digits);
        }
        draft
    }
}
