//! A corrected value, written the way the file writes its numbers.

use super::slips::{numbers, originals, replaced};
use super::unknowns::System;
use crate::error::{Error, Result};
use crate::expr::{Constants, Domain, Expr, Literal, Operator};
use crate::method::Draft;
use crate::repair::fraction::simplest_near;
use crate::scalar::decimal::{decimal, digits_below, trimmed};
use crate::scalar::{Elementary, Float, Real};

/// The most digits of a decimal that stands for an irrational value in an exact file.
const STAND_IN_DIGITS: u32 = 40;

#[derive(Clone)]
pub struct Spelling {
    pub text: String,
    pub slip: Option<&'static str>,
    /// How hard it is to believe that this was meant: 0 for a single slip of the pen.
    pub doubt: u32,
}

pub struct Speller<'a> {
    draft: &'a Draft,
    system: &'a System,
    constants: Constants,
    printed_digits: Option<u32>,
}

impl<'a> Speller<'a> {
    pub fn new(draft: &'a Draft, system: &'a System, printed_digits: Option<u32>) -> Self {
        Self { draft, system, constants: system.constants.clone(), printed_digits }
    }

    /// Ways to write value ± error in place of an unknown: the likeliest, then the closest.
    pub fn spell(&mut self, index: usize, value: &Float, error: &Float) -> [Spelling; 2] {
        let unknown = &self.system.unknowns[index];
        let found = unknown.place.text(self.draft);
        let closest = self.afresh(found, value, error);
        let near = |x: &Float| (x.clone() - value).abs() <= *error;
        if near(&Float::new(32)) {
            return [Spelling { text: "0".into(), slip: Some("stray entry"), doubt: 1 }, closest];
        }
        let twin = self.system.unknowns.iter().find(|other| other.place != unknown.place && near(&other.value));
        let twin = twin.map(|twin| Spelling { text: twin.place.text(self.draft).into(), slip: None, doubt: 1 });
        let likeliest = if unknown.value.is_zero() && numbers(found).len() == 1 {
            let spelling = twin.unwrap_or_else(|| closest.clone());
            let is_echo = self.system.echoes(index, &(value.clone(), error.clone()));
            Some(Spelling {
                slip: Some("missing entry"),
                doubt: if is_echo { 0 } else { spelling.doubt + 1 },
                ..spelling
            })
        } else {
            let power = (value.clone() / &unknown.value).abs().log10().to_i32_saturating().unwrap_or(0);
            let slip = self.nearest(originals(found, power), value, error);
            let slip = slip.map(|(text, slip)| Spelling { text, slip: Some(slip), doubt: 0 });
            slip.or(twin).or_else(|| self.one_number(found, value, error))
        };
        [likeliest.unwrap_or_else(|| closest.clone()), closest]
    }

    /// The first of the texts that lie within the error and are about as near as any.
    fn nearest<T>(&mut self, texts: Vec<(String, T)>, value: &Float, error: &Float) -> Option<(String, T)> {
        let measured = texts.into_iter().filter_map(|text| Some(((self.value(&text.0)? - value).abs(), text)));
        let within: Vec<_> = measured.filter(|(distance, _)| distance <= error).collect();
        let least = within.iter().map(|(distance, _)| distance.clone()).min_by(Float::total_cmp)?;
        let near_enough = least.max(&(error.clone() / 30));
        within.into_iter().find(|(distance, _)| *distance <= near_enough).map(|(_, text)| text)
    }

