//! The parameters of a rule, and the arguments of a use of it.

use super::adverb::ADVERBS;
use super::code::skip_quoted;
use super::{Reader, eat_symbol_name, skip_trivia};
use crate::diagnostic::Diagnostic;
use crate::model::{Expression, Form, Instance, RuleId, Word};
use crate::read::cursor::{Cursor, Read, closing_quotes};

impl Reader<'_> {
    /// Reads any `(A, B)` after the name of a rule. Until the next statement, those names are parameters.
    pub(super) fn parameters(&mut self) -> Read<Vec<Word>> {
        let mut parameters: Vec<Word> = Vec::new();
        if !eat_parameters(&mut { self.cursor }) {
            return Ok(parameters);
        }
        while self.eat("(")? || self.eat(",")? {
            let name = self.name("the name of a parameter")?;
            if let Some(first) = parameters.iter().find(|first| first.text == name.text) {
                let error = Diagnostic::error(format!("two parameters are named `{}`", name.text));
                return Err(error.at(name.place).label(first.place, "first here"));
            }
            parameters.push(name);
        }
        self.expect(")").map(|()| parameters)
    }

    pub(super) fn declare_parameters(&mut self, names: Vec<Word>) -> Vec<RuleId> {
        for name in names {
            let id = self.model.add_private(&name.text);
            self.model.rules[id.index()].is_parameter = true;
            self.parameters.push(id);
        }
        self.parameters.clone()
    }

    pub(super) fn parameter(&self, name: &str) -> Option<RuleId> {
        self.parameters.iter().copied().find(|&id| self.model.rule(id).name == name)
    }

    /// The symbol `name`, which has just been read, with its arguments if it takes some.
    pub(super) fn symbol(&mut self, name: &Word) -> Read<RuleId> {
        if let Some(parameter) = self.parameter(&name.text) {
            return Ok(parameter);
        }
        let template = self.model.intern(&name.text);
        if !self.sees_arguments(name) {
            return Ok(template);
        }
        let opening = self.cursor.upcoming();
        self.cursor.check_nesting(self.depth + 1, self.limits)?;
        self.depth += 1;
        let arguments = self.arguments();
        self.depth -= 1;
        let arguments = arguments?;
        if !self.eat(")")? {
            let error = self.cursor.expected("`,` or `)`").label(opening, "the arguments open here");
            return Err(error.with_help(ONE_ITEM));
        }
        let id = self.model.add_private(&name.text);
        let place = self.place_from(name.place.start);
        self.model.rules[id.index()].instance =
            Some(Instance { template, arguments, parameter_names: Vec::new(), place });
        Ok(id)
    }

    /// After any other rule a bracket opens a group, unless it holds a list, which no group does.
    fn sees_arguments(&self, name: &Word) -> bool {
        self.cursor.sees("(")
            && match &self.known {
                Some(known) if known.is_template(&name.text) => true,
                Some(_) => self.token_end == self.cursor.position && sees_list(self.cursor),
                None => sees_list(self.cursor),
            }
    }

    fn arguments(&mut self) -> Read<Vec<Expression>> {
        self.expect("(")?;
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.eat(",")? {
            let argument = self.primary()?;
            if !matches!(argument.form, Form::Symbol(_) | Form::Literal { .. }) {
                return Err(Diagnostic::error("this cannot be an argument").at(argument.place).with_help(ONE_ITEM));
            }
            arguments.push(argument);
        }
        Ok(arguments)
    }
}

const ONE_ITEM: &str = "an argument is one symbol or literal; give anything more a rule of its own";

/// Passes over `(A, B)`, and the space after it.
pub(super) fn eat_parameters(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    let skip = |cursor: &mut Cursor<'_>| skip_trivia(cursor, &mut Vec::new()).is_ok();
    let mut opening = "(";
    while ahead.eat(opening) {
        if !(skip(&mut ahead) && eat_symbol_name(&mut ahead).is_some() && skip(&mut ahead)) {
            return false;
        }
        opening = ",";
    }
    let is_list = opening == "," && ahead.eat(")") && skip(&mut ahead);
    if is_list {
        *cursor = ahead;
    }
    is_list
}

/// Whether the bracket at the cursor has a comma of its own, with no adverb after it.
fn sees_list(mut ahead: Cursor<'_>) -> bool {
    let mut depth = 0_usize;
    while skip_trivia(&mut ahead, &mut Vec::new()).is_ok() {
        if ahead.peek().and_then(closing_quotes).is_some() {
            skip_quoted(&mut ahead);
        } else if eat_symbol_name(&mut ahead).is_none() {
            match ahead.next() {
                Some('(') => depth += 1,
                Some(')') if depth > 1 => depth -= 1,
                Some(',') if depth > 1 => {}
                Some(',') => {
                    let is_word = skip_trivia(&mut ahead, &mut Vec::new()).is_ok();
                    let word = ahead.eat_name(&[]).filter(|_| is_word).unwrap_or_default();
                    return !(ahead.rest().trim_start().starts_with('=') || ADVERBS.contains(&word));
                }
                _ => return false,
            }
        }
    }
    false
}
