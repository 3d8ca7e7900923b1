//! Suspects, comparison and refinement.

use crate::verify::diagnosis::Diagnosis;
use crate::verify::{Options, Verdict};

pub(crate) fn diagnose(_: &Verdict, _: &Options) -> Diagnosis {
    Diagnosis::default()
}
