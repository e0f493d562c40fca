//! The LUIF reader: statements. `specs/luif.luif` is the same syntax as a grammar.

mod adverb;
mod class;
mod code;
mod expression;
mod literal;

use std::collections::HashSet;

use super::cursor::{Cursor, Read, is_space};
use crate::diagnostic::{Diagnostic, nearest};
use crate::model::{Alternative, Definition, Expression, Form, Model, Setting, Word};
use crate::options::Limits;
use crate::source::{Notation, Place};

/// Reads twice, because whether `[name]` hides a symbol depends on rules that may come later.
pub(super) fn read(text: &str, limits: Limits, diagnostics: &mut Vec<Diagnostic>) -> Model {
    let mut first = Reader::new(text, limits, None);
    first.grammar();
    let mut second = Reader::new(text, limits, Some(&first.declared));
    second.grammar();
    diagnostics.append(&mut second.diagnostics);
    second.model
}

/// Reads the value of the adverb `key`, for the EBNF reader, which finds adverbs in comments.
pub(super) fn read_setting(cursor: &mut Cursor<'_>, key: &Word, limits: Limits) -> Read<Setting> {
    let mut reader = Reader { cursor: *cursor, lexical: true, ..Reader::new(cursor.text, limits, None) };
    let setting = reader.setting(key)?;
    cursor.position = reader.cursor.position;
    reader.diagnostics.pop().map_or(Ok(setting), Err)
}

struct Reader<'text> {
    cursor: Cursor<'text>,
    limits: Limits,
    model: Model,
    diagnostics: Vec<Diagnostic>,
    /// The names that have been seen to start a rule, well-formed or not, in order.
    declared: Vec<String>,
    /// On the second reading, all such names.
    known: Option<(&'text [String], HashSet<&'text str>)>,
    /// Whether the statement being read is lexical.
    lexical: bool,
    depth: usize,
    /// The end of the last token, before the white space and comments after it.
    token_end: usize,
    /// The doc comments since the last token.
    documentation: Vec<String>,
    /// The positions of brackets that did not read as hidden groups. Trying them again, each time
    /// an enclosing attempt fails, would take exponential time.
    not_groups: HashSet<usize>,
}

const DIRECTIVES: [&str; 5] = ["discard", "start", "state", "soft", "reserved"];

impl<'text> Reader<'text> {
    fn new(text: &'text str, limits: Limits, names: Option<&'text [String]>) -> Self {
        Self {
            cursor: Cursor::new(text),
            limits,
            model: Model::new(Notation::Luif),
            diagnostics: Vec::new(),
            declared: Vec::new(),
            known: names.map(|names| (names, names.iter().map(String::as_str).collect())),
            lexical: false,
            depth: 0,
            token_end: 0,
            documentation: Vec::new(),
            not_groups: HashSet::new(),
        }
    }

