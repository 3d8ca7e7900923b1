//! What the rigorous arithmetic assumes of MPFR and rug.

use std::cmp::Ordering;

use rug::float::{Round, exp_max, exp_min};
use rug::{Float, Integer, Rational};

#[test]
fn directed_rounding_brackets_the_value_and_says_so() {
    let third = Rational::from((1, 3));
    let [(low, below), (high, above)] = [Round::Down, Round::Up].map(|round| Float::with_val_round(32, &third, round));
    assert!(low < third && third < high && (below, above) == (Ordering::Less, Ordering::Greater));
    assert_eq!(Float::with_val_round(32, Rational::from((3, 8)), Round::Nearest).1, Ordering::Equal);
    // A product of wide operands is rounded once, in the direction asked.
    let wide = Float::with_val(200, 1) + (Float::with_val(200, 1) >> 150u32);
    assert!(Float::with_val_round(32, &wide * &wide, Round::Up).0 > 1);
}

#[test]
fn each_thread_has_the_same_exponent_range() {
    let range = || (exp_min(), exp_max());
    assert_eq!(range(), (1 - (1 << 30), (1 << 30) - 1));
    assert_eq!(std::thread::spawn(range).join().unwrap(), range());
}

#[test]
fn underflow_is_reported_and_rounds_up_to_a_positive_number() {
    let tiny = Float::with_val(32, 1) >> (1u32 << 29) >> 100u32;
    assert_eq!(Float::with_val_round(32, &tiny * &tiny, Round::Nearest), (Float::new(32), Ordering::Less));
    assert!(Float::with_val_round(32, &tiny * &tiny, Round::Up).0 > 0);
}

#[test]
fn integers_truncate_to_f64_and_shift_towards_minus_infinity() {
    let (significand, exponent) = ((Integer::from(1) << 100u32) - 1u32).to_f64_exp();
    assert_eq!((significand, exponent), (1.0 - f64::EPSILON / 2.0, 100));
    assert_eq!(Integer::from(-5) >> 1u32, -3);
}

#[test]
fn bare_toml_numbers_are_read_from_their_text() {
    // In f64 this weight is 1.
    let method = odeproof::Method::parse("family = \"runge-kutta\"\nA = [[]]\nb = [1.00000000000000000001]").unwrap();
    let verdict = method.check_with(&odeproof::Options::default().exact(true).only(["order"])).unwrap();
    assert_eq!(verdict.finding("order").unwrap().as_integer(), Some(0));
}
