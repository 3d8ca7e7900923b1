//! The one expression language of coefficients, problems and formulas.

mod constant;
mod definitions;
mod domain;
mod lexer;
mod literal;
mod parser;

pub use constant::{Constant, Constants};
pub use definitions::{Source, in_dependency_order};
pub use domain::Domain;
pub use literal::Literal;

/// A parsed expression. Sums and products are flat, so that depth is that of the brackets.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub node: Node,
    /// Where it starts in its text, in characters from 1.
    pub column: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Number(Literal),
    Name(String),
    Negative(Box<Expr>),
    /// A first operand and further ones, applied from left to right.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    Call(String, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Expr {
    /// Calls `visitor` on this expression and all within it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Expr)) {
        visitor(self);
        match &self.node {
            Node::Number(_) | Node::Name(_) => {}
            Node::Negative(operand) => operand.visit(visitor),
            Node::Chain(first, rest) => {
                first.visit(visitor);
                rest.iter().for_each(|(_, operand)| operand.visit(visitor));
            }
            Node::Power(base, exponent) => {
                base.visit(visitor);
                exponent.visit(visitor);
            }
            Node::Call(_, arguments) => arguments.iter().for_each(|argument| argument.visit(visitor)),
        }
    }

    /// The names used as values, with repeats.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.visit(&mut |expr| {
            if let Node::Name(name) = &expr.node {
                names.push(name.as_str());
            }
        });
        names
    }

    /// The numbers as they were written.
    pub fn literals(&self) -> Vec<&Literal> {
        let mut literals = Vec::new();
        self.visit(&mut |expr| {
            if let Node::Number(literal) = &expr.node {
                literals.push(literal);
            }
        });
        literals
    }
}
