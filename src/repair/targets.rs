//! The orders that a table is meant to have.

use super::residuals::Orders;
use crate::verify::{Finding, Verdict};

pub const ORDER_KEYS: [&str; 2] = ["order", "embedded_order"];

/// Whether an order holds, or nearly holds, to clearly fewer digits than are printed.
pub fn is_imprecise(finding: &Finding) -> bool {
    ["fewer_digits_than_printed", "near_miss"].iter().any(|key| finding.details.contains_key(*key))
}

/// The orders that the file claims.
pub fn claimed(verdict: &Verdict) -> [Option<usize>; 2] {
    ORDER_KEYS.map(|key| verdict.claims.iter().find(|claim| claim.key == key)?.text.trim().parse().ok())
}

/// The highest of what is claimed and found, or without a claim nearly found; 0 where there is none.
pub fn orders(verdict: &Verdict) -> Orders {
    let claimed = claimed(verdict);
    [0, 1].map(|k| {
        let finding = verdict.finding(ORDER_KEYS[k]);
        let missed = finding.and_then(|finding| finding.details.get("near_miss")?["order"].as_u64());
        claimed[k].or(missed.map(|order| order as usize)).max(finding.and_then(Finding::as_integer)).unwrap_or(0)
    })
}
