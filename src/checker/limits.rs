//! Limits on a certificate's size, and a meter on the arithmetic that it may demand.

use std::cell::Cell;
use std::panic::{UnwindSafe, catch_unwind, resume_unwind};

use num_bigint::BigInt;

use super::fault::{Fault, FaultKind, Result};

pub struct Limit(&'static str, pub u64);

pub const BYTES: Limit = Limit("the size of a certificate in bytes", 16 << 20);
pub const VALUES: Limit = Limit("values in a certificate", 1_000_000);
pub const NESTING: Limit = Limit("nested brackets", 16);
pub const STATEMENTS: Limit = Limit("statements", 100);
pub const STAGES: Limit = Limit("stages or steps", 500);
pub const ORDER: Limit = Limit("order", 500);
pub const DEGREE: Limit = Limit("the degree of a polynomial", 2000);
pub const ALGEBRAIC_DEGREE: Limit = Limit("algebraic degree", 128);
pub const DIGITS: Limit = Limit("the digits or the exponent of a number", 200_000);
pub const ANGLE_DIGITS: Limit = Limit("the digits of an angle or a direction", 1000);
pub const STORED_BITS: Limit = Limit("the bits in a table of numbers", 1 << 32);
const WORDS: Limit = Limit("the 64-bit words of an intermediate number", 1 << 17);
const WORK: Limit = Limit("arithmetic in word operations", 200_000_000_000);

impl Limit {
    pub fn check(&self, value: impl TryInto<u64>) -> Result<()> {
        match value.try_into() {
            Ok(value) if value <= self.1 => Ok(()),
            _ => Err(Fault::new(FaultKind::Limit, format!("past the limit on {} ({})", self.0, self.1))),
        }
    }

    /// For use inside arithmetic, which has no `Result`: unwinds to [`metered`].
    pub fn enforce(&self, value: u64) {
        if let Err(fault) = self.check(value) {
            resume_unwind(Box::new(fault));
        }
    }
}

thread_local!(static SPENT: Cell<u64> = const { Cell::new(0) });

/// Runs a check with a fresh allowance. The count is the same on every machine.
pub fn metered<T>(check: impl FnOnce() -> Result<T> + UnwindSafe) -> Result<T> {
    SPENT.set(0);
    catch_unwind(check).unwrap_or_else(|payload| match payload.downcast::<Fault>() {
        Ok(fault) => Err(*fault),
        Err(other) => resume_unwind(other),
    })
}

pub fn spend(operations: u64) {
    SPENT.set(SPENT.get().saturating_add(operations));
    WORK.enforce(SPENT.get());
}

pub fn words(x: &BigInt) -> u64 {
    x.bits() / 64 + 1
}

/// a·b, charged at about the cost of Toom–Cook multiplication.
pub fn product(a: &BigInt, b: &BigInt) -> BigInt {
    let (short, long) = (words(a).min(words(b)), words(a).max(words(b)));
    WORDS.enforce(short + long);
    spend(100 + long * short.min(8 * short.isqrt()));
    a * b
}

/// a/b rounded towards zero, charged at the cost of long division.
pub fn quotient(a: &BigInt, b: &BigInt) -> BigInt {
    spend(100 + words(b) * (1 + words(a).saturating_sub(words(b))));
    a / b
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runaway_arithmetic_ends_in_a_fault_and_the_next_check_starts_afresh() {
        let spending = |operations| {
            metered(move || {
                spend(operations);
                Ok(())
            })
        };
        assert_eq!(spending(WORK.1 + 1).unwrap_err().kind(), FaultKind::Limit);
        assert_eq!(spending(WORK.1), Ok(()));
        let huge = BigInt::from(1) << (64 * WORDS.1);
        assert_eq!(metered(|| Ok(product(&huge, &huge))).unwrap_err().kind(), FaultKind::Limit);
    }
}
