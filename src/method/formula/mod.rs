//! One-step schemes typed as formulas.

use super::{Draft, StabilityFunction};
use crate::error::{Error, Result};
use crate::exact::Algebraic;

#[derive(Clone, Debug)]
pub struct Formula {}

impl Formula {
    pub fn new(_: &Draft) -> Result<Self> {
        Err(Error::input("the family formula is not supported yet"))
    }

    pub fn stability_function(&self) -> Option<StabilityFunction<Algebraic>> {
        None
    }
}
