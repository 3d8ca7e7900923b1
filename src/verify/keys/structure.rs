//! Findings on stage order, nonlinear stability and structure.

use std::rc::Rc;

use serde_json::json;

use super::{Key, Kind};
use crate::algebra::{Matrix, Poly};
use crate::exact::Algebraic;
use crate::method::{Body, Characteristic, Family, Quadrature, Scheme, StabilityFunction, Tableau, Weights};
use crate::order::{Tolerance, tree_orders};
use crate::scalar::decimal::digits_below;
use crate::scalar::{Ball, Exact, Rational, Scalar, dot, sum};
use crate::structure::{self, StageForms, is_positive_semidefinite, phase};
use crate::verify::{Analysis, Finding, Value};

pub const KEYS: &[Key] = &[
    Key::main("stage_order", "stage order", Kind::Order, stage_order),
    Key { shown: is_implicit, ..Key::further("stiffly_accurate", "stiffly accurate", Kind::Bool, stiffly_accurate) },
    Key::further("weak_stage_order", "weak stage order", Kind::Order, weak_stage_order),
    Key::main("dense_order", "dense output order", Kind::Order, dense_order),
    Key::further("algebraically_stable", "algebraically stable", Kind::Bool, algebraically_stable),
    Key::further("symplectic", "symplectic", Kind::Bool, symplectic),
    Key::further("symmetric", "symmetric", Kind::Bool, symmetric),
    Key::further("ssp_coefficient", "SSP coefficient", Kind::Real, ssp_coefficient),
    Key::further("dispersion_order", "dispersion order", Kind::Order, dispersion_order),
    Key::further("dissipation_order", "dissipation order", Kind::Order, dissipation_order),
];

fn scheme<'a>(analysis: &Analysis<'a>) -> Option<&'a Scheme<Algebraic>> {
    Some(analysis.method.tables()?.scheme())
}

fn quadrature<'a>(analysis: &Analysis<'a>) -> Option<&'a Quadrature> {
    if let Body::Quadrature(method) = analysis.method.body() { Some(method) } else { None }
}

/// The method as one tableau; for an additive method, the implicit one.
fn tableau(analysis: &Analysis) -> Option<Tableau<Algebraic>> {
    match scheme(analysis)? {
        Scheme::RungeKutta(tableau) => Some(tableau.clone()),
        Scheme::Additive(pair) => Some(pair.implicit.clone()),
        Scheme::Block(block) if !block.has_second_derivatives() => block.tableau(),
        _ => None,
    }
}

fn reduced(analysis: &Analysis) -> Rc<Option<Tableau<Algebraic>>> {
    analysis.cached("reduced", || tableau(analysis).map(|tableau| structure::reduced(&tableau)))
}

fn forms(analysis: &Analysis) -> Rc<Option<StageForms>> {
    analysis.cached("stage forms", || {
        quadrature(analysis)
            .map(StageForms::of_quadrature)
            .or_else(|| reduced(analysis).as_ref().as_ref().map(StageForms::of_tableau))
    })
}

fn is_implicit(analysis: &Analysis) -> bool {
    !matches!(scheme(analysis), Some(Scheme::RungeKutta(tableau)) if tableau.is_explicit())
}

/// Properties of the whole step, which one table of an additive pair does not decide.
fn single_table(analysis: &Analysis) -> Option<()> {
    (analysis.method.draft().family != Family::Additive).then_some(())
}

/// Yes if all the values vanish; `why_not` describes the first that does not.
fn all_vanish(analysis: &Analysis, values: &[Algebraic], why_not: impl Fn(usize) -> String) -> Finding {
    match analysis.vanish(values.iter().cloned()) {
        Ok(digits) => Finding::holding_to(Value::Bool(true), digits),
        Err(i) => {
            Finding::proved(Value::Bool(false)).with_witness(why_not(i), json!({"difference": values[i].text(20)}))
        }
    }
}

