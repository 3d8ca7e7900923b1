//! Additive Runge–Kutta methods for y′ = fᴱ(t, y) + fᴵ(t, y): two tableaus that share their stages.

use super::stepping::{Slope, Slopes};
use super::{Coefficients, Tableau, TreeModel};
use crate::problem::Part;
use crate::scalar::{Real, Scalar};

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

impl<S: Real> Additive<S> {
    /// Each stage has two slopes, the stiff one first, and each part of f sees its own nodes.
    pub fn stepper(&self) -> Slopes<S> {
        let Self { explicit, implicit } = self;
        let weave = |stiff: &[S], other: &[S]| -> Vec<S> {
            stiff.iter().zip(other).flat_map(|(stiff, other)| [stiff.clone(), other.clone()]).collect()
        };
        let stage = |i: usize| {
            [(Part::Stiff, implicit), (Part::NonStiff, explicit)].map(|(part, table)| Slope {
                part,
                node: table.c[i].clone(),
                row: weave(implicit.a.row(i), explicit.a.row(i)),
            })
        };
        let slopes: Vec<_> = (0..explicit.stages()).flat_map(stage).collect();
        let errors = implicit.error_weights().zip(explicit.error_weights()).map(|(stiff, other)| weave(&stiff, &other));
        Slopes::new(&slopes, &weave(&implicit.b, &explicit.b), errors)
    }
}
