//! Steps, drivers and measured convergence.

mod commands;
mod drivers;
mod rates;