/// The order before the first of the numbered conditions that fails; infinite if none does.
fn order_of(analysis: &Analysis, name: &str, conditions: impl Iterator<Item = (usize, Vec<Algebraic>)>) -> Finding {
    let mut digits = None;
    for (n, values) in conditions {
        match analysis.vanish(values.iter().cloned()) {
            Ok(held) => digits = digits.into_iter().chain(held).min(),
            Err(i) => {
                let defect = values[i].text(6);
                let finding = Finding::holding_to(Value::Integer(n.saturating_sub(1)), digits);
                return finding
                    .with_witness(format!("{name} {n} fails by {defect}"), json!({"order": n, "difference": defect}));
            }
        }
    }
    Finding::holding_to(Value::Infinite, digits)
}

/// The largest q with B(q) and C(q). B fails by 2s + 1.
fn stage_order(analysis: &Analysis) -> Option<Finding> {
    let forms = forms(analysis);
    let forms = forms.as_ref().as_ref()?;
    let conditions = forms.defects().map(|(quadrature, stages)| [vec![quadrature], stages].concat());
    Some(order_of(analysis, "stage order", (1..=2 * forms.stages() + 1).zip(conditions)))
}

/// The largest q with bᵀAʲτₖ = 0 for all j and k ≤ q (Ketcheson, Seibold, Shirokoff and Zhou 2020).
/// In k this is a sum of s exponentials with linear factors, so 2s + 2 zeros make it zero for all k.
fn weak_stage_order(analysis: &Analysis) -> Option<Finding> {
    let forms = forms(analysis);
    let forms = forms.as_ref().as_ref()?;
    let space = forms.weight_space();
    let conditions = forms.defects().map(|(_, stages)| space.iter().map(|w| dot(w, &stages, &())).collect());
    Some(order_of(analysis, "weak stage order", (1..=2 * forms.stages() + 2).zip(conditions)))
}

fn stiffly_accurate(analysis: &Analysis) -> Option<Finding> {
    if let Some(method) = quadrature(analysis) {
        // The last row is the value at the last node, and only c = 1 gives the weights' sum.
        let one = Rational::from(1);
        let last_row = |u: &Poly<Rational>| method.apply(u).eval(&one) == Quadrature::weigh(u);
        let holds = method.nodes().eval(&one) == 0 && method.node_powers(method.stages() - 1).iter().all(last_row);
        return Some(Finding::proved(Value::Bool(holds)));
    }
    let (tableau, last_node) = match scheme(analysis)? {
        Scheme::Rosenbrock(method) => (method.linearised(), Some(sum(method.alpha.row(method.b.len() - 1), &()))),
        _ => (tableau(analysis)?, None),
    };
    let s = tableau.stages();
    let differences =
        |i: usize| tableau.a.row(i).iter().zip(&tableau.b).map(|(a, b)| a.clone() - b).collect::<Vec<_>>();
    let values = [differences(s - 1), last_node.into_iter().map(|node| node - Algebraic::one(&())).collect()].concat();
    let why_not = |j: usize| {
        if j < s { format!("the last row differs from b in column {}", j + 1) } else { "the last node is not 1".into() }
    };
    let finding = all_vanish(analysis, &values, why_not);
    Some(match (0..s - 1).find(|&i| finding.as_bool() == Some(false) && analysis.vanish(differences(i)).is_ok()) {
        Some(i) => finding.with_note(format!("b is row {}, not the last", i + 1)),
        None => finding,
    })
}

