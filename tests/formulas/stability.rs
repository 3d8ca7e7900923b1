//! Stability functions found by running formulas on y′ = λy.

use odeproof::{Evidence, Method};

use crate::{finding, formula, named};

fn verdicts(method: &Method) -> [Option<bool>; 2] {
    ["a_stable", "l_stable"].map(|key| finding(method, key).as_bool())
}

fn real(method: &Method, key: &str) -> f64 {
    finding(method, key).as_f64().unwrap()
}

#[test]
fn rational_functions() {
    // (24) has R = (1 + z/4)/(1 − 3z/4), as a formula and as a table.
    let step = "g(s, z) = -z^2*f(s, 1/z)\nK = h*f(t + 3*h/4, y + 3*K/4)\nH = h*g(t + h/4, 1/y + H/4)\n\
        y_next = (y + K/2)/(1 + y*H/2)";
    for method in [formula(step), named("babatola-olabode-24", &[])] {
        assert_eq!(verdicts(&method), [Some(true), Some(false)]);
        assert!((real(&method, "r_infinity").abs() - 1.0 / 3.0).abs() < 1e-15);
    }
    // (14) and the reflection of Kutta's tableau share 1/R = 1 − z + z²/2 − z³/6 with Hong's third.
    let kutta = Method::parse("family = 'runge-kutta'\nA = [[], ['1/2'], [-1, 2]]\nb = ['1/6', '2/3', '1/6']").unwrap();
    for method in [named("rakitskii-14", &[]), kutta.reflected().unwrap(), named("hong-3", &[])] {
        assert!((real(&method, "alpha") - 88.2301520072).abs() < 1e-9);
        assert_eq!(finding(&method, "order").as_integer(), Some(3));
    }
    // Linear equations are solved whether they contract or not.
    assert_eq!(verdicts(&formula("y_next = (y + y_next)/2 + h/2*f(t, y_next)")), [Some(true); 2]);
    // Exponentials that cancel leave Euler's method.
    assert_eq!(real(&formula("y_next = exp(h*A)*exp(-h*J)*(y + h*f(t, y))"), "real_interval"), 2.0);
}

#[test]
fn reflection_keeps_the_order_and_undoes_itself() {
    let reflected = named("rk4", &[]).reflected().unwrap();
    assert_eq!(finding(&reflected, "order").as_integer(), Some(4));
    assert!((real(&reflected, "alpha") - 83.9841089267).abs() < 1e-9);
    assert!((real(&reflected.reflected().unwrap(), "real_interval") - 2.785293563405282).abs() < 1e-14);
    assert_eq!(finding(&reflected, "stiffly_accurate").as_bool(), Some(true));
    assert!(named("isi3", &[]).reflected().is_err());
}

#[test]
fn the_exponential_is_named_and_judged() {
    let family = named("rakitskii-15", &[("sigma", "1"), ("theta", "1/3")]);
    for method in
        ["rakitskii-16", "rakitskii-21", "rakitskii-system-2"].map(|name| named(name, &[])).into_iter().chain([family])
    {
        assert_eq!(verdicts(&method), [Some(true); 2]);
        assert!(format!("{:?}", finding(&method, "stability_function").value()).contains("\"exp(z)\""));
    }
}

#[test]
fn other_functions_are_refuted_or_left_undecided() {
    // R = 2eᶻ − 1 has |R(iπ)| = 3.
    let refuted = finding(&formula("y_next = y + 2*h*phi(1, h*A)*f(t, y)"), "a_stable");
    assert_eq!((refuted.as_bool(), refuted.evidence()), (Some(false), Evidence::Proved));
    assert!(refuted.witness().is_some());
    for (step, reason) in [
        ("y_next = (y + exp(2*h*A)*y)/2", "not rational"),
        ("y_next = y + h*f(t, y) + h^2*f(t, y)", "not y times a function of hλ"),
        ("y_next = y + h*f(t, y) + h^2*df(t, y)*y", "not y times a function of hλ"),
        ("y_next = y + 2*h*f(t, y)*f(t, y_next)/(f(t, y) + f(t, y_next))", "not linear"),
        ("y_next = y + y*sin(h*f(t, y)/y)", "a function that is not rational"),
        ("y_next = y + t*f(t, y)", "depends on t"),
    ] {
        let found = finding(&formula(step), "a_stable");
        assert!(found.reason().is_some_and(|text| text.contains(reason)), "{step}: {found:?}");
    }
}
