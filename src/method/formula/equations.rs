//! The lines of a formula: `name = expression` or `name(arguments) = expression`.

use std::collections::HashSet;

use super::program::Place;
use crate::error::{Error, Result};
use crate::expr::{Expr, Node, Source};
use crate::limits::Limit;
use crate::scalar::Elementary;

const EQUATIONS: Limit = Limit { what: "lines of a formula", most: 2500 };

pub const GIVEN_VALUES: [&str; 7] = ["t", "y", "h", "J", "f_t", "I", "A"];
pub const GIVEN_FUNCTIONS: [&str; 6] = ["f", "df", "J", "f_t", "solve", "phi"];
pub const RESULT: &str = "y_next";

#[derive(Clone, Debug)]
pub struct Equation {
    pub name: String,
    /// The arguments of a function; none for a value.
    pub arguments: Vec<String>,
    pub right: Expr,
    /// The right-hand side, padded so that its columns are those of the line.
    pub source: Source,
    pub place: Place,
}

/// Reads the equations. `#` starts a comment.
pub fn read(step: &Source) -> Result<Vec<Equation>> {
    let mut equations = Vec::new();
    for (index, text) in step.text.lines().enumerate() {
        let line = step.line.map(|first| first + index);
        let text = text.split('#').next().unwrap_or_default();
        if !text.trim().is_empty() {
            EQUATIONS.check(equations.len() + 1)?;
            equations.push(equation(text, line).map_err(|error| error.at_line(line))?);
        }
    }
    Ok(equations)
}

fn equation(text: &str, line: Option<usize>) -> Result<Equation> {
    let Some((left, right)) = text.split_once('=') else {
        return Err(Error::input("expected `name = expression`; each equation takes one line"));
    };
    let source = Source::new(" ".repeat(left.chars().count() + 1) + right, line);
    let place = Place { line, column: left.chars().take_while(|c| c.is_whitespace()).count() + 1 };
    let not_a_name = || place.error("the left side must be a name or g(a, b); write M*x = v as x = solve(M, v)");
    let name = |expr: &Expr| if let Node::Name(name) = &expr.node { Ok(name.clone()) } else { Err(not_a_name()) };
    let left = Expr::parse(left).map_err(|_| not_a_name())?;
    let (name, arguments) = match &left.node {
        Node::Call(function, arguments) => (function.clone(), arguments.iter().map(name).collect::<Result<_>>()?),
        _ => (name(&left)?, Vec::new()),
    };
    if arguments.iter().collect::<HashSet<_>>().len() < arguments.len() {
        return Err(place.error(format!("`{name}` has two arguments of one name")));
    }
    Ok(Equation { name, arguments, right: source.parse()?, source, place })
}

/// Each name has one meaning. `constants` are the names of `[let]` and `parameters`, with their lines.
pub fn check_names(equations: &[Equation], constants: &[(&str, Option<usize>)]) -> Result<()> {
    let lines = equations.iter().map(|e| (e.name.as_str(), e.place.line, !e.arguments.is_empty()));
    let mut seen = HashSet::new();
    for (name, line, is_function) in constants.iter().map(|&(name, line)| (name, line, false)).chain(lines) {
        let built_in = is_function && (name == "root" || Elementary::named(name).is_some());
        if built_in || GIVEN_VALUES.contains(&name) || GIVEN_FUNCTIONS.contains(&name) {
            return Err(Error::input(format!("`{name}` is given and cannot be defined")).at_line(line));
        }
        if !seen.insert(name) {
            return Err(Error::input(format!("`{name}` is defined twice")).at_line(line));
        }
    }
    Ok(())
}

/// Whether the expression is a number, given which names are.
pub fn is_constant(expr: &Expr, constant: &impl Fn(&str) -> bool) -> bool {
    let all = |parts: &[&Expr]| parts.iter().all(|part| is_constant(part, constant));
    match &expr.node {
        Node::Number(_) => true,
        Node::Name(name) => constant(name),
        Node::Negative(operand) => all(&[operand]),
        Node::Chain(first, rest) => all(&[first]) && rest.iter().all(|(_, operand)| all(&[operand])),
        Node::Power(base, exponent) => all(&[base, exponent]),
        Node::Call(function, _) if function == "root" => expr.names().iter().all(|name| *name == "x" || constant(name)),
        Node::Call(function, arguments) => Elementary::named(function).is_some() && arguments.iter().all(|x| all(&[x])),
    }
}

/// Takes out the lines that define numbers, and adds their names to `constants`.
pub fn take_constants(equations: &mut Vec<Equation>, constants: &mut HashSet<String>) -> Vec<(String, Source)> {
    let mut definitions = Vec::new();
    loop {
        let before = definitions.len();
        equations.retain(|equation| {
            let is_number = equation.arguments.is_empty()
                && equation.name != RESULT
                && is_constant(&equation.right, &|name| constants.contains(name));
            if is_number {
                constants.insert(equation.name.clone());
                definitions.push((equation.name.clone(), equation.source.clone()));
            }
            !is_number
        });
        if definitions.len() == before {
            return definitions;
        }
    }
}
