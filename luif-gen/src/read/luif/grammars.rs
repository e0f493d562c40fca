//! Named grammars: which of a file's are lexical, and which lexer each structural one has.

use std::collections::HashSet;
use std::rc::Rc;

use super::{Reader, unknown};
use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Model, Setting, Word};
use crate::options::Limits;
use crate::read::cursor::Cursor;
use crate::read::files::Import;
use crate::read::known::Known;
use crate::source::Place;

/// The grammar of `::=`.
pub(in crate::read) const STRUCTURAL: &str = "g1";
/// The grammar of `~`.
pub(super) const LEXICAL: &str = "l0";
/// The file is read once for each.
const MOST_GRAMMARS: usize = 100;

/// What a first reading notes of a rule or a directive.
pub(super) struct Statement {
    pub(super) grammar: String,
    pub(super) place: Place,
    /// The symbol on its left.
    pub(super) name: Option<String>,
    pub(super) is_template: bool,
    /// The rules that it makes start rules.
    pub(super) starts: Vec<String>,
    pub(super) lexeme: Option<Place>,
    pub(super) lexers: Vec<Word>,
}

/// A first reading of a file. What a bracket means, and where Lua starts, depend on rules that may come later.
pub(in crate::read) struct Outline<'text> {
    cursor: Cursor<'text>,
    limits: Limits,
    pub(super) statements: Vec<Statement>,
    pub(in crate::read) imports: Vec<Import>,
}

/// A structural grammar and its lexer, or a lexer alone.
pub(in crate::read) struct Pair {
    pub(in crate::read) name: String,
    pub(super) lexer: Option<String>,
    /// Whether another structural grammar has the same lexer.
    pub(super) shares_lexer: bool,
    /// The file's lexical grammars.
    lexical: Rc<HashSet<String>>,
}

impl Statement {
    pub(super) fn new(grammar: &str, place: Place) -> Self {
        Self {
            grammar: grammar.to_owned(),
            place,
            name: None,
            is_template: false,
            starts: Vec::new(),
            lexeme: None,
            lexers: Vec::new(),
        }
    }

    pub(super) fn note_adverbs(&mut self, alternatives: &[Alternative]) {
        for adverb in alternatives.iter().flat_map(|alternative| &alternative.adverbs) {
            match &adverb.setting {
                Setting::Lexeme => self.lexeme = Some(adverb.key.place),
                Setting::Lexer(lexer) => self.lexers.push(lexer.clone()),
                _ => {}
            }
        }
    }
}

impl<'text> Outline<'text> {
    pub(in crate::read) fn of(cursor: Cursor<'text>, limits: Limits) -> Self {
        let mut reader = Reader::new(cursor, limits);
        reader.grammar();
        Self { cursor, limits, statements: reader.statements, imports: reader.imports }
    }

    /// Reads the file again, and keeps the statements of `pair`. `elsewhere` are names that it can also use.
    pub(in crate::read) fn read(&self, pair: &Pair, elsewhere: &Known, diagnostics: &mut Vec<Diagnostic>) -> Model {
        let mut known = elsewhere.clone();
        for statement in &self.statements {
            if let Some(name) = &statement.name {
                known.add(name, statement.is_template);
            }
        }
        let mut reader = Reader { pair: Some(pair), known: Some(known), ..Reader::new(self.cursor, self.limits) };
        reader.grammar();
        diagnostics.append(&mut reader.diagnostics);
        reader.model
    }

    fn of_grammar(&self, name: &str) -> impl Iterator<Item = &Statement> {
        self.statements.iter().filter(move |statement| statement.grammar == name)
    }

