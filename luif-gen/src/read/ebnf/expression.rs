//! The right side of a production.

use super::{Reader, eat_symbol_name};
use crate::model::{Alternative, Bounds, Expression, Form, Sequence};
use crate::pattern::{Construct, Pattern, class_of};
use crate::read::cursor::{Read, closing_quotes, is_name_start};

impl Reader<'_, '_> {
    pub(super) fn alternatives(&mut self) -> Read<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative()?];
        while self.cursor.sees("|") {
            let documentation = std::mem::take(&mut self.documentation);
            if self.cursor.sees("||") {
                return Err(self.unexpected("an alternative"));
            }
            self.eat("|")?;
            alternatives.push(Alternative { documentation, ..self.alternative()? });
        }
        Ok(alternatives)
    }

    fn alternative(&mut self) -> Read<Alternative> {
        let start = self.cursor.position;
        let (mut items, mut adverbs) = (Vec::new(), self.take_adverbs());
        while self.sees_primary() && !self.sees_statement(items.is_empty()) {
            let item = self.item()?;
            items.push(self.annotate_item(item));
            adverbs.append(&mut self.take_adverbs());
        }
        Ok(Alternative { adverbs, ..Alternative::of(items, self.place_from(start)) })
    }

    fn sees_primary(&self) -> bool {
        let starts = |next: char| is_name_start(next) || "([#$".contains(next) || closing_quotes(next).is_some();
        // Outside REx's tokens, a full stop is more likely the terminator of another notation.
        self.cursor.peek().is_some_and(starts)
            || (self.in_tokens && self.cursor.sees("."))
            || self.cursor.clone().eat_angle_name().is_some()
    }

    fn item(&mut self) -> Read<Expression> {
        let mut depth = self.depth;
        let mut item = self.quantified(&mut depth)?;
        while self.eat("-")? {
            depth += 1;
            self.cursor.check_nesting(depth, self.limits)?;
            if !self.sees_primary() || self.sees_statement(true) {
                return Err(self.unexpected("what to exclude after `-`"));
            }
            let excluded = self.quantified(&mut depth)?;
            let place = item.place.to(excluded.place);
            item = Expression::new(Form::Exception { base: Box::new(item), excluded: Box::new(excluded) }, place);
        }
        Ok(item)
    }

    fn quantified(&mut self, depth: &mut usize) -> Read<Expression> {
        let item = self.primary()?;
        let Some(bounds) = self.cursor.peek().and_then(Bounds::of_quantifier) else { return Ok(item) };
        if self.cursor.sees("**") || self.cursor.sees("++") {
            return Err(self.unexpected("one quantifier"));
        }
        *depth += 1;
        self.cursor.next();
        self.end_token()?;
        let place = self.place_from(item.place.start);
        Ok(Expression::new(Form::Sequence(Box::new(Sequence { item, bounds, separator: None })), place))
    }

    fn primary(&mut self) -> Read<Expression> {
        let start = self.cursor.position;
        let form = match self.cursor.peek() {
            Some('(') => self.group()?,
            Some('[') => self.class()?,
            Some('#') => self.character()?,
            Some(quote) if closing_quotes(quote).is_some() => self.string()?,
            _ if self.cursor.eat("$") => Form::Pattern(Pattern::new(Construct::End)),
            _ if self.cursor.eat(".") => {
                Form::Pattern(Pattern::class(class_of([('\0', char::MAX)])).named("any character"))
            }
            _ => {
                let name = eat_symbol_name(&mut self.cursor).ok_or_else(|| self.unexpected("a symbol"))?;
                Form::Symbol(self.resolve(&name, self.cursor.sees("^")))
            }
        };
        // A context only tells REx's lexer where a token is used, which ours always knows.
        if self.cursor.eat("^") && self.cursor.eat_name(&['-']).is_none() {
            return Err(self.cursor.expected("the name of a context after `^`"));
        }
        self.end_token()?;
        Ok(Expression::new(form, self.place_from(start)))
    }

    fn group(&mut self) -> Read<Form> {
        let opening = self.cursor.upcoming();
        self.depth += 1;
        self.cursor.check_nesting(self.depth, self.limits)?;
        self.eat("(")?;
        let alternatives = self.alternatives()?;
        self.depth -= 1;
        if !self.cursor.eat(")") {
            return Err(self.unexpected("`)`").label(opening, "the group opens here"));
        }
        Ok(Form::Group { alternatives, hidden: false })
    }
}
