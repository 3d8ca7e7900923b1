//! Running a method on a problem.