    /// The expression with one of its numbers solved for, to as many places as it had.
    fn one_number(&mut self, found: &str, value: &Float, error: &Float) -> Option<Spelling> {
        let numbers: Vec<_> = numbers(found).into_iter().filter(|(_, is_exponent)| !is_exponent).collect();
        let (mut texts, is_compound) = (Vec::new(), numbers.len() > 1);
        for (range, _) in numbers.into_iter().take(12) {
            let samples = ["1", "2", "3"].map(|x| self.value(&replaced(found, range.clone(), x)).map(|y| y - value));
            let [Some(p), Some(q), Some(r)] = samples else { continue };
            // The zero of the Möbius function with the values p, q, r at 1, 2, 3.
            let (u, v) = (p.clone() * (q.clone() - &r), r * (q - p));
            let solved = (u.clone() * 3u32 + &v) / (u + v);
            let (whole, fraction) = found[range.clone()].split_once('.').unwrap_or((&found[range.clone()], ""));
            let is_whole = fraction.bytes().all(|digit| digit == b'0');
            let places = if is_whole { 0 } else { fraction.len() };
            let scaled = solved * Float::with_val(self.system.bits, places).exp10();
            // A whole number that had to be rounded was not the one that was meant.
            let Some(digits) = scaled.to_integer().filter(|digits| !is_whole || (scaled.clone() - digits).abs() < 1e-3)
            else {
                continue;
            };
            let digits = format!("{:0>width$}", digits.to_string(), width = places + usize::from(!whole.is_empty()));
            let (new_whole, new_fraction) = digits.split_at(digits.len() - places);
            let point = if is_whole { found[range.clone()][whole.len()..].into() } else { format!(".{new_fraction}") };
            if !digits.contains('-') && new_whole.len() <= whole.len() + 1 {
                texts.push((replaced(found, range, &format!("{new_whole}{point}")), places));
            }
        }
        let (text, places) = self.nearest(texts, value, error)?;
        Some(Spelling {
            text,
            slip: is_compound.then_some("wrong number in it"),
            doubt: if places < 6 { 1 } else { 2 },
        })
    }

    /// A fraction where the file has one or the value clearly is one, and otherwise a decimal.
    fn afresh(&self, found: &str, value: &Float, error: &Float) -> Spelling {
        let known = digits_below(&(error.clone() / value / 1000u32)).unwrap_or(u32::MAX).max(2);
        let digits = known.min(self.printed_digits.unwrap_or(STAND_IN_DIGITS));
        let text = trimmed(&decimal(value, digits as usize));
        let is_short = text.len() + 4 < digits as usize;
        let fraction = match simplest_near(value, error) {
            _ if found.contains('.') && !found.contains('/') && (is_short || self.printed_digits.is_some()) => None,
            Some((fraction, chance)) if chance < 1e-4 => Some(fraction),
            _ if found.contains('/') && *error > 1e-40 => simplest_near(value, &(error.clone() / 100)).map(|x| x.0),
            _ => None,
        };
        let text = fraction.map_or(text, |fraction| fraction.to_string());
        let is_simple = text.len() <= 7 || is_short && text.len() <= found.len();
        Spelling { text, slip: None, doubt: if is_simple { 1 } else { 2 } }
    }

    fn value(&mut self, text: &str) -> Option<Float> {
        self.eval(&Expr::parse(text).ok()?).ok().filter(Real::is_finite)
    }
}

/// Floating point, since exact arithmetic would build a new field for each trial of a radicand.
impl Domain for Speller<'_> {
    type Value = Float;

    fn number(&mut self, literal: &Literal) -> Result<Float> {
        Ok(Float::with_val(self.system.bits, &literal.value))
    }

    fn name(&mut self, name: &str) -> Result<Float> {
        Ok(Float::with_val(self.system.bits, self.constants.name(name)?.enclose(self.system.bits).mid()))
    }

    fn negative(&mut self, x: Float) -> Result<Float> {
        Ok(-x)
    }

    fn binary(&mut self, operator: Operator, x: Float, y: Float) -> Result<Float> {
        operator.apply(x, &y)
    }

    fn power(&mut self, base: Float, exponent: &Expr) -> Result<Float> {
        let power = base.powf(&self.eval(exponent)?);
        if power.log2_abs() < 1e4 { Ok(power) } else { Err(Error::input("out of range")) }
    }

    fn call(&mut self, function: &str, arguments: &[Expr]) -> Result<Float> {
        match (Elementary::named(function), arguments) {
            (Some(function), [argument]) => Ok(self.eval(argument)?.apply(function)),
            _ => {
                let value = self.constants.clone().call(function, arguments)?;
                Ok(Float::with_val(self.system.bits, value.enclose(self.system.bits).mid()))
            }
        }
    }
}
