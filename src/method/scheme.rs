//! The typed view of a method's tables, over any scalar.

use super::{
    Additive, Block, Characteristic, Coefficients, Family, Multistep, RationalRungeKutta, Rosenbrock,
    StabilityFunction, Tableau, TreeModel,
};
use crate::algebra::Poly;
use crate::error::{Error, Result};
use crate::scalar::{Exact, Scalar};

/// Which solution of an embedded pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    Main,
    Embedded,
}

#[derive(Clone, Debug)]
pub enum Scheme<T: Scalar> {
    RungeKutta(Tableau<T>),
    Additive(Additive<T>),
    Rosenbrock(Rosenbrock<T>),
    Multistep(Multistep<T>),
    Block(Block<T>),
    RationalRungeKutta(RationalRungeKutta<T>),
    StabilityFunction(StabilityFunction<T>),
}

impl<T: Scalar> Scheme<T> {
    /// From tables of the right shapes, as [`super::Draft::expressions`] gives them.
    pub fn new(family: Family, tables: &Coefficients<T>) -> Result<Self> {
        let poly = |key| tables.get(key).map(|list| Poly::new(list.entries().to_vec(), &list.context()));
        let scheme = match family {
            Family::RungeKutta => Tableau::from_tables(tables, "").map(Self::RungeKutta),
            Family::Additive => Additive::from_tables(tables).map(Self::Additive),
            Family::Rosenbrock => Rosenbrock::from_tables(tables).map(Self::Rosenbrock),
            Family::TransformedRosenbrock => {
                let scheme = Rosenbrock::from_transformed(tables);
                Some(Self::Rosenbrock(scheme.ok_or_else(|| Error::input("must not be zero").at_entry("gamma"))?))
            }
            Family::Multistep => Multistep::from_tables(tables).map(Self::Multistep),
            Family::Block => Block::from_tables(tables).map(Self::Block),
            Family::RationalRungeKutta => RationalRungeKutta::from_tables(tables).map(Self::RationalRungeKutta),
            Family::StabilityFunction => poly("numerator")
                .zip(poly("denominator"))
                .map(|(p, q)| Self::StabilityFunction(StabilityFunction { p, q })),
            Family::Taylor | Family::Formula => None,
        };
        scheme.ok_or_else(|| Error::input(format!("these are not the tables of the family {}", family.name())))
    }

    /// The method on y′ = λy; `None` if it lacks these weights.
    pub fn characteristic(&self, weights: Weights) -> Option<Characteristic<T>> {
        let function = match (self, weights) {
            (Self::RungeKutta(tableau), _) => tableau.stability_function(weights),
            (Self::Additive(pair), _) => pair.implicit.stability_function(weights),
            (Self::Rosenbrock(method), _) => method.linearised().stability_function(weights),
            (_, Weights::Embedded) => None,
            (Self::Multistep(method), _) => return Some(method.characteristic()),
            (Self::Block(method), _) => Some(method.stability_function()),
            (Self::RationalRungeKutta(method), _) => Some(method.stability_function()),
            (Self::StabilityFunction(function), _) => Some(function.clone()),
        };
        function.map(Characteristic::OneStep)
    }

    /// The elementary weights of a one-step method that is a B-series.
    pub fn tree_model(&self) -> Option<TreeModel<T>> {
        match self {
            Self::RungeKutta(tableau) => Some(tableau.tree_model()),
            Self::Additive(pair) => Some(pair.tree_model()),
            Self::Rosenbrock(method) => Some(method.tree_model()),
            Self::Block(method) => method.tree_model(),
            _ => None,
        }
    }
}

impl<T: Exact> Scheme<T> {
    /// Refuses values that define no method.
    pub(super) fn validated(self) -> Result<Self> {
        let fault = match &self {
            Self::Additive(pair) if pair.explicit.b_hat.is_some() != pair.implicit.b_hat.is_some() => {
                Some(("implicit.b_hat", "give `b_hat` in both tables or in neither"))
            }
            Self::Multistep(method) if method.alpha.len() < 2 => Some(("alpha", "needs at least two entries")),
            Self::Multistep(method) if method.alpha[method.steps()].is_zero() => {
                Some(("alpha", "the last entry belongs to the newest value and must not be zero"))
            }
            Self::Block(method) if method.length().sign().is_le() => Some(("nodes", "the last node must be positive")),
            Self::Block(method) if method.nodes.iter().any(T::is_zero) => {
                Some(("nodes", "the old value is at 0, so no node may be"))
            }
            Self::StabilityFunction(function) if function.q.is_zero() => Some(("denominator", "must not be zero")),
            _ => None,
        };
        fault.map_or(Ok(self), |(key, cause)| Err(Error::input(cause).at_entry(key)))
    }
}