/// At θ the output is a step of size θh of the method (A/θ, b(θ)/θ). Its conditions are polynomials
/// in θ, and the order is at most the degree d, so d + 2 values of θ decide them.
fn dense_order(analysis: &Analysis) -> Option<Finding> {
    let tables = analysis.method.tables()?;
    let keys = ["dense", "explicit.dense", "implicit.dense"];
    let points = keys.iter().filter_map(|key| tables.dense(key)).flatten().map(|p| p.coefficients().len()).max()? + 1;
    let at = |tableau: &Tableau<Algebraic>, key: &str, theta: &Algebraic| {
        let scale = theta.inverse()?;
        let b = tables.dense(key)?.iter().map(|p| p.eval(theta) * &scale).collect();
        Some(Tableau {
            a: tableau.a.scaled(&scale),
            b,
            c: tableau.c.iter().map(|c| c.clone() * &scale).collect(),
            b_hat: None,
        })
    };
    let tolerance = match analysis.tolerance() {
        Tolerance::Rounding(Some(_)) => Tolerance::Given(analysis.negligible().to_f64() * 10.0),
        tolerance => tolerance,
    };
    let mut orders = Vec::new();
    for i in 0..points as i64 {
        let theta = Algebraic::ratio(2 * points as i64 - i, 2 * points as i64, &());
        let model = match tables.scheme() {
            Scheme::Additive(pair) => {
                match at(&pair.explicit, keys[1], &theta).zip(at(&pair.implicit, keys[2], &theta)) {
                    Some((explicit, implicit)) => crate::method::Additive { explicit, implicit }.tree_model(),
                    None => return Some(Finding::undecided("only one table has dense weights")),
                }
            }
            _ => at(&tableau(analysis)?, keys[0], &theta)?.tree_model(),
        };
        match tree_orders(&model, tolerance, &|_| None) {
            Ok(mut found) => orders.push((theta, found.swap_remove(0).acceptance)),
            Err(error) => return Some(Finding::undecided(error.cause())),
        }
    }
    let (theta, order) =
        orders.iter().map(|(theta, acceptance)| (theta.text(6), acceptance.order)).min_by_key(|(_, order)| *order)?;
    let inexact = orders.iter().filter(|(_, acceptance)| acceptance.exact_order < order);
    let finding = Finding::holding_to(
        Value::Integer(order),
        inexact.filter_map(|(_, acceptance)| digits_below(&acceptance.residual)).min(),
    );
    Some(
        finding.with_witness(
            format!("order {} fails at θ = {theta}", order + 1),
            json!({"order": order + 1, "theta": theta}),
        ),
    )
}

/// The slack that rounding allows, and its digits.
fn slack(analysis: &Analysis) -> (Algebraic, Option<u32>) {
    let negligible = analysis.negligible();
    (negligible.to_rational().unwrap_or_default().into(), digits_below(&negligible))
}

/// B and M = BA + AᵀB − bbᵀ are positive semidefinite (Burrage and Butcher 1979).
fn algebraically_stable(analysis: &Analysis) -> Option<Finding> {
    let forms = forms(analysis);
    let forms = forms.as_ref().as_ref()?;
    let matrices = [
        ("a weight is negative", forms.weight_form.clone()),
        ("M = BA + AᵀB − bbᵀ has a negative eigenvalue", forms.stability_matrix()),
    ];
    let fault = |shift: &Algebraic| {
        matrices.iter().find(|(_, matrix)| !is_positive_semidefinite(matrix, shift)).map(|(why, _)| *why)
    };
    let Some(exactly) = fault(&Algebraic::zero(&())) else { return Some(Finding::proved(Value::Bool(true))) };
    let (shift, digits) = slack(analysis);
    Some(match if digits.is_some() { fault(&shift) } else { Some(exactly) } {
        Some(why) => Finding::proved(Value::Bool(false)).with_witness(why, json!({})),
        None => Finding::holding_to(Value::Bool(true), digits),
    })
}

/// M = 0 (Lasagni, Sanz-Serna and Suris 1988).
fn symplectic(analysis: &Analysis) -> Option<Finding> {
    single_table(analysis)?;
    let m: Matrix<Algebraic> = forms(analysis).as_ref().as_ref()?.stability_matrix();
    Some(all_vanish(analysis, m.entries(), |k| {
        format!("M = BA + AᵀB − bbᵀ has the entry {}, not 0", m.entries()[k].text(6))
    }))
}

