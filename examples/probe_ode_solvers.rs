//! Probes the three steppers of the crate `ode_solvers`: `cargo run --example probe_ode_solvers`.

use ode_solvers::dop_shared::OutputType;
use ode_solvers::{DVector, Dop853, Dopri5, Rk4};
use odeproof::probe::{Probe, System};

struct Adapter<'a>(&'a System);

impl ode_solvers::System<f64, DVector<f64>> for Adapter<'_> {
    fn system(&self, t: f64, y: &DVector<f64>, slope: &mut DVector<f64>) {
        slope.copy_from_slice(&self.0.rhs(t, y.as_slice()));
    }
}

/// The value after the only step.
fn after_one_step(values: &[DVector<f64>]) -> Vec<f64> {
    assert_eq!(values.len(), 2, "the solver must take exactly one step");
    values[1].as_slice().to_vec()
}

/// An adaptive solver takes one step if that is its first guess and the tolerance is huge.
macro_rules! adaptive {
    ($solver:ident) => {
        |f, t, y, h| {
            let (y, loose, output) = (DVector::from_row_slice(y), 1e30, OutputType::Sparse);
            let mut solver =
                $solver::from_param(Adapter(f), t, t + h, h, y, loose, loose, 0.9, 0.0, 0.2, 10.0, h, h, 9, 99, output);
            solver.integrate().expect("one step cannot fail");
            after_one_step(solver.y_out())
        }
    };
}

fn main() -> odeproof::Result<()> {
    let rk4 = Probe::new().run(|f, t, y, h| {
        let mut solver = Rk4::new(Adapter(f), t, DVector::from_row_slice(y), t + h, h);
        solver.integrate().expect("one step cannot fail");
        after_one_step(solver.y_out())
    })?;
    println!("Rk4: {rk4}");
    println!("Dopri5: {}", Probe::new().run(adaptive!(Dopri5))?);
    println!("Dop853: {}", Probe::new().run(adaptive!(Dop853))?);
    Ok(())
}