    /// The file's pairs: that of `::=` first, then the other structural grammars, then lexers that none has.
    pub(in crate::read) fn pairs(&self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Pair> {
        let mut names: Vec<&str> = Vec::new();
        for statement in &self.statements {
            if names.len() == MOST_GRAMMARS && !names.contains(&statement.grammar.as_str()) {
                diagnostics.push(
                    Diagnostic::error(format!("a file has at most {MOST_GRAMMARS} grammars")).at(statement.place),
                );
                break;
            }
            names.extend((!names.contains(&statement.grammar.as_str())).then_some(statement.grammar.as_str()));
        }
        diagnostics.extend(names.iter().filter_map(|name| self.stray_directive(name)));
        if names.iter().all(|&name| name == LEXICAL) {
            names.push(STRUCTURAL);
        }
        names.sort_by_key(|&name| name != STRUCTURAL);
        let lexical = names.iter().copied().filter(|name| self.is_lexical(name, diagnostics)).chain([LEXICAL]);
        let lexical: Rc<HashSet<String>> = Rc::new(lexical.map(str::to_owned).collect());
        let pair = |name: &str, lexer| Pair {
            name: name.to_owned(),
            lexer,
            shares_lexer: false,
            lexical: Rc::clone(&lexical),
        };
        let mut pairs: Vec<Pair> = Vec::new();
        for name in names.iter().filter(|&&name| !lexical.contains(name)) {
            pairs.push(pair(name, self.lexer_of(name, &names, &lexical, diagnostics)));
        }
        for &lexer in names.iter().filter(|&&name| lexical.contains(name)) {
            let mut users: Vec<&mut Pair> =
                pairs.iter_mut().filter(|pair| pair.lexer.as_deref() == Some(lexer)).collect();
            match users.len() {
                0 => pairs.push(pair(lexer, Some(lexer.to_owned()))),
                count => users.iter_mut().for_each(|user| user.shares_lexer = count > 1),
            }
        }
        pairs
    }

    /// The error for a grammar that has only directives, where they were surely meant for another.
    fn stray_directive(&self, name: &str) -> Option<Diagnostic> {
        let has_rules = |name: &str| self.of_grammar(name).any(|statement| statement.name.is_some());
        let names_lexer = |statement: &&Statement| statement.lexers.iter().any(|lexer| lexer.text == name);
        let is_default_lexer =
            name == LEXICAL && has_rules(STRUCTURAL) && self.of_grammar(STRUCTURAL).all(|it| it.lexers.is_empty());
        if has_rules(name) || is_default_lexer || self.statements.iter().any(|statement| names_lexer(&statement)) {
            return None;
        }
        let is_meant = |it: &&Statement| it.name.is_some() && ![STRUCTURAL, LEXICAL].contains(&it.grammar.as_str());
        let mut candidates = self.statements.iter().filter(is_meant);
        let meant = candidates.clone().find(|it| it.lexeme.is_some() == (name != STRUCTURAL)).or(candidates.next());
        let meant =
            meant.map(|it| it.grammar.as_str()).or((![STRUCTURAL, LEXICAL].contains(&name)).then_some(LEXICAL))?;
        let error = Diagnostic::error(format!("this is for the grammar `{name}`, which has no rule"));
        Some(
            error
                .at(self.of_grammar(name).next()?.place)
                .with_help(format!("a directive's operator names its grammar, as `:{meant}:=` does")),
        )
    }

    fn is_lexical(&self, name: &str, diagnostics: &mut Vec<Diagnostic>) -> bool {
        let lexeme = self.of_grammar(name).find_map(|statement| statement.lexeme);
        let start = self.of_grammar(name).find_map(|statement| {
            statement
                .lexers
                .first()
                .map(|lexer| lexer.place)
                .or((!statement.starts.is_empty()).then_some(statement.place))
        });
        let first = self.of_grammar(name).next().map(|statement| statement.place);
        let lexical = lexeme.map(|place| (place, "a `lexeme` makes it lexical"));
        let lexical =
            lexical.or(first.filter(|_| name == LEXICAL).map(|place| (place, "the grammar of `~` is lexical")));
        let structural = start.map(|place| (place, "a start rule, which this makes, makes it structural"));
        let structural = structural
            .or(first.filter(|_| name == STRUCTURAL).map(|place| (place, "its start rule makes it structural")));
        let (Some(lexical), Some(structural)) = (lexical, structural) else { return lexical.is_some() };
        let [cause, other] = if name == LEXICAL { [structural, lexical] } else { [lexical, structural] };
        let error = Diagnostic::error(format!("the grammar `{name}` would be both structural and lexical"));
        let help =
            "`lexeme` belongs to a token of the lexer, and `lexer` to the start rule of the grammar that uses it";
        diagnostics.push(error.label(cause.0, cause.1).label(other.0, other.1).with_help(help));
        name == LEXICAL
    }

    fn lexer_of(
        &self,
        name: &str,
        names: &[&str],
        lexical: &HashSet<String>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<String> {
        let mut starts: Vec<&String> = self.of_grammar(name).flat_map(|statement| &statement.starts).collect();
        if starts.is_empty() {
            starts.extend(self.of_grammar(name).find_map(|statement| statement.name.as_ref()));
        }
        let mut chosen: Option<&Word> = None;
        for statement in self.of_grammar(name) {
            for lexer in &statement.lexers {
                let first = *chosen.get_or_insert(lexer);
                let error = |message: String| Diagnostic::error(message).at(lexer.place);
                diagnostics.push(match lexer.text.as_str() {
                    _ if statement.name.as_ref().is_none_or(|rule| !starts.contains(&rule)) => {
                        error(format!("`lexer` belongs to the start rule of `{name}`"))
                    }
                    other if other != first.text => {
                        error(format!("`{name}` already has a lexer")).label(first.place, "this one")
                    }
                    other if lexical.contains(other) => continue,
                    other if names.contains(&other) => {
                        error(format!("`{other}` is a structural grammar, so it cannot be a lexer"))
                            .with_help(format!("mark each token of `{other}` with `, lexeme`"))
                    }
                    _ => unknown("grammar", lexer, names),
                });
            }
        }
        let lexer = chosen.map(|lexer| lexer.text.as_str()).or((name == STRUCTURAL).then_some(LEXICAL));
        lexer.map(str::to_owned)
    }
}

impl Pair {
    pub(super) fn has(&self, grammar: &str) -> bool {
        self.name == grammar || self.lexer.as_deref() == Some(grammar)
    }

    pub(super) fn is_lexical(&self, grammar: &str) -> bool {
        self.lexical.contains(grammar)
    }
}