fn symmetric(analysis: &Analysis) -> Option<Finding> {
    single_table(analysis)?;
    if let Some(method) = quadrature(analysis) {
        // Distinct nodes leave one way to pair the stages: c with 1 − c. Then Au + (Aũ)~ = bᵀu.
        let mirrored = |u: &Poly<Rational>| u.compose(&Poly::from_ints(&[1, -1], &()));
        let pairs = |u: &Poly<Rational>| {
            (method.apply(u) + mirrored(&method.apply(&mirrored(u))) - Poly::constant(Quadrature::weigh(u))).is_zero()
        };
        let holds = mirrored(method.nodes()).remainder(method.nodes()).is_zero()
            && method.node_powers(method.stages() - 1).iter().all(pairs);
        return Some(Finding::proved(Value::Bool(holds)));
    }
    let differences = match scheme(analysis)? {
        Scheme::Multistep(method) => {
            let unused = |j: &usize| [&method.alpha, &method.beta, &method.gamma].iter().all(|list| list[*j].is_zero());
            let (first, k) = ((0..).take_while(unused).count(), method.steps());
            let scale = method.alpha[k].inverse()?;
            let mirror = |list: &[Algebraic], sign: i64, j: usize| {
                (list[first + k - j].clone() * Algebraic::from_int(sign, &()) + &list[j]) * &scale
            };
            (first..=k)
                .flat_map(|j| [mirror(&method.alpha, 1, j), mirror(&method.beta, -1, j), mirror(&method.gamma, 1, j)])
                .collect()
        }
        _ => {
            let (slack, _) = slack(analysis);
            structure::adjoint_differences(reduced(analysis).as_ref().as_ref()?, |x| {
                x.magnitude().compare(&slack).is_le()
            })
        }
    };
    Some(all_vanish(analysis, &differences, |_| "the method differs from its adjoint".into()))
}

fn ssp_coefficient(analysis: &Analysis) -> Option<Finding> {
    single_table(analysis)?;
    let (tableau, bits) = (reduced(analysis).as_ref().clone(), analysis.bits());
    let tableau = match quadrature(analysis) {
        Some(method) if method.enclose(64).iter().any(|(_, x)| x.sign().is_some_and(|sign| sign.is_lt())) => {
            return Some(Finding::proved(Value::Real(Ball::zero(&bits))));
        }
        Some(method) => match method.rational_tableau() {
            Some(tableau) => structure::reduced(&tableau),
            None => return Some(Finding::undecided("the nodes are not rational")),
        },
        None => tableau?,
    };
    let (slack, digits) = slack(analysis);
    Some(match structure::ssp_coefficient(&tableau, &slack, bits) {
        Some(zero) if zero.is_zero() => Finding::proved(Value::Real(zero)),
        radius => Finding::holding_to(radius.map_or(Value::Infinite, Value::Real), digits),
    })
}

fn stability_function(analysis: &Analysis) -> Option<StabilityFunction<Algebraic>> {
    let Characteristic::OneStep(function) = analysis.method.characteristic(Weights::Main)? else { return None };
    Some(function.cancelled())
}

fn dissipation_order(analysis: &Analysis) -> Option<Finding> {
    Some(order_of(
        analysis,
        "dissipation order",
        phase::dissipation(&stability_function(analysis)?).map(|(n, x)| (n, vec![x])),
    ))
}

fn dispersion_order(analysis: &Analysis) -> Option<Finding> {
    let length =
        if let Some(Scheme::Block(block)) = scheme(analysis) { block.length().clone() } else { Algebraic::one(&()) };
    let finding = order_of(
        analysis,
        "dispersion order",
        phase::dispersion(&stability_function(analysis)?, &length).map(|(n, x)| (n, vec![x])),
    );
    // No rational function has the exact phase.
    Some(if finding.as_integer().is_some() {
        finding
    } else {
        Finding::undecided("the phase error is below the coefficients' rounding")
    })
}
