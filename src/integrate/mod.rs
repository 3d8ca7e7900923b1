//! Drivers that carry a method across an interval.
