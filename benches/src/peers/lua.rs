//! Lua 5.1 with full_moon, a hand-written parser.
//!
//! Its tree is lossless and owns its text: it has every keyword, sign, comment and run of white
//! space, each with its line and column. It has no way to leave those out.

use full_moon::Error;
use full_moon::ast::{Ast, Stmt};
use full_moon::visitors::Visitor;

pub fn parse(text: &str) -> Result<Ast, Vec<Error>> {
    full_moon::parse(text)
}

/// Counts statements at any depth, other than `return` and `break`.
pub fn count_statements(tree: &Ast) -> usize {
    struct Statements(usize);
    impl Visitor for Statements {
        fn visit_stmt(&mut self, _: &Stmt) {
            self.0 += 1;
        }
    }
    let mut statements = Statements(0);
    statements.visit_ast(tree);
    statements.0
}
