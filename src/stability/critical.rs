//! The values of a parameter g at which A- or L-stability can change.

use super::Phi;
use super::ray::{around_circle, crossings, e_polynomial};
use crate::algebra::{Complex, Poly, RealRoot, in_order};
use crate::exact::Algebraic;
use crate::scalar::Scalar;

/// A polynomial in the parameter.
pub(super) type InParameter = Poly<Algebraic>;

/// Between the roots of these, the real roots of p in x keep their number and order, and none
/// passes through 0 or ∞. So the signs of p on x > 0 keep their pattern.
fn sign_changes(p: &Poly<InParameter>) -> Vec<InParameter> {
    let Some(zeros) = p.valuation() else { return Vec::new() };
    let (content, rest) = p.shifted_down(zeros).split_content();
    vec![content, rest.coefficient(0), rest.collisions()]
}

/// While E keeps its signs and nothing more cancels, a pole that reached the imaginary axis would
/// make E negative there, and none comes in from infinity while the degrees stay.
pub(super) fn of_one_step(phi: &Phi<InParameter>) -> Vec<InParameter> {
    let [p, q] = [0, 1].map(|j| phi.coefficient(j));
    let common = p.last_subresultant(&q);
    let leading = [&p, &q, &common].map(Poly::leading).into_iter().flatten().cloned();
    leading.chain(sign_changes(&e_polynomial(phi))).collect()
}

/// No root w crosses the circle in the left half-plane if, for |w| = 1, the roots z of
/// Φ = a + bz + cz² have Re z ≥ 0. That is decided by the signs of the minors of Hermite's matrix,
/// whose entries are Re(a·b̄), Im(a·c̄) and Re(b·c̄). The roots w at z = −1 and z = 0 settle the rest.
pub(super) fn of_multistep(phi: &Phi<InParameter>) -> Vec<InParameter> {
    let real = |p: &dyn Fn(&Poly<InParameter>) -> InParameter| -> Vec<_> {
        phi.coefficients().iter().map(|c| Complex::real(p(c))).collect()
    };
    let [a, b, c] = [0, 1, 2].map(|m| around_circle(&real(&|c| c.coefficient(m)), &()));
    let (ab, bc, ac) = (b.conjugate() * &a, c.conjugate() * &b, c.conjugate() * &a);
    let determinant = ab.re.clone() * &bc.re - ac.im.power(2);
    let mut critical: Vec<_> = [ab.re, bc.re, ac.re, determinant].iter().flat_map(sign_changes).collect();
    critical.extend([0, -1].map(|z| crossings(&real(&|c| c.eval(&Poly::from_int(z, &()))))));
    // The roots at infinity, and factors in z that cancel.
    critical.extend(phi.coefficients().iter().flat_map(Poly::leading).cloned());
    critical
}

/// The distinct real roots of all the polynomials, in increasing order and disjoint intervals.
/// Each root keeps a small factor as its polynomial, since exact tests work modulo that.
pub(super) fn merged_roots(mut polys: Vec<InParameter>) -> Vec<RealRoot<Algebraic>> {
    polys.retain(|p| p.degree() > Some(0));
    polys.sort_by_key(Poly::degree);
    let mut factors: Vec<InParameter> = Vec::new();
    for mut p in polys {
        for known in &factors {
            while let Some(common) = Some(p.gcd(known)).filter(|common| common.degree() > Some(0)) {
                p = p.quotient(&common);
            }
        }
        factors.push(p.squarefree());
    }
    in_order(factors.iter().flat_map(Poly::real_roots).collect())
}
