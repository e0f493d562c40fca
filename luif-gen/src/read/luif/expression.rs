//! The right side of a rule: alternatives, sequences and primaries.

use super::{Reader, eat_symbol_name};
use crate::diagnostic::{Diagnostic, Severity, nearest};
use crate::model::{Alternative, Bounds, Expression, Form, Punctuation, Sequence, Word};
use crate::read::cursor::{Read, closing_quotes, is_name_part, is_name_start, is_space};
use crate::read::regex::check_bounds;
use crate::source::Place;

impl Reader<'_> {
    pub(super) fn alternatives(&mut self, may_loosen: bool) -> Read<Vec<Alternative>> {
        let mut alternatives = Vec::new();
        let (mut level, mut documentation) = (0, Vec::new());
        loop {
            alternatives.push(self.alternative(level, documentation)?);
            if !self.cursor.sees("|") {
                return Ok(alternatives);
            }
            documentation = std::mem::take(&mut self.documentation);
            let start = self.cursor.position;
            if !self.eat("||")? {
                self.eat("|")?;
            } else if may_loosen {
                level += 1;
            } else {
                let error = Diagnostic::error("`||` belongs at the top of a rule").at(self.place_from(start));
                return Err(error.with_help("write `|`, or give these alternatives a rule of their own"));
            }
        }
    }

    fn alternative(&mut self, level: usize, mut documentation: Vec<String>) -> Read<Alternative> {
        let start = self.cursor.position;
        let mut items = Vec::new();
        while self.sees_primary() && !self.sees_end_of_rule() {
            if items.is_empty() {
                documentation.append(&mut self.documentation);
            }
            items.push(self.item()?);
        }
        self.warn_of_option(&items);
        let place = self.place_from(start);
        Ok(Alternative { items, place, level, documentation, adverbs: self.adverbs()? })
    }

    pub(super) fn sees_primary(&self) -> bool {
        self.cursor
            .peek()
            .is_some_and(|next| is_name_start(next) || "([<".contains(next) || closing_quotes(next).is_some())
    }

    pub(super) fn item(&mut self) -> Read<Expression> {
        let label = self.label()?;
        let mut item = self.sequence()?;
        let mut depth = self.depth;
        while !self.cursor.sees("->") && self.eat("-")? {
            depth += 1;
            self.cursor.check_nesting(depth, self.limits)?;
            let excluded = self.sequence()?;
            let place = item.place.to(excluded.place);
            item = Expression::new(Form::Exception { base: Box::new(item), excluded: Box::new(excluded) }, place);
        }
        Ok(Expression { label, ..item })
    }

    fn label(&mut self) -> Read<Option<Word>> {
        let mut ahead = self.cursor;
        let Some(text) = ahead.eat_name(&[]) else { return Ok(None) };
        let place = ahead.since(self.cursor.position);
        if !ahead.eat(":") || ahead.sees(":") || ahead.sees("=") {
            return Ok(None);
        }
        self.cursor = ahead;
        self.end_token()?;
        Ok(Some(Word { text: text.to_owned(), place }))
    }

    fn sequence(&mut self) -> Read<Expression> {
        let item = self.primary()?;
        let Some(bounds) = self.quantifier()? else { return Ok(item) };
        let mut separator = None;
        for (operator, punctuation) in [
            ("%%", Punctuation::Liberal),
            ("%$", Punctuation::Terminator),
            ("%-", Punctuation::Proper),
            ("%", Punctuation::Proper),
        ] {
            if separator.is_none() && self.eat(operator)? {
                separator = Some((self.primary()?, punctuation));
            }
        }
        if self.cursor.rest().starts_with(['?', '*', '+']) {
            let error = Diagnostic::error("a sequence cannot take a second quantifier").at(self.cursor.upcoming());
            return Err(error.with_help("put the sequence in parentheses first"));
        }
        let place = self.place_from(item.place.start);
        Ok(Expression::new(Form::Sequence(Box::new(Sequence { item, bounds, separator })), place))
    }

    fn quantifier(&mut self) -> Read<Option<Bounds>> {
        let start = self.cursor.position;
        if !self.eat("**")? {
            let Some(bounds) = self.cursor.peek().and_then(Bounds::of_quantifier) else { return Ok(None) };
            self.cursor.next();
            self.end_token()?;
            return Ok(Some(bounds));
        }
        let least = self.number()?;
        let most = match self.eat("..")? {
            false => Some(least),
            true if self.eat("*")? => None,
            true => Some(self.number()?),
        };
        let (bounds, place) = (Bounds { least, most }, self.place_from(start));
        check_bounds(bounds, self.limits).map_err(|error| error.at(place))?;
        if most.is_some_and(|most| most < least) {
            return Err(Diagnostic::error("these bounds are backwards")
                .at(place)
                .with_help("the smaller number goes first"));
        }
        Ok(Some(bounds))
    }

    /// A number; one that does not fit counts as the largest that does.
    pub(super) fn number(&mut self) -> Read<u32> {
        let digits = self.cursor.eat_while(|digit| digit.is_ascii_digit());
        if digits.is_empty() {
            return Err(self.cursor.expected("a number"));
        }
        self.end_token()?;
        Ok(digits.parse().unwrap_or(u32::MAX))
    }

    pub(super) fn primary(&mut self) -> Read<Expression> {
        let start = self.cursor.position;
        let form = match self.cursor.peek() {
            Some('(') => self.group(")")?,
            Some('[') => self.bracket()?,
            Some(quote) if closing_quotes(quote).is_some() => self.literal()?,
            _ if self.sees_regex() => self.regex()?,
            _ if self.sees_statement() => {
                return Err(
                    Diagnostic::error("the rule ends before this is complete").at(self.place_from(self.token_end))
                );
            }
            _ => {
                let name = self.name("a symbol, a literal, a class or a group")?;
                Form::Symbol(self.symbol(&name)?)
            }
        };
        Ok(Expression::new(form, self.place_from(start)))
    }

    fn group(&mut self, closing: &str) -> Read<Form> {
        let opening = self.cursor.upcoming();
        self.cursor.check_nesting(self.depth + 1, self.limits)?;
        self.cursor.next();
        self.end_token()?;
        self.depth += 1;
        let alternatives = self.alternatives(false);
        self.depth -= 1;
        let alternatives = alternatives?;
        self.expect(closing).map_err(|error| error.label(opening, "the group opens here"))?;
        Ok(Form::Group { alternatives, hidden: closing == "]" })
    }

    /// A hidden group or a class.
    fn bracket(&mut self) -> Read<Form> {
        if self.lexical {
            return self.class();
        }
        let start = self.cursor.position;
        let names = self.bracketed_names();
        if names.as_ref().is_some_and(|names| names.iter().all(|name| self.is_declared(name))) {
            return self.group("]");
        }
        let looks_like_group = self
            .cursor
            .peek_second()
            .is_some_and(|next| is_space(next) || "<(".contains(next) || closing_quotes(next).is_some());
        if looks_like_group && !self.not_groups.contains(&start) {
            if let Some(group) = self.try_hidden_group()? {
                return Ok(group);
            }
            self.not_groups.insert(start);
        }
        let class = self.class()?;
        if let Some(names) = names {
            self.warn_if_mistyped(&names, self.place_from(start));
        }
        Ok(class)
    }

    /// Reads a hidden group, or goes back to its bracket if the contents are not primaries.
    fn try_hidden_group(&mut self) -> Read<Option<Form>> {
        let (cursor, token_end, reported) = (self.cursor, self.token_end, self.diagnostics.len());
        match self.group("]") {
            Ok(form)
                if self.reads_as_primaries(&form)
                    && self.diagnostics[reported..].iter().all(|it| it.severity != Severity::Error) =>
            {
                return Ok(Some(form));
            }
            Err(error) if error.message.contains("`max_nesting`") => return Err(error),
            _ => {}
        }
        (self.cursor, self.token_end) = (cursor, token_end);
        self.diagnostics.truncate(reported);
        Ok(None)
    }

    /// `[ ]` is a space and `[ a-z]` has a range, though a group could be read from either.
    fn reads_as_primaries(&self, group: &Form) -> bool {
        let Form::Group { alternatives, .. } = group else { return false };
        let items = || alternatives.iter().flat_map(|alternative| &alternative.items);
        let is_range = |item: &Expression| {
            let text = &self.cursor.text[item.place.start..item.place.end];
            item.symbol().is_some() && text.contains('-') && !text.starts_with('<') && !self.is_declared(text)
        };
        items().next().is_some() && !items().any(is_range)
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.known.as_ref().is_some_and(|known| known.contains(name)) || self.parameter(name).is_some()
    }

    /// The contents of the bracket at the cursor, if they are nothing but names.
    fn bracketed_names(&self) -> Option<Vec<String>> {
        let mut ahead = self.cursor;
        ahead.next();
        let mut names = Vec::new();
        while !ahead.sees("]") {
            ahead.eat_while(is_space);
            let name = eat_symbol_name(&mut ahead)?;
            if self.known.as_ref().is_some_and(|known| known.is_template(&name)) && ahead.sees("(") {
                // No class is spelled like a use of a template.
                return Some(vec![name]);
            }
            names.push(name);
            ahead.eat_while(is_space);
        }
        (!names.is_empty()).then_some(names)
    }

    fn warn_if_mistyped(&mut self, names: &[String], place: Place) {
        let Some(declared) = &self.known else { return };
        let Some(unknown) = names.iter().find(|name| !self.is_declared(name)) else { return };
        if unknown.chars().count() < 3 || !unknown.chars().all(is_name_part) {
            return;
        }
        // Nobody lists a character twice in a class.
        let repeats = unknown.char_indices().any(|(index, character)| unknown[..index].contains(character));
        let help = match nearest(unknown, declared.names()) {
            Some(similar) => format!("to hide the symbol `{similar}`, write `[{similar}]`"),
            None if repeats || names.iter().any(|name| self.is_declared(name)) => {
                format!("to hide a symbol `{unknown}`, define it")
            }
            None => return,
        };
        let message = format!("this is a class of single characters, because `{unknown}` is not defined");
        self.diagnostics.push(Diagnostic::warning(message).at(place).with_help(help));
    }
}
