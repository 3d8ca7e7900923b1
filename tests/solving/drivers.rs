//! Fixed and controlled runs against known values, and their failures.

use odeproof::convergence::Study;
use odeproof::integrate::{Control, Precision, Settings, Solution, Solver};
use odeproof::problem::Problem;
use odeproof::scalar::Float;
use odeproof::{ErrorKind, Method};

/// Robertson's problem at t = 0.4, 4 and 10, from a separate calculation.
const ROBERTSON: [(&str, [&str; 3]); 3] = [
    ("0.4", ["0.9851721138609898624151", "3.38639537897490413645e-5", "0.01479402218522038854358"]),
    ("4", ["0.9055186785842539118757", "2.240475687560200911008e-5", "0.09445891665887048611519"]),
    ("10", ["0.8413699238414729244986", "1.623390937990472566116e-5", "0.1586138422491471707758"]),
];

fn solver(name: &str) -> Solver {
    if name == "gear" { Solver::gear() } else { Solver::new(&Method::named(name).unwrap()).unwrap() }
}

fn robertson(name: &str, settings: &Settings) -> Solution {
    solver(name).solve(&Problem::named("robertson").unwrap(), settings).unwrap()
}

fn scalar(f: &str, initial: &str, end: &str) -> Problem {
    Problem::parse(&format!("interval = ['0', '{end}']\n[equations]\ny = '{f}'\n[initial]\ny = '{initial}'")).unwrap()
}

fn relative_errors(solution: &Solution, values: [&str; 3]) -> Vec<f64> {
    let error =
        |(y, text): (&Float, &str)| (y / Float::with_val(128, Float::parse(text).unwrap()) - 1u32).to_f64().abs();
    solution.y().iter().zip(values).map(error).collect()
}

#[test]
fn robertson_reference_values_to_twenty_digits() {
    for (end, values) in ROBERTSON {
        let solution =
            robertson("radau-iia-9", &Settings::default().precision(Precision::Bits(100)).tolerance("1e-22").to(end));
        assert!(relative_errors(&solution, values).iter().all(|&error| error < 1e-20), "{solution:?}");
    }
}

#[test]
fn every_stiff_family_meets_its_tolerance_on_robertson() {
    for name in [
        "gear",
        "rodas4",
        "ros3p",
        "calahan",
        "radau-iia-3",
        "lobatto-iiic-3",
        "ark324",
        "hermite-block-2",
        "implicit-taylor-4",
    ] {
        let solution = robertson(name, &Settings::default().tolerance("1e-7"));
        assert!(relative_errors(&solution, ROBERTSON[1].1).iter().all(|&error| error < 1e-5), "{name}: {solution:?}");
    }
}

/// For large t, y₂ = 4·10⁻⁶y₁ and y₁′ = −3·10⁷y₂², so y₁ = 1/(4.8·10⁻⁴t).
#[test]
fn robertson_to_1e11_keeps_its_invariant() {
    for name in ["gear", "rodas4"] {
        let solution = robertson(name, &Settings::default().tolerance("1e-8").to("1e11").trajectory(true));
        assert_eq!(solution.t().to_f64(), 1e11);
        for point in solution.trajectory() {
            assert!((point.y.iter().map(Float::to_f64).sum::<f64>() - 1.0).abs() < 1e-12, "{name}: {point:?}");
        }
        assert!((solution.y()[0].to_f64() / 2.0833e-8 - 1.0).abs() < 1e-4, "{name}");
        assert!(solution.work().steps < 3000, "{name}");
    }
    assert_eq!(robertson("gear", &Settings::default()).orders(), Some(1..=5));
}

/// The paper prints the errors 0.000, 0.000·10⁻⁴ and 0.00·10⁻¹ after 38 evaluations of f.
#[test]
fn formula_5_of_kubicek_and_visnak_beats_their_count() {
    let (end, values) = ROBERTSON[2];
    for tolerance in ["5e-3", "2e-3", "1e-3"] {
        let solution =
            robertson("kubicek-visnak", &Settings::default().tolerance(tolerance).absolute_tolerance("1e-4").to(end));
        for ((y, value), bound) in solution.y().iter().zip(values).zip([5e-4, 5e-8, 5e-4]) {
            assert!((y.to_f64() - value.parse::<f64>().unwrap()).abs() < bound, "{solution:?}");
        }
        assert!(solution.work().rhs_evaluations < 38, "{solution:?}");
    }
}

#[test]
fn fixed_steps_fit_the_interval_in_both_directions() {
    let problem = scalar("2*t", "0", "4");
    for (name, step, to, steps) in [
        ("rk4", "0.4", "4", 10),
        ("rk4", "0.1", "0.3", 3),
        ("rk4", "0.3", "1", 4),
        ("rk4", "0.6", "-1", 2),
        ("rk4", "0.3", "-1", 4),
        ("rk4", "7", "1", 1),
        ("rk4", "1", "0", 0),
        ("bdf3", "0.3", "2", 7),
        ("hermite-block-2", "0.25", "2", 4),
    ] {
        let solution = solver(name).solve(&problem, &Settings::default().step(step).to(to)).unwrap();
        let end: f64 = to.parse().unwrap();
        assert_eq!((solution.work().steps, solution.t().to_f64()), (steps, end), "{name} {step} {to}");
        assert!((solution.y()[0].to_f64() - end * end).abs() < 1e-13, "{name} {step} {to}");
    }
}

