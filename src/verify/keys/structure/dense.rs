//! The order of dense output.

use serde_json::json;

use super::views::{shaken, shaker};
use crate::exact::Algebraic;
use crate::method::{Additive, Scheme, Tableau, Tables, TreeModel};
use crate::order::tree_orders;
use crate::scalar::Scalar;
use crate::scalar::decimal::digits_below;
use crate::verify::{Analysis, Finding, Value};

const KEYS: [&str; 3] = ["dense", "explicit.dense", "implicit.dense"];

/// At θ the output is a step of size θh of the method (A/θ, b(θ)/θ). Each number goes through `shake`.
fn model_at(
    tables: &Tables,
    theta: &Algebraic,
    mut shake: impl FnMut(&Algebraic) -> Algebraic,
) -> Option<TreeModel<Algebraic>> {
    let scale = theta.inverse()?;
    let mut at = |tableau: &Tableau<Algebraic>, key: &str| {
        let b = tables.dense(key)?.iter().map(|p| p.map(&(), &mut shake).eval(theta) * &scale).collect();
        let Tableau { a, c, .. } = shaken(tableau, &mut shake);
        Some(Tableau { a: a.scaled(&scale), b, c: c.into_iter().map(|c| c * &scale).collect(), b_hat: None })
    };
    match tables.scheme() {
        Scheme::Additive(pair) => Some(
            Additive { explicit: at(&pair.explicit, KEYS[1])?, implicit: at(&pair.implicit, KEYS[2])? }.tree_model(),
        ),
        Scheme::RungeKutta(tableau) => Some(at(tableau, KEYS[0])?.tree_model()),
        _ => None,
    }
}

/// The conditions are polynomials in θ, and the order is at most the degree d, so d + 2 values of θ
/// decide them. The digits of a rounded table are those at these values.
pub fn dense_order(analysis: &Analysis) -> Option<Finding> {
    let tables = analysis.method.tables()?;
    let points =
        KEYS.iter().filter_map(|key| tables.dense(key)).flatten().map(|p| p.coefficients().len() as i64).max()? + 1;
    let mut orders = Vec::new();
    for theta in (1..=points).rev().map(|i| Algebraic::ratio(i, points, &())) {
        let Some(model) = model_at(tables, &theta, Algebraic::clone) else {
            return Some(Finding::undecided("only one table has dense weights"));
        };
        match tree_orders(&model, analysis.tolerance(), &|seed| model_at(tables, &theta, shaker(analysis, seed))) {
            Ok(mut found) => orders.push((theta.text(6), found.swap_remove(0).acceptance)),
            Err(error) => return Some(Finding::undecided(error.cause())),
        }
    }
    let (theta, lowest) = orders.iter().min_by_key(|(_, acceptance)| (acceptance.order, acceptance.open_ended))?;
    let order = lowest.order;
    let inexact = orders.iter().filter(|(_, acceptance)| acceptance.exact_order < order);
    let finding = Finding::holding_to(
        Value::Integer(order),
        inexact.filter_map(|(_, acceptance)| digits_below(&acceptance.residual)).min(),
    );
    if lowest.open_ended {
        return Some(
            Finding { open_ended: true, ..finding }.with_note("at least; too few digits to judge the next order"),
        );
    }
    Some(
        finding.with_witness(
            format!("order {} fails at θ = {theta}", order + 1),
            json!({"order": order + 1, "theta": theta}),
        ),
    )
}
