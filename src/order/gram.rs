//! All order conditions at once, in polynomial time.
//!
//! Gₙ is the sum of vvᵀ over the states v of all plane trees with n vertices, and Hₙ is the same
//! for branches. A tree is a smaller one with a last branch joined, so
//!
//! ```text
//! Hₙ = Âₙ Gₙ Âₙᵀ      Gₙ = Σⱼ Gₙ₋ⱼ ⊙ Hⱼ      rₙ² = ℓₙ Gₙ ℓₙᵀ = Σ (γ(t)Φ(t) − 1)².
//! ```
//!
//! For real coefficients rₙ is zero exactly when all conditions of order n hold.
//! Symmetric matrices are stored as their lower triangles, row after row.

use super::arithmetic::Arithmetic;
use super::weights::Evaluator;
use crate::method::Weights;

/// The position of entry (i, j) of a symmetric matrix.
#[inline]
pub fn packed(i: usize, j: usize) -> usize {
    let (i, j) = (i.max(j), i.min(j));
    i * (i + 1) / 2 + j
}

pub struct Gram<K: Arithmetic> {
    pub evaluator: Evaluator<K>,
    /// `g[n − 1]` is Gₙ.
    pub g: Vec<Vec<K::Value>>,
    pub h: Vec<Vec<K::Value>>,
}

impl<K: Arithmetic> Gram<K> {
    pub fn new(evaluator: Evaluator<K>) -> Self {
        let g = vec![outer(&evaluator.k, &evaluator.model.start)];
        Self { evaluator, g, h: Vec::new() }
    }

    /// rₙ², carrying the recurrence as far as needed.
    pub fn residual(&mut self, weights: Weights, n: usize) -> K::Value {
        while self.g.len() < n {
            self.h.push(self.next_branches());
            self.g.push(self.next_states());
        }
        let Evaluator { k, model, .. } = &self.evaluator;
        let mut sum = k.empty_sum();
        for row in self.evaluator.scaled(model.outputs(weights).unwrap_or_default(), n) {
            for (i, x) in &row {
                k.add_product(&mut sum, x, &k.dot(row.iter().map(|(j, y)| (y, &self.g[n - 1][packed(*i, *j)]))));
            }
        }
        k.finish(&mut sum)
    }

    /// Hₙ for the last Gₙ, summed over the colours and time leaves.
    pub fn next_branches(&self) -> Vec<K::Value> {
        let Evaluator { k, model, .. } = &self.evaluator;
        let (n, m) = (self.g.len(), model.dimension());
        let grafts = self.evaluator.grafts(n);
        let leaves = if n == 1 { model.time_leaves.as_slice() } else { &[] };
        let mut h = Vec::with_capacity(packed(m, 0));
        let mut sums = vec![k.empty_sum(); m];
        let mut halves = vec![Vec::with_capacity(m); grafts.len()];
        // In full, so that every row is read in order.
        let mut full = Vec::with_capacity(m * m);
        (0..m).for_each(|i| full.extend((0..m).map(|j| self.g[n - 1][packed(i, j)].clone())));
        let mut width = 0;
        for i in 0..m {
            // Rows 0 to i read no column from `width` on, which halves the work for triangular A.
            width = grafts.iter().flat_map(|rows| &rows[i]).map(|(j, _)| j + 1).fold(width, usize::max);
            for (rows, half) in grafts.iter().zip(&mut halves) {
                for (j, x) in &rows[i] {
                    sums[..width].iter_mut().zip(&full[j * m..]).for_each(|(sum, y)| k.add_product(sum, x, y));
                }
                half.clear();
                half.extend(sums[..width].iter_mut().map(|sum| k.finish(sum)));
            }
            let sum = &mut sums[0];
            for j in 0..=i {
                for (rows, half) in grafts.iter().zip(&halves) {
                    rows[j].iter().for_each(|(l, x)| k.add_product(sum, x, &half[*l]));
                }
                leaves.iter().for_each(|leaf| k.add_product(sum, &leaf[i], &leaf[j]));
                h.push(k.finish(sum));
            }
        }
        h
    }

    /// Σⱼ Gₙ₋ⱼ ⊙ Hⱼ for the next n.
    pub fn next_states(&self) -> Vec<K::Value> {
        let Evaluator { k, model, .. } = &self.evaluator;
        let m = model.dimension();
        let terms: Vec<_> = self.g.iter().rev().zip(&self.h).map(|(g, h)| (g.as_slice(), h.as_slice())).collect();
        let mut g = Vec::with_capacity(packed(m, 0));
        let mut sums = vec![k.empty_sum(); m];
        for i in 0..m {
            let sums = &mut sums[..=i];
            match &model.pairs {
                Some(pairs) => add_bilinear(k, &terms, pairs, sums),
                None => {
                    let (fours, rest) = terms.as_chunks::<4>();
                    fours.iter().for_each(|terms| add_entrywise(k, terms, packed(i, 0), sums));
                    rest.iter().for_each(|term| add_entrywise(k, &[*term], packed(i, 0), sums));
                }
            }
            g.extend(sums.iter_mut().map(|sum| k.finish(sum)));
        }
        g
    }
}

/// Gₙ₋ⱼ and Hⱼ.
type Term<'a, K> = (&'a [<K as Arithmetic>::Value], &'a [<K as Arithmetic>::Value]);

/// Adds the row that begins at `start`. Several terms in one pass keep each sum in registers.
#[inline]
fn add_entrywise<K: Arithmetic, const N: usize>(k: &K, terms: &[Term<K>; N], start: usize, sums: &mut [K::Sum]) {
    let row = start..start + sums.len();
    let terms = terms.map(|(roots, branches)| (&roots[row.clone()], &branches[row.clone()]));
    for (j, sum) in sums.iter_mut().enumerate() {
        for (roots, branches) in terms {
            k.add_product(sum, &roots[j], &branches[j]);
        }
    }
}

/// Adds the row whose diagonal entry is the last of the sums.
fn add_bilinear<K: Arithmetic>(k: &K, terms: &[Term<K>], pairs: &[Vec<(usize, usize)>], sums: &mut [K::Sum]) {
    for &(l, r) in &pairs[sums.len() - 1] {
        for (sum, others) in sums.iter_mut().zip(pairs) {
            for (root, branch) in others.iter().map(|&(l2, r2)| (packed(l, l2), packed(r, r2))) {
                terms.iter().for_each(|(roots, branches)| k.add_product(sum, &roots[root], &branches[branch]));
            }
        }
    }
}

/// vvᵀ.
pub fn outer<K: Arithmetic>(k: &K, v: &[K::Value]) -> Vec<K::Value> {
    (0..v.len()).flat_map(|i| (0..=i).map(move |j| k.product(&v[i], &v[j]))).collect()
}
