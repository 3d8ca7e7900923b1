//! Linear formulas Σαⱼy(cⱼh) = hΣβⱼy′(cⱼh) + h²Σγⱼy″(cⱼh): multistep methods and a block's rows.

use super::method::{Block, Vector, sum};
use super::number::Number;
use super::ring::{Ring, dot};

pub struct Formula<'a> {
    pub c: &'a [Number],
    pub tables: [&'a [Number]; 3],
}

impl Formula<'_> {
    /// The terms of the left side minus the right side, for y = tⁿ and h = 1.
    pub fn terms(&self, n: usize) -> Vector {
        let mut terms = Vec::new();
        for (derivative, table) in self.tables.iter().enumerate().take(n + 1) {
            let factor = Number::int([1, -(n as i64), n as i64 * (1 - n as i64)][derivative]);
            let used = table.iter().zip(self.c).filter(|(x, _)| !x.is_zero());
            terms.extend(used.map(|(x, c)| c.power(n - derivative).times(&factor).times(x)));
        }
        terms
    }
}

/// The error of row i for y = tⁿ.
fn defect(block: &Block, i: usize, n: usize) -> Number {
    let alpha: Vector = (0..block.c.len()).map(|j| Number::int(i64::from(j == i) - i64::from(j == 0))).collect();
    sum(&Formula { c: &block.c, tables: [&alpha, &block.first[i], &block.second[i]] }.terms(n))
}

/// The highest degree to which each row is exact. By Hermite interpolation at the m nodes, a row
/// that is exact below degree 3m is exact always, and then it has `None`.
pub fn row_orders(block: &Block) -> Vec<Option<usize>> {
    let order = |i| (0..3 * block.c.len()).find(|&n| !defect(block, i, n + 1).is_zero());
    (1..block.c.len()).map(order).collect()
}

/// The order of the last value, where the rows settle it. If the least order of a row is q, the
/// other values add h^(q+2)·(ΣBₖⱼδⱼ)·f′y^(q+1)/(q + 1)! and higher terms to the last row's error.
pub fn block_order(block: &Block) -> Option<usize> {
    let orders = row_orders(block);
    let (last, q) = ((*orders.last()?)?, *orders.iter().flatten().min()?);
    let defects: Vector = (0..block.c.len()).map(|i| defect(block, i, q + 1)).collect();
    if dot(block.first.last()?.iter().zip(&defects)).is_zero() {
        (last <= q + 2).then_some(last)
    } else {
        Some(last.min(q + 1))
    }
}
