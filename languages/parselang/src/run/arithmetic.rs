//! Numbers from their digits, and chains of operators.

use std::rc::Rc;

use num_bigint::BigInt;

use super::decimal::{Decimal, power_of_ten};
use super::value::{Heap, Value};
use crate::error::Fault;

fn number_value(number: Decimal, is_float: bool) -> Value {
    if is_float { Value::Float(Rc::new(number)) } else { Value::Integer(Rc::new(number)) }
}

fn operator(sign: &Value) -> Result<&str, Fault> {
    match sign {
        Value::Text(text) if matches!(&**text, "+" | "-" | "*" | "/" | "%") => Ok(text),
        _ => Err(Fault::new(format!("an operator must be `+`, `-`, `*`, `/` or `%`, not {}", sign.as_wrong_sign()))),
    }
}

impl Heap {
    /// Folds digits as `10 * sum + digit`. A declared digit can be any integer.
    fn fold_digits(&mut self, digits: &[Value]) -> Result<BigInt, Fault> {
        // One long multiplication for a run of digits is far cheaper than one for each.
        const RUN: usize = 64;
        let mut sum = Decimal::whole(0);
        for run in digits.chunks(RUN) {
            let mut part = Decimal::whole(0);
            for digit in run {
                let Value::Integer(digit) = digit else {
                    return Err(Fault::new(format!("a digit must be an integer, not {}", digit.type_name())));
                };
                part.units = part.units * 10 + &digit.units;
                self.budget.spend_on_product(part.digits(), 1)?;
            }
            self.budget.spend_on_product(sum.digits(), run.len())?;
            sum.units = sum.units * power_of_ten(run.len()) + part.units;
            self.budget.check_digits(sum.digits())?;
        }
        Ok(sum.units)
    }

    pub(super) fn fraction(&mut self, digits: &[Value]) -> Result<Value, Fault> {
        self.budget.check_digits(digits.len())?;
        Ok(number_value(Decimal { units: self.fold_digits(digits)?, scale: digits.len() }, true))
    }

    pub(super) fn number(&mut self, sign: &Value, digits: &[Value], fraction: &Value) -> Result<Value, Fault> {
        let mut number = Decimal::whole(self.fold_digits(digits)?);
        if let Some(fraction) = fraction.number() {
            number = self.combine(&number, "+", fraction, true)?;
        } else if !matches!(fraction, Value::Text(text) if text.is_empty()) {
            let found = fraction.as_wrong_sign();
            return Err(Fault::new(format!("decimal places must be a number or an empty string, not {found}")));
        }
        match sign {
            Value::Text(sign) if sign.is_empty() => {}
            Value::Text(sign) if &**sign == "-" => number.units = -number.units,
            _ => {
                let found = sign.as_wrong_sign();
                return Err(Fault::new(format!("the sign of a number must be `-` or an empty string, not {found}")));
            }
        }
        Ok(number_value(number, fraction.number().is_some()))
    }

    /// The value of operands and signs that take turns. The types of all the operands decide each step.
    pub(super) fn arithmetic(&mut self, chain: &[Value]) -> Result<Value, Fault> {
        let operands = || chain.iter().step_by(2);
        let signs = chain.iter().skip(1).step_by(2).map(operator).collect::<Result<Vec<_>, _>>()?;
        if operands().any(|operand| matches!(operand, Value::Text(_))) {
            return match signs.iter().find(|&&sign| sign != "+") {
                Some(sign) => Err(Fault::new(format!("`{sign}` needs numbers, but its chain has a string"))),
                None => Ok(Value::text(&self.join(operands())?)),
            };
        }
        let is_float = operands().any(|operand| matches!(operand, Value::Float(_)));
        let number = |place: usize, sign: &str| {
            let operand: &Value = &chain[2 * place];
            operand.number().ok_or_else(|| Fault::new(format!("`{sign}` needs numbers, not {}", operand.type_name())))
        };
        let mut result = self.combine(number(0, signs[0])?, signs[0], number(1, signs[0])?, is_float)?;
        for (place, sign) in signs.iter().enumerate().skip(1) {
            result = self.combine(&result, sign, number(place + 1, sign)?, is_float)?;
        }
        Ok(number_value(result, is_float))
    }

    fn combine(&mut self, left: &Decimal, sign: &str, right: &Decimal, is_float: bool) -> Result<Decimal, Fault> {
        self.spend_on_aligning(left, right)?;
        if !matches!(sign, "+" | "-") {
            self.budget.spend_on_product(left.digits(), right.digits())?;
        }
        let result = match sign {
            "+" => left.aligned(right, |left, right| left + right),
            "-" => left.aligned(right, |left, right| left - right),
            "*" => left.times(right),
            _ if right.is_zero() => return Err(Fault::new("division by zero")),
            "%" => left.aligned(right, |left, right| left % right),
            _ if is_float => left.rounded_quotient(right),
            _ => left.aligned(right, |left, right| left / right),
        };
        self.budget.check_digits(result.digits())?;
        Ok(result)
    }
}
