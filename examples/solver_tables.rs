//! A solver library checks its own tables in a test: `cargo test --example solver_tables`.

use odeproof::Method;

/// Bogacki and Shampine 1989, as a solver would hold it.
const A: [[f64; 4]; 4] = [[0.; 4], [0.5, 0., 0., 0.], [0., 0.75, 0., 0.], [2. / 9., 1. / 3., 4. / 9., 0.]];
const B: [f64; 4] = [2. / 9., 1. / 3., 4. / 9., 0.];
const B_HAT: [f64; 4] = [7. / 24., 0.25, 1. / 3., 0.125];

#[test]
fn the_tableau_has_its_orders() -> odeproof::Result<()> {
    let method = Method::runge_kutta(A, B)?.with_embedded(B_HAT)?;
    method.claim("order", 3).claim("embedded_order", 2).check()?.assert_holds();
    Ok(())
}

fn main() -> odeproof::Result<()> {
    print!("{}", Method::runge_kutta(A, B)?.with_embedded(B_HAT)?.check()?);
    Ok(())
}
