//! The reader of W3C EBNF as people publish it: statements and sections.

mod comment;
mod expression;
mod terminal;
mod unsupported;

use super::cursor::{Cursor, Read, is_name_part, is_space};
use super::declarations::Declarations;
use crate::diagnostic::Diagnostic;
use crate::model::{Adverb, Alternative, Definition, Expression, Form, Model, RuleId, Setting, Word};
use crate::options::Limits;
use crate::source::{Notation, Place};
use comment::Annotation;

/// Reads a grammar, and into `declarations` the options in its comments.
pub(super) fn read(
    cursor: Cursor<'_>,
    limits: Limits,
    declarations: &mut Declarations,
    diagnostics: &mut Vec<Diagnostic>,
) -> Model {
    let mut reader = Reader {
        cursor,
        limits,
        model: Model::new(Notation::Ebnf),
        declarations,
        diagnostics,
        in_tokens: false,
        numbered: false,
        depth: 0,
        token_end: 0,
        documentation: Vec::new(),
        annotations: Vec::new(),
        defines_white_space: false,
        explicit_white_space: None,
    };
    reader.grammar();
    reader.finish()
}

struct Reader<'text, 'output> {
    cursor: Cursor<'text>,
    limits: Limits,
    model: Model,
    declarations: &'output mut Declarations,
    diagnostics: &'output mut Vec<Diagnostic>,
    /// Whether `<?TOKENS?>` or `@terminals` has been passed.
    in_tokens: bool,
    /// Whether the last production had a number.
    numbered: bool,
    depth: usize,
    /// The end of the last token, before the white space and comments after it.
    token_end: usize,
    /// The doc comments since the last token.
    documentation: Vec<String>,
    /// What comments have said of the item or alternative being read.
    annotations: Vec<Annotation>,
    /// Whether the rule being read has `/* ws: definition */`.
    defines_white_space: bool,
    /// Where the rule being read has `/* ws: explicit */`.
    explicit_white_space: Option<Place>,
}

/// REx lets a token have the name of a syntax rule. Such a token is known by its name and this.
const TOKEN_SUFFIX: &str = "^token";

impl Reader<'_, '_> {
    fn grammar(&mut self) {
        let mut outcome = self.end_token();
        loop {
            if let Err(error) = outcome.and_then(|()| self.refuse_stray_annotations()) {
                self.diagnostics.push(error);
                self.skip_to_next_statement();
            }
            if self.cursor.peek().is_none() {
                return;
            }
            let start = self.cursor.position;
            outcome = self.statement();
            if self.cursor.position == start {
                self.cursor.next();
            }
        }
    }

    fn finish(mut self) -> Model {
        // `Name^context` means the token, which has a name of its own only if it needs one.
        let plain_names: Vec<Option<String>> = (self.model.rules.iter())
            .map(|rule| rule.name.strip_suffix(TOKEN_SUFFIX).filter(|_| !rule.is_defined()).map(str::to_owned))
            .collect();
        let plain: Vec<Option<RuleId>> =
            plain_names.iter().map(|name| Some(self.model.intern(name.as_ref()?))).collect();
        self.model.walk_mut(&mut |expression| {
            if let Some(rule) = expression.symbol().and_then(|rule| plain[rule.index()]) {
                expression.form = Form::Symbol(rule);
            }
        });
        self.model.make_parts_of_tokens_lexical();
        self.model.character_level = !self.in_tokens && self.model.discards.is_empty();
        self.model
    }

    fn skip_to_next_statement(&mut self) {
        (self.depth, self.defines_white_space, self.explicit_white_space) = (0, false, None);
        self.annotations.clear();
        while self.cursor.peek().is_some() && !(self.cursor.starts_line() && self.sees_statement(false)) {
            self.cursor.eat_line();
            self.cursor.eat_while(is_space);
        }
    }

    fn eat(&mut self, token: &str) -> Read<bool> {
        let eaten = self.cursor.eat(token);
        if eaten {
            self.end_token()?;
        }
        Ok(eaten)
    }

    fn place_from(&self, start: usize) -> Place {
        Place { start: start.min(self.token_end), end: self.token_end }
    }

