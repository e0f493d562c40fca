//! The LUIF reader: statements. `specs/luif.luif` is the same syntax as a grammar.

mod adverb;
mod class;
mod code;
mod directive;
mod expression;
mod grammars;
mod lexemes;
mod literal;
mod lua;
mod slips;
mod templates;

use std::collections::HashSet;

pub(super) use adverb::choose;
pub(super) use directive::LAYOUT_RULES;
use grammars::{LEXICAL, Pair, Statement};
pub(super) use grammars::{Outline, STRUCTURAL};

use super::cursor::{Cursor, Read, is_space};
use super::files::Import;
use super::known::Known;
use crate::diagnostic::{Diagnostic, nearest};
use crate::model::{Alternative, Definition, Model, RuleId, Setting, Supplied, Word};
use crate::options::Limits;
use crate::source::{Notation, Place};

/// Reads the value of the adverb `key`, for the EBNF reader, which finds adverbs in comments.
pub(super) fn read_setting(cursor: &mut Cursor<'_>, key: &Word, model: &mut Model, limits: Limits) -> Read<Setting> {
    let mut reader = Reader { lexical: true, ..Reader::new(*cursor, limits) };
    // The rules that it names are those of the EBNF.
    std::mem::swap(model, &mut reader.model);
    let setting = reader.setting(key);
    std::mem::swap(model, &mut reader.model);
    let setting = setting?;
    cursor.position = reader.cursor.position;
    reader.diagnostics.retain(|diagnostic| !diagnostic.is_slip);
    reader.diagnostics.pop().map_or(Ok(setting), Err)
}

struct Reader<'text> {
    cursor: Cursor<'text>,
    limits: Limits,
    model: Model,
    diagnostics: Vec<Diagnostic>,
    /// While a statement of another grammar is read, the model proper.
    set_aside: Option<Model>,
    /// The statements that have been seen to start, well-formed or not.
    statements: Vec<Statement>,
    imports: Vec<Import>,
    /// On the second reading, the grammars to keep.
    pair: Option<&'text Pair>,
    /// On the second reading, the names that have rules.
    known: Option<Known>,
    /// Those of the rule being read.
    parameters: Vec<RuleId>,
    /// Where the statement being read starts.
    statement_start: usize,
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

impl<'text> Reader<'text> {
    fn new(cursor: Cursor<'text>, limits: Limits) -> Self {
        Self {
            cursor,
            limits,
            model: Model::new(Notation::Luif),
            diagnostics: Vec::new(),
            set_aside: None,
            statements: Vec::new(),
            imports: Vec::new(),
            pair: None,
            known: None,
            parameters: Vec::new(),
            statement_start: cursor.position,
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
            self.parameters.clear();
            if let Some(model) = self.set_aside.take() {
                self.model = model;
            }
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
        sees_rule(self.cursor) || ahead.eat(":") && eat_symbol_name(&mut ahead).is_some() && self.cursor.starts_line()
    }

    fn statement(&mut self) -> Read<()> {
        self.statement_start = self.cursor.position;
        if self.eat(";")? {
            return Ok(());
        }
        if self.cursor.sees(":") && !self.cursor.sees("::") {
            self.directive()?
        } else if let Some(end) = self.lua_statement_end()? {
            let text = self.cursor.eat_name(&[]).unwrap_or_default().to_owned();
            self.cursor.position = end;
            self.model.lua_statements.push(Word { text, place: self.cursor.since(self.statement_start) });
            return self.end_token();
        } else {
            self.broken_lua().map_or(Ok(()), Err)?;
            self.rule()?
        }
        if self.cursor.peek().is_none() || self.cursor.sees(";") || self.sees_statement() || self.sees_lua_statement() {
            return Ok(());
        }
        let error = self.cursor.expected("a symbol, a literal, `|` or a new rule");
        Err(match self.cursor.peek() {
            Some('=') if adverb::ADVERBS.iter().any(|adverb| self.cursor.text[..self.token_end].ends_with(adverb)) => {
                error.with_help("an adverb has a comma before it")
            }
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
        let statement = self.statements.len();
        self.statements.push(Statement { name: Some(name.text.clone()), ..Statement::new(STRUCTURAL, name.place) });
        let parameters = self.parameters()?;
        self.statements[statement].is_template = !parameters.is_empty();
        let value_type = if self.eat("->")? { Some(self.rust_type()?) } else { None };
        self.statements[statement].grammar = self.produce_operator(None)?;
        // Interned first, so that rules are numbered in reading order.
        self.model.intern(&name.text);
        let parameters = self.declare_parameters(parameters);
        let start = self.cursor.position;
        let alternatives = if self.lexical && self.eat(":external")? {
            let mut only = Alternative::supplied(Supplied::External, self.place_from(start));
            only.adverbs.append(&mut self.adverbs()?);
            vec![only]
        } else {
            self.alternatives(true)?
        };
        self.statements[statement].note_adverbs(&alternatives);
        let plain = Definition::new(self.place_from(name.place.start), self.lexical, Notation::Luif, alternatives);
        self.model
            .define(&name.text, Definition { name_place: name.place, parameters, value_type, documentation, ..plain });
        Ok(())
    }

    /// Reads an operator, and makes the statement one of its grammar, whose name it returns. A
    /// directive has a `home`, which both `::=` and `~` stand for.
    fn produce_operator(&mut self, home: Option<&str>) -> Read<String> {
        let is_short = !self.cursor.sees(":") || self.cursor.sees("::");
        let written = eat_produce_operator(&mut self.cursor).ok_or_else(|| self.cursor.expected("`::=` or `~`"))?;
        let grammar = home.filter(|_| is_short).unwrap_or(written);
        self.lexical = self.pair.map_or(grammar == LEXICAL, |pair| pair.is_lexical(grammar));
        if self.pair.is_some_and(|pair| !pair.has(grammar)) {
            self.set_aside = Some(std::mem::replace(&mut self.model, Model::new(Notation::Luif)));
        }
        self.end_token()?;
        Ok(grammar.to_owned())
    }
}

/// `::=`, `~` or `:name:=`. Returns the name of its grammar.
fn eat_produce_operator<'text>(cursor: &mut Cursor<'text>) -> Option<&'text str> {
    if cursor.eat("::=") {
        return Some(STRUCTURAL);
    }
    if cursor.eat("~") {
        return Some(LEXICAL);
    }
    let mut ahead = *cursor;
    let name = ahead.eat(":").then(|| ahead.eat_name(&[]))?.filter(|_| ahead.eat(":="))?;
    *cursor = ahead;
    Some(name)
}

/// Whether a name or a directive stands here, and then, after any parameters, an operator or a type.
fn sees_rule(mut ahead: Cursor<'_>) -> bool {
    ahead.eat(":");
    if eat_symbol_name(&mut ahead).is_none() || skip_trivia(&mut ahead, &mut Vec::new()).is_err() {
        return false;
    }
    templates::eat_parameters(&mut ahead);
    ahead.sees("->") || !ahead.sees("~=") && eat_produce_operator(&mut ahead).is_some()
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
