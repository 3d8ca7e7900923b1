//! The method file of a refined table.

use super::unknowns::Unknown;
use crate::error::Result;
use crate::expr::{Expr, Source};
use crate::method::{Draft, Method, Shape};
use crate::scalar::decimal::trimmed;

/// The method with a new text for some unknowns. `digits` is that of the new decimals.
pub fn method(given: &Method, unknowns: &[Unknown], texts: &[Option<String>], digits: Option<u32>) -> Result<Method> {
    let mut draft = Draft { digits, file: None, layout: None, warnings: Vec::new(), ..given.draft().clone() };
    for (unknown, text) in unknowns.iter().zip(texts) {
        let Some(text) = text else { continue };
        // A decimal that ends early is exact, and is written so.
        let short = Some(trimmed(text)).filter(|short| short.len() + 10 < text.len()).unwrap_or_else(|| text.clone());
        let opposite = short.strip_prefix('-').map_or_else(|| format!("-{short}"), String::from);
        for &(entry, negative) in &unknown.entries {
            draft.set_text(entry, if negative { &opposite } else { &short });
        }
    }
    if texts.iter().any(Option::is_some)
        && draft.tables.extract_if(.., |table| table.slot.shape == Shape::Dense).count() > 0
    {
        draft.claims.retain(|(key, _)| key != "dense_order");
    }
    drop_unused_names(&mut draft);
    Method::new(draft)
}

fn drop_unused_names(draft: &mut Draft) {
    let names =
        |source: &Source| -> Vec<String> { source.parse().iter().flat_map(Expr::names).map(String::from).collect() };
    let mut used: Vec<String> =
        draft.tables.iter().flat_map(|table| table.rows.iter().flatten()).flat_map(names).collect();
    let mut unused = draft.lets.clone();
    while let Some(name) = used.pop() {
        used.extend(unused.extract_if(.., |(known, _)| *known == name).flat_map(|(_, source)| names(&source)));
    }
    draft.lets.retain(|definition| !unused.contains(definition));
}