    /// Statements have no terminator, so each ends where the next one is seen to start.
    /// `needs_item` says that the alternative being read is still empty.
    fn sees_statement(&self, needs_item: bool) -> bool {
        let mut ahead = self.cursor;
        if ahead.sees("@") || ahead.sees("<?") {
            return true;
        }
        // `[01]` is also a class. It is a number only where that is the likelier reading.
        if eat_production_number(&mut ahead) {
            let shares_line = !ahead.eat_while(is_space).contains(['\n', '\r']);
            let starts_line = self.cursor.starts_line();
            if !(if shares_line { starts_line || !needs_item } else { starts_line && self.numbered && !needs_item }) {
                return false;
            }
        }
        eat_symbol_name(&mut ahead).is_some() && {
            while let Ok(Some(_)) = comment::next(&mut ahead) {}
            ahead.sees("::=")
        }
    }

    fn statement(&mut self) -> Read<()> {
        if self.eat("<?TOKENS?>")? || self.eat("@terminals")? {
            self.in_tokens = true;
            return Ok(());
        }
        if self.eat("@pass")? {
            let start = self.cursor.position;
            let in_tokens = std::mem::replace(&mut self.in_tokens, true);
            let alternatives = self.alternatives();
            self.in_tokens = in_tokens;
            self.discard(alternatives?, self.place_from(start));
        } else {
            self.production()?;
        }
        if self.cursor.peek().is_none() || self.sees_statement(false) {
            return Ok(());
        }
        Err(self.unexpected("a symbol, a string, `|` or a new production"))
    }

    fn production(&mut self) -> Read<()> {
        let mut documentation = std::mem::take(&mut self.documentation);
        self.numbered = eat_production_number(&mut self.cursor);
        if self.numbered {
            self.end_token()?;
            documentation.append(&mut self.documentation);
        }
        let start = self.cursor.position;
        let name = eat_symbol_name(&mut self.cursor).ok_or_else(|| self.unexpected("the name of a production"))?;
        let name_place = self.cursor.since(start);
        self.end_token()?;
        if !self.eat("::=")? {
            return Err(self.unexpected("`::=`"));
        }
        let rule = self.resolve(&name, false);
        let mut alternatives = self.alternatives()?;
        if let Some(place) = self.explicit_white_space.take() {
            for alternative in alternatives.iter_mut().filter(|alternative| !alternative.is_adjacent()) {
                let key = Word { text: "ws: explicit".to_owned(), place };
                alternative.adverbs.push(Adverb { key, setting: Setting::Adjacent });
            }
        }
        let place = self.place_from(start);
        let definition = Definition {
            name_place,
            documentation,
            ..Definition::new(place, self.in_tokens, Notation::Ebnf, alternatives)
        };
        self.model.rules[rule.index()].definitions.push(definition);
        if std::mem::take(&mut self.defines_white_space) {
            self.model.discards.push(Expression::new(Form::Symbol(rule), name_place));
        }
        Ok(())
    }

    fn discard(&mut self, alternatives: Vec<Alternative>, place: Place) {
        self.model.discards.push(Expression::new(Form::Group { alternatives, hidden: false }, place));
    }

    /// The rule that `name` means in the current section.
    fn resolve(&mut self, name: &str, has_context: bool) -> RuleId {
        let is_shadowed =
            self.in_tokens && self.model.find(name).is_some_and(|rule| !self.model.rule(rule).is_lexical());
        if has_context || is_shadowed {
            self.model.intern(&format!("{name}{TOKEN_SUFFIX}"))
        } else {
            self.model.intern(name)
        }
    }
}

fn eat_symbol_name(cursor: &mut Cursor<'_>) -> Option<String> {
    cursor.eat_name(&['-', '.']).map(str::to_owned).or_else(|| cursor.eat_angle_name())
}

/// `[4]`, `[4a]` or `[28*]`.
fn eat_production_number(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    let number =
        if ahead.eat("[") { ahead.eat_while(|part| is_name_part(part) || part == '*' || part == '.') } else { "" };
    let is_number = number.starts_with(|first: char| first.is_ascii_digit()) && ahead.eat("]");
    if is_number {
        *cursor = ahead;
    }
    is_number
}
