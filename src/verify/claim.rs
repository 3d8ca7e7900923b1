//! Claims, and how each kind is held against a finding.

use serde_json::{Value as Json, json};

use super::keys::{self, Key, Kind};
use super::{Analysis, Evidence, Finding, Value};
use crate::error::{Error, Result, excerpt};
use crate::expr::{Constants, Domain, Expr, Node, Source};
use crate::scalar::decimal::{bits_for, power_of_ten};
use crate::scalar::{Ball, Rational, Scalar};

/// A measured rate matches a claim within this distance.
const RATE_TOLERANCE: f64 = 0.1;

/// What became of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The finding bears it out.
    Confirmed,
    /// The finding contradicts it.
    Refuted,
    /// The finding does not settle it.
    Undecided,
}

impl Outcome {
    /// The word used in all output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::Refuted => "refuted",
            Self::Undecided => "undecided",
        }
    }
}

/// A claim with its outcome.
#[derive(Clone, Debug)]
pub struct Claim {
    pub(crate) key: &'static str,
    /// The claimed value as it was written.
    pub(crate) text: String,
    claimed: Json,
    pub(crate) outcome: Outcome,
}

impl Claim {
    /// The key of the finding.
    pub fn key(&self) -> &str {
        self.key
    }

    /// What became of it.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    pub(crate) fn to_json(&self) -> Json {
        json!({"key": self.key, "claimed": self.claimed, "outcome": self.outcome.name()})
    }
}

enum Expected {
    Bool(bool),
    Order(usize),
    Orders(Vec<usize>),
    Rate(f64),
    /// A value, and the unit of its last digit if it is a plain number other than zero.
    Real(Ball, Option<Rational>),
    Infinite,
    Nothing,
    Text,
}

/// A claim that has been read but not yet judged.
pub struct Expectation<'a> {
    pub key: &'static Key,
    source: &'a Source,
    expected: Expected,
}

impl<'a> Expectation<'a> {
    pub fn new(key: &str, source: &'a Source) -> Result<Self> {
        let place = |error: Error| error.at_line(source.line).at_entry(format!("claims.{}", excerpt(key)));
        let key = keys::named(key).map_err(place)?;
        let text = source.text.trim().to_lowercase();
        let wanted = |what: &str| place(Error::input(format!("expected {what}, found `{}`", excerpt(&source.text))));
        let expected = match (key.kind, text.as_str()) {
            (Kind::Bool, "true" | "yes") => Expected::Bool(true),
            (Kind::Bool, "false" | "no") => Expected::Bool(false),
            (Kind::Bool, _) => return Err(wanted("true or false")),
            (Kind::Order | Kind::Real, "inf" | "∞") => Expected::Infinite,
            (Kind::Order, _) => Expected::Order(text.parse().map_err(|_| wanted("a whole number"))?),
            (Kind::Orders, _) => {
                let orders = text.split(',').map(|order| order.trim().parse().ok()).collect::<Option<_>>();
                Expected::Orders(orders.ok_or_else(|| wanted("whole numbers between commas"))?)
            }
            (Kind::Rate, _) => {
                Expected::Rate(text.parse().ok().filter(|x: &f64| x.is_finite()).ok_or_else(|| wanted("a number"))?)
            }
            (Kind::Real, "none" | "null") => Expected::Nothing,
            (Kind::Real, _) => real(&source.parse().map_err(place)?).map_err(place)?,
            (Kind::Text, _) => Expected::Text,
        };
        Ok(Self { key, source, expected })
    }

    /// The digits that the finding needs if it is to settle this claim.
    pub fn digits(&self) -> usize {
        if matches!(self.expected, Expected::Real(_, Some(_))) { self.source.text.len() } else { 0 }
    }

    pub fn judge(&self, analysis: &Analysis, warnings: &mut Vec<String>) -> Result<Claim> {
        let Some(finding) = analysis.finding(self.key.name) else {
            let error = Error::input(format!("this {} method has no such finding", analysis.method.family()));
            return Err(error.at_line(self.source.line).at_entry(format!("claims.{}", self.key.name)));
        };
        let outcome = match self.holds(&finding, warnings) {
            Some(true) => Outcome::Confirmed,
            Some(false) => Outcome::Refuted,
            None => Outcome::Undecided,
        };
        let claimed = match &self.expected {
            Expected::Bool(flag) => json!(flag),
            Expected::Order(order) => json!(order),
            Expected::Orders(orders) => json!(orders),
            Expected::Rate(rate) => json!(rate),
            Expected::Nothing => Json::Null,
            Expected::Real(..) | Expected::Infinite | Expected::Text => json!(self.source.text),
        };
        Ok(Claim { key: self.key.name, text: self.source.text.clone(), claimed, outcome })
    }

