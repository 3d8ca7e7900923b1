//! The two test problems, Table 2, and the comparison with Runge–Kutta methods.

use super::SCHEMES;
use crate::error::Result;
use crate::method::Method;
use crate::problem::Problem;
use crate::report::document::Block;
use crate::reproduce::check::Check;
use crate::reproduce::compute::{BITS, distances, error, exact, largest, number, run, settings, size};
use crate::reproduce::sheet::{Comparison, Sheet};
use crate::scalar::decimal::decimal;

/// The column YEXACT of Table 2.
const EXACT: [&str; 14] = [
    "1.0101515",
    "1.0050386",
    "1.0025096",
    "1.0012527",
    "1.0006267",
    "1.0003138",
    "1.0001568",
    "1.0000788",
    "1.0000399",
    "1.0000209",
    "1.0000109",
    "1.0000059",
    "1.0000029",
    "1.0000019",
];

pub fn solutions(sheet: &mut Sheet) -> Result<()> {
    sheet.heading(2, "The two problems");
    let check = |subject, name, printed, at_end: &str| {
        let problem = Problem::named(name)?;
        let result = run(&Method::named("taylor-40")?, &problem, &settings().steps(40).to("1/4"))?;
        let gap = largest(distances(result.y(), &[problem.constant(at_end, &BITS)?]));
        Ok(Check::measured(subject, printed, &format!("distance from a run to x = 1/4: {}", size(&gap)), gap < 1e-25))
    };
    let checks = [
        check("Problem 1: solution (64)", "babatola-olabode-1", "x³ + exp(−100x)", "1/4^3 + exp(-100/4)"),
        check(
            "Problem 2: solution, read as a product",
            "babatola-olabode-2",
            "−2(x + 1) 3eˣ",
            "-2*(1/4 + 1)*3*exp(1/4)",
        ),
        check(
            "Problem 2: solution, with a plus sign put in",
            "babatola-olabode-2",
            "−2(x + 1) + 3eˣ",
            "-2*(1/4 + 1) + 3*exp(1/4)",
        ),
    ];
    sheet.statements(checks.into_iter().collect::<Result<Vec<_>>>()?);
    Ok(())
}

pub fn second_table(sheet: &mut Sheet) -> Result<()> {
    sheet.heading(2, "Table 2");
    let (problem, mut table, mut gaps) =
        (Problem::named("babatola-olabode-2")?, Comparison::new(&["x", "YEXACT"]), Vec::new());
    for (k, printed) in EXACT.into_iter().enumerate() {
        let value = exact(&problem, &(number("0.01")? >> k as u32))?;
        table.row(format!("0.01/{}", 1 << k), &[printed], &value)?;
        gaps.extend(distances(&value, &[number(printed)?]));
    }
    sheet.paragraph(format!(
        "The table gives neither steps nor times. Its exact column is within {} of the solution at x = 0.01, 0.005, 0.0025, \
         and so on. The other two columns are printed closer to it than that, so this reading cannot test them.",
        decimal(&largest(gaps), 2)
    ));
    sheet.push(Block::Folded("The exact column under this reading".into(), vec![table.table()]));
    sheet.omit("Table 2", "It gives no step sizes and no times.");
    Ok(())
}

pub fn accuracy(sheet: &mut Sheet) -> Result<()> {
    sheet.heading(2, "Accuracy against Runge–Kutta methods of one stage");
    sheet.paragraph("The error of one step with h = 0.01. The paper's tables name Euler's scheme as the rival.");
    let (mut rows, mut errors) = (Vec::new(), Vec::new());
    for (label, name) in SCHEMES.into_iter().chain([("Euler", "euler"), ("implicit midpoint", "implicit-midpoint")]) {
        let on = |problem| error(&Method::named(name)?, &Problem::named(problem)?, &settings().steps(1).to("0.01"));
        let pair = [on("babatola-olabode-1")?, on("babatola-olabode-2")?];
        rows.push(vec![label.into(), size(&pair[0]).into(), size(&pair[1]).into()]);
        errors.push(pair);
    }
    sheet.table(["method", "problem 1", "problem 2"], rows);
    let euler = &errors[SCHEMES.len()];
    sheet.statements(SCHEMES.iter().zip(&errors).map(|((label, _), ours)| {
        let wins = ours.iter().zip(euler).filter(|(ours, theirs)| ours < theirs).count();
        Check::measured(
            &format!("Scheme {label} against Euler's"),
            "more accurate",
            &format!("on {wins} of 2 problems"),
            wins == 2,
        )
    }));
    Ok(())
}
