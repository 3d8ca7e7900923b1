//! Additive Runge–Kutta methods for y′ = fᴱ(t, y) + fᴵ(t, y): two tableaus that share their stages.

use super::{Coefficients, Tableau, TreeModel};
use crate::scalar::Scalar;

#[derive(Clone, Debug)]
pub struct Additive<T> {
    pub explicit: Tableau<T>,
    pub implicit: Tableau<T>,
}

impl<T: Scalar> Additive<T> {
    pub fn from_tables(tables: &Coefficients<T>) -> Option<Self> {
        Some(Self {
            explicit: Tableau::from_tables(tables, "explicit.")?,
            implicit: Tableau::from_tables(tables, "implicit.")?,
        })
    }

    /// Colour 0 is the explicit table and colour 1 the implicit one.
    ///
    /// Each part of f sees its own nodes. Where those are not the row sums, the state has a copy
    /// for each colour, and a time leaf is zero in the other colour's copy.
    pub fn tree_model(&self) -> TreeModel<T> {
        let (cx, size) = (self.explicit.a.context(), self.explicit.stages() + 1);
        let copies = if self.explicit.nodes_are_row_sums() && self.implicit.nodes_are_row_sums() { 1 } else { 2 };
        let offset = (copies - 1) * size;
        let zeros = vec![T::zero(&cx); size];
        let leaves = [[self.explicit.time_leaf(), zeros.clone()].concat(), [zeros, self.implicit.time_leaf()].concat()];
        TreeModel {
            start: vec![T::one(&cx); copies * size],
            grafts: [self.explicit.graft(0), self.implicit.graft(offset)]
                .map(|rows| vec![rows; copies].concat())
                .into(),
            time_leaves: if copies == 1 { Vec::new() } else { leaves.into() },
            exact: (1..=copies * size).map(|i| i % size == 0).collect(),
            pairs: None,
            outputs: self.explicit.outputs(0).zip(self.implicit.outputs(offset)).map(|(e, i)| vec![e, i]).collect(),
            highest_order: self.explicit.highest_order().min(self.implicit.highest_order()),
        }
    }
}