    fn holds(&self, finding: &Finding, warnings: &mut Vec<String>) -> Option<bool> {
        if finding.evidence == Evidence::Undecided {
            return None;
        }
        let (label, found) = (self.key.label, finding.value_text(12));
        Some(match (&self.expected, &finding.value) {
            (Expected::Bool(claimed), Value::Bool(found)) => claimed == found,
            (Expected::Order(claimed), Value::Integer(order)) if order < claimed && finding.open_ended => return None,
            (Expected::Order(claimed), Value::Integer(order)) if order <= claimed => order == claimed,
            (Expected::Order(claimed), Value::Integer(_) | Value::Infinite) => {
                warnings.push(format!("the {label} is {found}, higher than the claimed {claimed}"));
                true
            }
            (Expected::Orders(claimed), Value::Integers(orders)) => {
                [1, orders.len()].contains(&claimed.len())
                    && orders.iter().zip(claimed.iter().cycle()).all(|(order, least)| order >= least)
            }
            (Expected::Rate(claimed), Value::Measured(rate)) => *rate >= claimed - RATE_TOLERANCE,
            (Expected::Real(claimed, unit), Value::Real(ball)) => {
                let matches = matches_digits(claimed, unit.as_ref(), ball, finding.digits)?;
                if matches && unit.as_ref().is_some_and(|unit| *unit >= 1) && found != self.source.text.trim() {
                    warnings.push(format!("the {label} is {found}, which is {} only when rounded", self.source.text));
                }
                matches
            }
            (Expected::Text, Value::Text(text)) if text.split_whitespace().eq(self.source.text.split_whitespace()) => {
                true
            }
            // Another spelling may mean the same.
            (Expected::Text, _) => return None,
            (Expected::Infinite, Value::Infinite) | (Expected::Nothing, Value::None) => true,
            _ => false,
        })
    }
}

fn real(expr: &Expr) -> Result<Expected> {
    let unsigned = if let Node::Negative(operand) = &expr.node { operand } else { expr };
    let (digits, unit) = match &unsigned.node {
        Node::Number(literal) if literal.value != 0 => (literal.digits, Some(power_of_ten(literal.last_place))),
        _ => (0, None),
    };
    let bits = bits_for(digits as usize) + 512;
    let value = Constants::new(bits).eval(expr)?.enclose(bits);
    if value.accurate_bits() < 128 {
        return Err(Error::input("the claimed value cancels too much to be evaluated"));
    }
    Ok(Expected::Real(value, unit))
}

/// A number matches if the value rounds to it, or, with decimals, is cut off to it. An expression
/// matches if it lies in the value's enclosure. An approximate value counts to its digits only.
fn matches_digits(claimed: &Ball, unit: Option<&Rational>, value: &Ball, digits: Option<u32>) -> Option<bool> {
    let bits = claimed.context();
    let slack = digits.map_or(Rational::new(), |digits| power_of_ten(2 - digits.max(4) as i32));
    let slack = claimed.clone().abs() * Ball::from_rational(&slack, &bits);
    // Positive where the value is further from zero than the claim.
    let excess = if *claimed.mid() < 0 { claimed.clone() - value } else { -claimed.clone() + value };
    let Some(unit) = unit else { return Some(excess.widened(&slack.upper()).sign().is_none_or(|sign| sign.is_eq())) };
    let half = Ball::from_rational(&(unit.clone() / 2u32), &bits);
    // Cutting off gives this claim for values below the next one, so that one is kept out.
    let almost = Ball::from_rational(&(unit.clone() - (unit.clone() >> 64u32)), &bits);
    let above = if *unit < 1 { almost } else { half.clone() };
    let (low, high) = ((excess.clone() + half + &slack).sign(), (above + slack - excess).sign());
    if [low, high].iter().flatten().any(|sign| sign.is_lt()) { Some(false) } else { low.and(high).map(|_| true) }
}
