//! The families, and the tables that each one takes.

use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Family {
    #[default]
    RungeKutta,
    Additive,
    Rosenbrock,
    /// `rosenbrock` with `form = "transformed"`.
    TransformedRosenbrock,
    Multistep,
    Block,
    RationalRungeKutta,
    StabilityFunction,
    Taylor,
    Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Scalar,
    /// One entry for each stage.
    Vector,
    /// A list of any length.
    List,
    /// A polynomial in `theta` for each stage.
    Dense,
    Square,
    Lower,
    StrictlyLower,
}

impl Shape {
    /// The depth of the lists that write it.
    pub fn rank(self) -> usize {
        match self {
            Self::Scalar => 0,
            Self::Vector | Self::List | Self::Dense => 1,
            Self::Square | Self::Lower | Self::StrictlyLower => 2,
        }
    }

    /// Whether this position may hold something other than zero.
    pub fn allows(self, row: usize, column: usize) -> bool {
        match self {
            Self::Lower => column <= row,
            Self::StrictlyLower => column < row,
            _ => true,
        }
    }
}

/// A table of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub key: &'static str,
    pub shape: Shape,
    pub required: bool,
}

const fn required(key: &'static str, shape: Shape) -> Slot {
    Slot { key, shape, required: true }
}

const fn optional(key: &'static str, shape: Shape) -> Slot {
    Slot { key, shape, required: false }
}

impl Family {
    pub const ALL: [Self; 9] = [
        Self::RungeKutta,
        Self::Additive,
        Self::Rosenbrock,
        Self::Multistep,
        Self::Block,
        Self::RationalRungeKutta,
        Self::StabilityFunction,
        Self::Taylor,
        Self::Formula,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::RungeKutta => "runge-kutta",
            Self::Additive => "additive-runge-kutta",
            Self::Rosenbrock | Self::TransformedRosenbrock => "rosenbrock",
            Self::Multistep => "multistep",
            Self::Block => "block",
            Self::RationalRungeKutta => "rational-runge-kutta",
            Self::StabilityFunction => "stability-function",
            Self::Taylor => "taylor",
            Self::Formula => "formula",
        }
    }

    pub fn named(name: &str) -> Result<Self> {
        let plain = name.trim().to_lowercase().replace(['–', '_', ' '], "-");
        let found = Self::ALL.into_iter().find(|family| family.name() == plain);
        found.ok_or_else(|| Error::unknown("family", name, Self::ALL.map(Self::name)))
    }

    /// The tables, in the order of writing. The first required vector gives the number of stages.
    pub fn slots(self) -> &'static [Slot] {
        use Shape::*;
        match self {
            Self::RungeKutta => {
                const {
                    &[
                        optional("c", Vector),
                        required("A", Square),
                        required("b", Vector),
                        optional("b_hat", Vector),
                        optional("dense", Dense),
                    ]
                }
            }
            Self::Additive => {
                const {
                    &[
                        optional("explicit.c", Vector),
                        required("explicit.A", Square),
                        required("explicit.b", Vector),
                        optional("explicit.b_hat", Vector),
                        optional("explicit.dense", Dense),
                        optional("implicit.c", Vector),
                        required("implicit.A", Square),
                        required("implicit.b", Vector),
                        optional("implicit.b_hat", Vector),
                        optional("implicit.dense", Dense),
                    ]
                }
            }
            Self::Rosenbrock => {
                const {
                    &[
                        required("alpha", StrictlyLower),
                        required("gamma", Lower),
                        required("b", Vector),
                        optional("b_hat", Vector),
                    ]
                }
            }
            Self::TransformedRosenbrock => {
                const {
                    &[
                        required("gamma", Scalar),
                        required("a", StrictlyLower),
                        required("C", StrictlyLower),
                        required("m", Vector),
                        optional("m_hat", Vector),
                    ]
                }
            }
            Self::Multistep => {
                const { &[required("alpha", Vector), required("beta", Vector), optional("gamma", Vector)] }
            }
            Self::Block => {
                const {
                    &[
                        optional("nodes", Vector),
                        required("d", Vector),
                        optional("e", Vector),
                        required("B", Square),
                        optional("C", Square),
                    ]
                }
            }
            Self::RationalRungeKutta => {
                const { &[required("W", Vector), required("V", Vector), required("a", Square), required("b", Square)] }
            }
            Self::StabilityFunction => const { &[required("numerator", List), required("denominator", List)] },
            Self::Taylor | Self::Formula => &[],
        }
    }

    /// The keys of a family that has no tables.
    pub fn settings(self) -> &'static [&'static str] {
        match self {
            Self::Taylor => &["order", "implicit"],
            Self::Formula => &["step"],
            _ => &[],
        }
    }

    pub fn slot(self, key: &str) -> Option<&'static Slot> {
        self.slots().iter().find(|slot| slot.key == key)
    }
}
