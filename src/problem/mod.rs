//! Initial value problems y′ = f(t, y).

mod ode;

pub(crate) use ode::{Ode, Part};
