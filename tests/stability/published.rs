//! Values from the literature, recomputed separately at 30 to 60 digits.

use super::*;

fn bdf_method(k: usize) -> Method {
    let [alpha, beta] = bdf(k);
    multistep(&alpha, &beta, &[])
}

fn implicit_taylor(order: u32) -> Method {
    function(&pade_part(0, order, 1), &pade_part(order, 0, -1))
}

#[test]
fn bdf_angles_and_bounds() {
    for (k, alpha, bound) in [
        (2, "90.000000000000000000", "0.00000000000000000000"),
        (3, "86.032366860211647332", "0.08333333333333333333"),
        (4, "73.351670474578482110", "0.66666666666666666667"),
        (5, "51.839755836049910392", "2.32711873828114"),
        (6, "17.839777792245700102", "6.07500000000000000000"),
    ] {
        let method = bdf_method(k);
        assert_digits(&proved(&method, "alpha"), alpha);
        assert_digits(&proved(&method, "stiff_bound"), bound);
        assert_eq!(proved(&method, "l_stable"), k == 2);
        assert_eq!(proved(&method, "stiffly_stable"), true);
    }
    for key in ["zero_stable", "a0_stable", "stiffly_stable"] {
        assert_eq!(proved(&bdf_method(7), key), false);
    }
}

/// tan α = 329·√(7/5)/27 (Akrivis and Katsoprinakis, BIT 60, 2020).
#[test]
fn the_angle_of_bdf3_to_two_hundred_digits() {
    let radians = ((number("1.4").sqrt() * 329u32) / 27u32).atan();
    let degrees = radians * 45u32 / number("1").atan();
    let found = findings_with(&bdf_method(3), Options::default().digits(200), &["alpha"]);
    assert_digits(&found["alpha"]["value"], &degrees.to_string_radix(10, Some(195)));
}

#[test]
fn implicit_taylor_methods() {
    for order in 1..=10 {
        assert_eq!(proved(&implicit_taylor(order), "a_stable"), order <= 2, "order {order}");
    }
    for (order, alpha) in
        [(3, "88.2301520072"), (4, "83.9841089267"), (5, "79.1138645732"), (9, "62.0725892832"), (10, "58.8294141931")]
    {
        assert_digits(&proved(&implicit_taylor(order), "alpha"), alpha);
    }
    // Order 6 is stable on the axis, and fails by its poles alone.
    assert_eq!(proved(&implicit_taylor(6), "imaginary_interval"), "inf");
    assert!(find(&implicit_taylor(6), "a_stable")["witness"]["pole"].is_object());
}

#[test]
fn intervals_of_classical_methods() {
    assert_digits(&proved(&named("rk4"), "real_interval"), "2.78529356340528162353");
    assert_digits(&proved(&named("rk4"), "imaginary_interval"), "2.82842712474619009760");
    assert_eq!(proved(&named("rk4"), "stability_function"), "1 + z + z^2/2 + z^3/6 + z^4/24");
    // The real interval of an Adams method ends where w = −1, at ρ(−1)/σ(−1).
    let bashforth = multistep(&[0, 0, -12, 12], &[5, -16, 23, 0], &[]);
    assert_digits(&proved(&bashforth, "real_interval"), "0.54545454545454545455");
    assert_digits(&proved(&multistep(&[0, -12, 12], &[-1, 8, 5], &[]), "real_interval"), "6.00000000000000000000");
}

#[test]
fn methods_without_a_stable_sector() {
    let leapfrog = multistep(&[-1, 0, 1], &[0, 2, 0], &[]);
    let milne_simpson = multistep(&[-3, 0, 3], &[1, 4, 1], &[]);
    let theta = function(&["1", "500001/1000000"], &["1", "-499999/1000000"]);
    for (method, real, imaginary) in [
        (leapfrog, "0.00000000000000000000", "1.00000000000000000000"),
        (milne_simpson, "0.00000000000000000000", "1.73205080756887729353"),
        (theta, "1000000.00000000000000", "0.00000000000000000000"),
    ] {
        assert_eq!(proved(&method, "zero_stable"), true);
        assert_eq!(proved(&method, "a0_stable"), false);
        assert_eq!(proved(&method, "alpha"), Json::Null);
        assert_digits(&proved(&method, "real_interval"), real);
        assert_digits(&proved(&method, "imaginary_interval"), imaginary);
    }
}

/// Ehle's conjecture, proved by Wanner, Hairer and Nørsett (BIT 18, 1978).
#[test]
fn pade_approximants_to_degree_twenty() {
    for (m, n) in (0..=20).flat_map(|m| (0..=20).map(move |n| (m, n))) {
        let method = function(&pade_part(m, n, 1), &pade_part(n, m, -1));
        let found = findings_with(&method, Options::default(), &["a_stable", "l_stable"]);
        assert_eq!(found["a_stable"]["evidence"], "proved");
        assert_eq!(found["a_stable"]["value"], (m..=m + 2).contains(&n), "({m}, {n})");
        assert_eq!(found["l_stable"]["value"], (m + 1..=m + 2).contains(&n), "({m}, {n})");
    }
}

/// Hairer and Wanner, Solving ODEs II, V.3.
#[test]
fn enrights_second_derivative_methods() {
    let two = multistep(&[0, -48, 48], &[-1, 20, 29], &[0, 0, -6]);
    assert_eq!(proved(&two, "l_stable"), true);
    let three = multistep(&[0, 0, -1080, 1080], &[7, -54, 513, 614], &[0, 0, 0, -114]);
    assert_eq!(proved(&three, "a_stable"), false);
    assert_digits(&proved(&three, "alpha"), "87.88");
    assert_digits(&proved(&three, "stiff_bound"), "0.103");
}

#[test]
fn widlunds_angles_pass_eighty_nine_degrees() {
    assert_digits(&proved(&named("widlund3"), "alpha"), "89.5014");
    assert_digits(&proved(&named("widlund4"), "alpha"), "89.1632");
}

#[test]
fn the_embedded_method_has_its_own_stability() {
    // The trapezoidal rule's stages, with the weights of a method that is unbounded at infinity.
    let pair = "family = 'runge-kutta'\nA = [[], ['1/2', '1/2']]\nb = ['1/2', '1/2']\nb_hat = [1, 0]";
    let pair = Method::parse(pair).unwrap();
    assert_eq!(proved(&pair, "a_stable"), true);
    assert_eq!(proved(&pair, "embedded_stability_function"), "1 + z");
    assert_eq!(proved(&pair, "embedded_l_stable"), false);
    assert_eq!(proved(&pair, "embedded_r_infinity"), "inf");
    assert_digits(&proved(&pair, "embedded_real_interval"), "2.00000000000000000000");
}
