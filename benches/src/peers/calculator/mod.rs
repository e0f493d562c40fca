//! One or more comma-separated arithmetic expressions.
//!
//! `**` binds tightest and groups to the right; then come `*` and `/`, then `+` and `-`, which
//! group to the left. A number is digits with an optional fraction. Parentheses leave no node.

pub mod lalrpop;
pub mod pratt;

#[derive(Debug, PartialEq)]
pub enum Expression<'text> {
    Number(&'text str),
    Binary(Box<Expression<'text>>, Operator, Box<Expression<'text>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

impl Expression<'_> {
    fn binary(left: Self, operator: Operator, right: Self) -> Self {
        Self::Binary(Box::new(left), operator, Box::new(right))
    }

    fn count_nodes(&self) -> usize {
        match self {
            Self::Number(_) => 1,
            Self::Binary(left, _, right) => 1 + left.count_nodes() + right.count_nodes(),
        }
    }
}

/// Counts numbers and operators.
pub fn count_nodes(expressions: &[Expression]) -> usize {
    expressions.iter().map(Expression::count_nodes).sum()
}
