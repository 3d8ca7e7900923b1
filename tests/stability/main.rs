//! Linear stability, held against the literature, against planted answers and against direct evaluation.

mod borderline;
mod published;
mod random;
#[cfg(feature = "cli")]
mod range;
mod rounded;

use odeproof::scalar::{Float, Integer, Rational};
use odeproof::{Method, Options};
use serde_json::Value as Json;

fn list<T: ToString>(items: &[T]) -> String {
    format!("{:?}", items.iter().map(T::to_string).collect::<Vec<_>>())
}

fn function<T: ToString>(p: &[T], q: &[T]) -> Method {
    let text = format!("family = 'stability-function'\nnumerator = {}\ndenominator = {}", list(p), list(q));
    Method::parse(&text).unwrap()
}

fn multistep<T: ToString>(alpha: &[T], beta: &[T], gamma: &[T]) -> Method {
    let gamma = if gamma.is_empty() { String::new() } else { format!("gamma = {}", list(gamma)) };
    Method::parse(&format!("family = 'multistep'\nalpha = {}\nbeta = {}\n{gamma}", list(alpha), list(beta))).unwrap()
}

fn named(name: &str) -> Method {
    Method::named(name).unwrap()
}

/// The findings under these keys, as JSON.
fn findings_with(method: &Method, options: Options, keys: &[&str]) -> Json {
    let verdict = method.check_with(&options.only(keys.iter().copied())).unwrap();
    let json: Json = serde_json::from_str(&verdict.to_json()).unwrap();
    json.pointer("/methods/0/findings").unwrap_or(&json["findings"]).clone()
}

fn find(method: &Method, key: &str) -> Json {
    findings_with(method, Options::default(), &[key])[key].clone()
}

/// The value of a finding that has to be proved.
#[track_caller]
fn proved(method: &Method, key: &str) -> Json {
    let finding = find(method, key);
    assert_eq!(finding["evidence"], "proved", "{key}: {finding}");
    finding["value"].clone()
}

fn number(text: &str) -> Float {
    Float::with_val(1024, Float::parse(text).unwrap())
}

/// The value rounds to the text, to every digit of it.
#[track_caller]
fn assert_digits(value: &Json, text: &str) {
    let places = text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let error = (number(value.as_str().unwrap_or("nan")) - number(text)).abs();
    assert!(error <= number(&format!("0.5e-{places}")), "found {value}, expected {text}");
}

fn factorial(n: u32) -> Integer {
    Integer::factorial(n).into()
}

/// The numerator of degree m of a Padé approximant to exp(sign·z) whose other degree is n.
fn pade_part(m: u32, n: u32, sign: i32) -> Vec<Rational> {
    let term =
        |j| (factorial(m + n - j) * factorial(m) * sign.pow(j), factorial(m + n) * factorial(j) * factorial(m - j));
    (0..=m).map(|j| term(j).into()).collect()
}

fn product(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    let mut result = vec![Rational::new(); a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        result[i..].iter_mut().zip(b).for_each(|(sum, y)| *sum += Rational::from(x * y));
    }
    result
}

/// Σ (1/j)∇ʲy = hf, as α and β.
fn bdf(k: usize) -> [Vec<Rational>; 2] {
    let (mut alpha, mut beta) = (vec![Rational::new(); k + 1], vec![Rational::new(); k + 1]);
    let mut difference = vec![Rational::from(1)];
    for j in 1..=k {
        difference = product(&difference, &[(-1).into(), 1.into()]);
        alpha[k - j..].iter_mut().zip(&difference).for_each(|(a, d)| *a += d.clone() / j);
    }
    beta[k] += 1;
    [alpha, beta]
}
