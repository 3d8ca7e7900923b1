//! The order of any stepper.