/// The equation for y₂ is quadratic, and its other root is negative.
#[test]
fn newton_stays_with_the_root_near_the_solution() {
    let solution = robertson("trapezoidal", &Settings::default().step("0.02").trajectory(true));
    assert!(solution.trajectory().iter().all(|point| point.y[1] >= 0));
    assert!(relative_errors(&solution, ROBERTSON[1].1)[0] < 1e-4);
}

#[test]
fn controlled_runs_go_backwards_too() {
    for name in ["gear", "dopri5", "gauss-2"] {
        let solution = solver(name).solve(&scalar("y", "1", "-2"), &Settings::default()).unwrap();
        assert!((solution.y()[0].to_f64() - (-2f64).exp()).abs() < 1e-8, "{name}");
    }
}

#[test]
fn work_is_counted_as_the_textbook_does() {
    let (problem, ten) = (scalar("cos(t) - y^3", "1", "1"), Settings::default().steps(10));
    let work = |name: &str| solver(name).solve(&problem, &ten).unwrap().work();
    assert_eq!(work("rk4").rhs_evaluations, 40);
    // The last stage is the next step's first.
    assert_eq!(work("dopri5").rhs_evaluations, 61);
    let rodas = work("rodas4");
    assert_eq!((rodas.rhs_evaluations, rodas.jacobians, rodas.factorisations), (60, 10, 10));

    let solution = solver("rk4").solve(&problem, &Settings::default()).unwrap();
    let work = solution.work();
    assert!(matches!(solution.control(), Control::Runge(_)));
    // One evaluation goes into the choice of the first step.
    assert_eq!(work.rhs_evaluations, 1 + 11 * work.steps + 10 * work.rejected_steps);
}

#[test]
fn errors_follow_the_tolerance() {
    for name in ["gear", "dopri5", "radau-iia-2"] {
        let problem = Problem::named("kaps").unwrap().set("epsilon", "1/10").unwrap();
        let series = solver(name).work_precision(&problem, &Study::default().levels(7)).unwrap();
        assert!(series.runs.iter().all(|run| *run.error.as_ref().unwrap() < run.size.clone() * 30), "{series:?}");
        assert!(series.runs[6].work.steps > series.runs[0].work.steps);
    }
}

#[test]
fn a_failure_gives_its_time_and_cause_and_keeps_the_trajectory() {
    let (pole, automatic) = (scalar("y^2", "1", "2"), Settings::default().tolerance("1e-6"));
    let fixed = |step: &str| Settings::default().step(step);
    for (name, problem, settings, cause, time) in [
        ("dopri5", &pole, automatic.clone(), "step size vanished", 0.999..1.001),
        ("gear", &pole, automatic.clone(), "step size vanished", 0.999..1.001),
        ("rk4", &pole, fixed("0.1"), "overflowed", 1.0..1.5),
        ("rk4", &pole, fixed("0.1").precision(Precision::Bits(100)), "overflowed", 1.0..1.6),
        ("radau-iia-1", &pole, fixed("0.1"), "Newton", 0.3..1.0),
        ("radau-iia-1", &scalar("2*y", "1", "1"), fixed("0.5"), "singular", 0.0..0.1),
        ("rodas4", &scalar("sqrt(1 - t)", "0", "2"), automatic.clone(), "vanished", 0.999..1.001),
        ("dopri5", &scalar("-1e9*(y - cos(t))", "0", "1"), automatic.max_steps(100), "100 steps", 0.0..1e-6),
    ] {
        let solution = solver(name).attempt(problem, &settings.trajectory(true)).unwrap();
        let failure = solution.failure().unwrap_or_else(|| panic!("{name}: {cause}"));
        assert!(failure.kind() == ErrorKind::Failed && failure.cause().contains(cause), "{name}: {failure}");
        assert!(time.contains(&solution.t().to_f64()), "{name}: {failure}");
        assert_eq!(solution.trajectory().len(), solution.work().steps + 1);
        assert!(solution.trajectory().iter().all(|point| point.y[0].is_finite()));
    }
}

#[test]
fn bad_settings_are_refused_before_the_run() {
    let new = Settings::default;
    for (name, settings, kind, cause) in [
        ("rk4", new().step("0"), ErrorKind::Input, "positive"),
        ("rk4", new().step("1e-12"), ErrorKind::Limit, "steps"),
        ("rk4", new().step("1e-7").trajectory(true), ErrorKind::Limit, "trajectory"),
        ("rk4", new().tolerance("1e-20"), ErrorKind::Input, "70 bits"),
        ("rk4", new().precision(Precision::Bits(1 << 30)), ErrorKind::Limit, "precision"),
        ("rk4", new().precision(Precision::Bits(0)), ErrorKind::Input, "precision"),
        ("bdf2", new().tolerance("1e-6"), ErrorKind::Input, "fixed step"),
        ("gear", new().step("0.1"), ErrorKind::Input, "own steps"),
    ] {
        let error = solver(name).solve(&scalar("-y", "1", "1"), &settings).unwrap_err();
        assert!(error.kind() == kind && error.cause().contains(cause), "{error}");
    }
}
