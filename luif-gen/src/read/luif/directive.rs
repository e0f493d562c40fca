//! Directives: the statements that start with a colon.

use super::grammars::{LEXICAL, STRUCTURAL, Statement};
use super::{Reader, unknown};
use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Expression, Form, LayoutRule, Word};
use crate::read::cursor::{Read, closing_quotes, is_name_start};
use crate::read::edition;
use crate::read::files::Import;
use crate::source::Place;

pub(super) const DIRECTIVES: [&str; 10] =
    ["edition", "discard", "start", "state", "lexer_state", "soft", "reserved", "layout", "import", "derive"];

pub(in crate::read) const LAYOUT_RULES: [(&str, LayoutRule); 2] =
    [("python", LayoutRule::Python), ("ocean", LayoutRule::Ocean)];

impl Reader<'_> {
    pub(super) fn directive(&mut self) -> Read<()> {
        let start = self.cursor.position;
        self.cursor.eat(":");
        let name = self.name("a directive, such as `:discard`")?;
        match name.text.as_str() {
            "state" | "lexer_state" => return self.state(&name.text),
            "edition" => return self.edition(start),
            "import" => return self.import(),
            "derive" => return self.derive(),
            other if !DIRECTIVES.contains(&other) => return Err(unknown("directive", &name, &DIRECTIVES)),
            _ => {}
        }
        let is_start = name.text == "start";
        let grammar = self.produce_operator(Some(if is_start { STRUCTURAL } else { LEXICAL }))?;
        let statement = self.statements.len();
        self.statements.push(Statement::new(&grammar, name.place));
        if name.text == "layout" {
            let rule = self.one_of("rule of layout", &LAYOUT_RULES)?;
            let place = self.place_from(start);
            return self
                .model
                .layout
                .replace((rule, place))
                .map_or(Ok(()), |(_, first)| Err(twice("layout", place, first)));
        }
        self.lexical = name.text == "discard";
        for Alternative { items, place, adverbs, .. } in self.alternatives(false)? {
            if let Some(adverb) = adverbs.first() {
                return Err(Diagnostic::error(format!("`:{}` takes no adverb", name.text)).at(adverb.key.place));
            }
            let started = items.first().and_then(Expression::symbol).filter(|_| is_start);
            self.statements[statement].starts.extend(started.map(|rule| self.model.rule(rule).name.clone()));
            self.directive_alternative(&name.text, items, place)?;
        }
        Ok(())
    }

    fn edition(&mut self, start: usize) -> Read<()> {
        let number = self.cursor.eat_while(|digit| digit.is_ascii_digit());
        if number.is_empty() {
            return Err(self.cursor.expected("a number").with_help("write `:edition 2`"));
        }
        self.end_token()?;
        let place = self.place_from(start);
        edition::declare(&mut self.model, number, place)
    }

    fn state(&mut self, directive: &str) -> Read<()> {
        self.expect("->")?;
        let place = self.rust_type()?;
        let state = if directive == "state" { &mut self.model.state } else { &mut self.model.lexer_state };
        state.replace(place).map_or(Ok(()), |first| Err(twice("the state", place, first)))
    }

    fn sees_operand(&self) -> bool {
        self.cursor.peek().is_some_and(|next| is_name_start(next) || next == '<') && !self.sees_end_of_rule()
    }

    fn import(&mut self) -> Read<()> {
        let start = self.cursor.position;
        if self.cursor.peek().and_then(closing_quotes).is_none() {
            return Err(self
                .cursor
                .expected("a path in quotes")
                .with_help("write `:import 'file.luif'`, and then any names to take alone"));
        }
        let Form::Literal { text, .. } = self.literal()? else { return Ok(()) };
        let mut import = Import { path: Word { text, place: self.place_from(start) }, names: Vec::new() };
        while self.eat(",")? || self.sees_operand() {
            import.names.push(self.name("the name of a rule")?);
        }
        self.imports.push(import);
        Ok(())
    }

    fn derive(&mut self) -> Read<()> {
        loop {
            let path = self.code()?;
            self.model.derives.push(path.place);
            if !(self.eat(",")? || self.sees_operand()) {
                return Ok(());
            }
        }
    }

    fn directive_alternative(&mut self, directive: &str, mut items: Vec<Expression>, place: Place) -> Read<()> {
        match (directive, items.as_slice()) {
            ("discard", [_]) => self.model.discards.append(&mut items),
            ("discard", _) => {
                let alternatives = vec![Alternative::of(items, place)];
                self.model.discards.push(Expression::new(Form::Group { alternatives, hidden: false }, place));
            }
            ("start", &[Expression { form: Form::Symbol(rule), .. }]) => self.model.add_start(rule, place),
            ("start", _) => {
                return Err(Diagnostic::error("a start rule is one name")
                    .at(place)
                    .with_help("for several, write `:start ::= A | B`"));
            }
            (_, [Expression { form: Form::Literal { text, .. }, .. }]) => {
                let words =
                    if directive == "soft" { &mut self.model.soft_words } else { &mut self.model.reserved_words };
                words.push(Word { text: text.clone(), place });
            }
            _ => {
                let help = format!("for several, write `:{directive} ~ 'one' | 'two'`");
                return Err(Diagnostic::error("a keyword is one literal").at(place).with_help(help));
            }
        }
        Ok(())
    }
}

fn twice(what: &str, place: Place, first: Place) -> Diagnostic {
    Diagnostic::error(format!("{what} is declared twice")).at(place).label(first, "first here")
}
