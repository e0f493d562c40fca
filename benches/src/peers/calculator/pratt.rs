//! A Pratt parser that reads bytes directly, with no lexer.

use super::{Expression, Operator};

#[derive(Debug)]
pub struct SyntaxError {
    pub offset: usize,
}

pub fn parse(text: &str) -> Result<Vec<Expression<'_>>, SyntaxError> {
    let mut parser = Parser { text, offset: 0 };
    let mut expressions = vec![parser.expression(0)?];
    while parser.eat(b',') {
        expressions.push(parser.expression(0)?);
    }
    match parser.peek() {
        None => Ok(expressions),
        Some(_) => Err(parser.error()),
    }
}

/// Operands skip the white space on both their sides, so an operator is always right at `offset`
/// however many levels of recursion look at it.
struct Parser<'text> {
    text: &'text str,
    offset: usize,
}

impl<'text> Parser<'text> {
    fn expression(&mut self, least_power: u8) -> Result<Expression<'text>, SyntaxError> {
        let mut left = self.operand()?;
        while let Some((operator, length)) = self.peek_operator() {
            let (left_power, right_power) = binding_powers(operator);
            if left_power < least_power {
                break;
            }
            self.offset += length;
            left = Expression::binary(left, operator, self.expression(right_power)?);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Expression<'text>, SyntaxError> {
        self.skip_space();
        let operand = if self.eat(b'(') {
            let inner = self.expression(0)?;
            if !self.eat(b')') {
                return Err(self.error());
            }
            inner
        } else {
            Expression::Number(self.number()?)
        };
        self.skip_space();
        Ok(operand)
    }

    fn number(&mut self) -> Result<&'text str, SyntaxError> {
        let start = self.offset;
        self.digits()?;
        if self.eat(b'.') {
            self.digits()?;
        }
        Ok(&self.text[start..self.offset])
    }

    fn digits(&mut self) -> Result<(), SyntaxError> {
        let start = self.offset;
        while let Some(b'0'..=b'9') = self.peek() {
            self.offset += 1;
        }
        if self.offset == start {
            return Err(self.error());
        }
        Ok(())
    }

    fn peek_operator(&self) -> Option<(Operator, usize)> {
        match self.text.as_bytes()[self.offset..] {
            [b'+', ..] => Some((Operator::Add, 1)),
            [b'-', ..] => Some((Operator::Subtract, 1)),
            [b'*', b'*', ..] => Some((Operator::Power, 2)),
            [b'*', ..] => Some((Operator::Multiply, 1)),
            [b'/', ..] => Some((Operator::Divide, 1)),
            _ => None,
        }
    }

    fn skip_space(&mut self) {
        while let Some(b' ' | b'\t' | b'\r' | b'\n') = self.peek() {
            self.offset += 1;
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.offset += usize::from(found);
        found
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    fn error(&self) -> SyntaxError {
        SyntaxError { offset: self.offset }
    }
}

/// How tightly an operator holds its left and its right operand.
fn binding_powers(operator: Operator) -> (u8, u8) {
    match operator {
        Operator::Add | Operator::Subtract => (1, 2),
        Operator::Multiply | Operator::Divide => (3, 4),
        Operator::Power => (6, 5),
    }
}