    fn grammar(&mut self) {
        let mut outcome = self.end_token();
        loop {
            if let Err(error) = outcome {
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

    fn skip_to_next_statement(&mut self) {
        self.depth = 0;
        while self.cursor.peek().is_some() && !(self.cursor.starts_line() && self.sees_statement()) {
            self.cursor.eat_line();
            self.cursor.eat_while(is_space);
        }
    }

    /// Notes that a token ends here, and moves on to the next.
    fn end_token(&mut self) -> Read<()> {
        self.token_end = self.cursor.position;
        self.documentation.clear();
        skip_trivia(&mut self.cursor, &mut self.documentation)
    }

    fn eat(&mut self, token: &str) -> Read<bool> {
        let eaten = self.cursor.eat(token);
        if eaten {
            self.end_token()?;
        }
        Ok(eaten)
    }

    fn expect(&mut self, token: &str) -> Read<()> {
        if self.eat(token)? { Ok(()) } else { Err(self.cursor.expected(&format!("`{token}`"))) }
    }

    /// From `start` to the end of the last token.
    fn place_from(&self, start: usize) -> Place {
        Place { start: start.min(self.token_end), end: self.token_end }
    }

    fn name(&mut self, what: &str) -> Read<Word> {
        let start = self.cursor.position;
        let text = eat_symbol_name(&mut self.cursor).ok_or_else(|| self.cursor.expected(what))?;
        self.end_token()?;
        Ok(Word { text, place: self.place_from(start) })
    }

    /// Statements have no terminator, so each ends where the next one is seen to start.
    fn sees_statement(&self) -> bool {
        let mut ahead = self.cursor;
        let is_directive = ahead.eat(":");
        eat_symbol_name(&mut ahead).is_some()
            && skip_trivia(&mut ahead, &mut Vec::new()).is_ok()
            && (["::=", "~", "->"].iter().any(|operator| ahead.sees(operator))
                || (is_directive && self.cursor.starts_line()))
    }

    fn statement(&mut self) -> Read<()> {
        if self.eat(";")? {
            return Ok(());
        }
        if self.cursor.sees(":") && !self.cursor.sees("::") {
            self.directive()?
        } else {
            self.rule()?
        }
        if self.cursor.peek().is_none() || self.cursor.sees(";") || self.sees_statement() {
            return Ok(());
        }
        let error = self.cursor.expected("a symbol, a literal, `|` or a new rule");
        Err(match self.cursor.peek() {
            Some('=' | ':') => error.with_help("a rule is `Name ::= ...`, and a token is `Name ~ ...`"),
            Some('{') => error.with_help("a repetition is `(...)*`, and an action is `, action = |...| { ... }`"),
            Some('.') => error.with_help("any one character is `r\"(?s).\"`"),
            Some('/' | '#') => error.with_help("a comment starts with `--`"),
            Some('%') => error.with_help(
                "a separator follows a quantifier, as in `Item* % ','`; a class is in brackets, as in `[%a]`",
            ),
            _ => error,
        })
    }

    fn rule(&mut self) -> Read<()> {
        let documentation = std::mem::take(&mut self.documentation);
        let name = self.name("the name of a rule")?;
        self.declared.push(name.text.clone());
        let value_type = if self.eat("->")? { Some(self.rust_type()?) } else { None };
        self.produce_operator()?;
        // Interned first, so that rules are numbered in reading order.
        self.model.intern(&name.text);
        let alternatives = self.alternatives(true)?;
        let place = self.place_from(name.place.start);
        let definition = Definition {
            name_place: name.place,
            place,
            lexical: self.lexical,
            value_type,
            documentation,
            alternatives,
        };
        self.model.define(&name.text, definition);
        Ok(())
    }

    fn produce_operator(&mut self) -> Read<()> {
        self.lexical = self.cursor.sees("~");
        if self.eat("::=")? || self.eat("~")? { Ok(()) } else { Err(self.cursor.expected("`::=` or `~`")) }
    }

    fn directive(&mut self) -> Read<()> {
        self.cursor.eat(":");
        let name = self.name("a directive, such as `:discard`")?;
        if name.text == "state" {
            self.expect("->")?;
            let state = self.rust_type()?;
            return match self.model.state.replace(state) {
                Some(first) => {
                    Err(Diagnostic::error("the state is declared twice").at(state).label(first, "first here"))
                }
                None => Ok(()),
            };
        }
        if !DIRECTIVES.contains(&name.text.as_str()) {
            return Err(unknown("directive", &name, &DIRECTIVES));
        }
        self.produce_operator()?;
        self.lexical = name.text == "discard";
        for Alternative { items, place, adverbs, .. } in self.alternatives(false)? {
            if let Some(adverb) = adverbs.first() {
                return Err(Diagnostic::error(format!("`:{}` takes no adverb", name.text)).at(adverb.key.place));
            }
            self.directive_alternative(&name.text, items, place)?;
        }
        Ok(())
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

fn eat_symbol_name(cursor: &mut Cursor<'_>) -> Option<String> {
    cursor.eat_name(&['-']).map(str::to_owned).or_else(|| cursor.eat_angle_name())
}

pub(super) fn unknown(what: &str, name: &Word, known: &[&str]) -> Diagnostic {
    let help = match nearest(&name.text, known.iter().copied()) {
        Some(similar) => format!("did you mean `{similar}`?"),
        None => format!("it is one of `{}`", known.join("`, `")),
    };
    Diagnostic::error(format!("unknown {what} `{}`", name.text)).at(name.place).with_help(help)
}

/// Passes over white space and Lua comments. Lines that start with exactly `---` are documentation.
fn skip_trivia(cursor: &mut Cursor<'_>, documentation: &mut Vec<String>) -> Read<()> {
    loop {
        cursor.eat_while(is_space);
        let starts_line = cursor.sees("--") && cursor.starts_line();
        if !cursor.eat("--") {
            return Ok(());
        }
        if !code::skip_long_bracket(cursor)?
            && let Some(line) = cursor.eat_line().strip_prefix('-').filter(|line| starts_line && !line.starts_with('-'))
        {
            documentation.push(line.strip_prefix(' ').unwrap_or(line).trim_end().to_owned());
        }
    }
}
