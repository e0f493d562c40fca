//! A grammar's Lua, as chunks for `luif run`. Nothing here runs any of it.

use std::fmt::Write;
use std::sync::Arc;

use luif::{Location, Span};

use crate::Grammar;
use crate::diagnostic::{Diagnostic, Report};
use crate::model::{Code, CodeForm, Setting};
use crate::source::{Notation, Place, Source, Sources};

/// When a function is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LuaRole {
    /// For the value of its alternative.
    Action,
    /// For its `completed` event.
    Completed,
    /// For its `predicted` event.
    Predicted,
}

/// A function of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct LuaFunction {
    /// When it is called.
    pub role: LuaRole,
    /// The numbers of its rule and of its alternative, as its context has them.
    pub site: (usize, usize),
    code: Code,
}

/// The Lua of a grammar.
pub struct LuaProgram<'grammar> {
    grammar: &'grammar Grammar,
    /// A chunk for each file, imports first, with each line where it is in the file. It takes a
    /// table, and puts in it a getter for each function, under that function's place in `functions`.
    pub chunks: Vec<String>,
    /// The place of each chunk's file.
    files: Vec<Place>,
    /// The functions.
    pub functions: Vec<LuaFunction>,
}

impl Grammar {
    /// Fails if some function is not Lua.
    #[doc(hidden)]
    pub fn lua_program(&self) -> Result<LuaProgram<'_>, Report> {
        let (mut functions, mut errors) = (Vec::new(), crate::check::unrunnable_functions(&self.model));
        for (rule, sites) in self.model.rules.iter().zip(self.model.sites()) {
            for (alternative, site) in rule.alternatives().zip(sites) {
                for setting in alternative.settings() {
                    let (role, code) = match *setting {
                        Setting::Action { code, .. } => (LuaRole::Action, code),
                        Setting::Event { code, is_completion: true } => (LuaRole::Completed, code),
                        Setting::Event { code, .. } => (LuaRole::Predicted, code),
                        _ => continue,
                    };
                    if code.form == CodeForm::RustClosure
                        || code.form == CodeForm::Path && self.sources.text(code.place).contains([':', '<', '#'])
                    {
                        let error = Diagnostic::error("running a grammar needs a Lua function here")
                            .label(code.place, "this is Rust");
                        errors.push(error.with_help("write `function (a, b) ... end`, or the name of a function"));
                    }
                    functions.push(LuaFunction { role, site: (site.rule as usize, site.alternative as usize), code });
                }
            }
        }
        if !errors.is_empty() {
            return Err(Report::new(&self.sources, errors));
        }
        // A file that is imported in two ways can give its rules twice, with the same sites.
        functions.sort_by_key(|function| function.code.place);
        functions.dedup_by_key(|function| function.code.place);
        let numbered = functions.iter().enumerate().map(|(number, function)| (function.code.place, Some(number)));
        let mut pieces: Vec<(Place, Option<usize>)> =
            numbered.chain(self.model.lua_statements.iter().map(|it| (it.place, None))).collect();
        pieces.sort_unstable();
        pieces.dedup_by_key(|(place, _)| *place);
        let files = self.sources.finished.clone();
        let chunks = files.iter().map(|&file| self.lua_chunk(file, &pieces)).collect();
        Ok(LuaProgram { grammar: self, chunks, files, functions })
    }

    fn lua_chunk(&self, file: Place, pieces: &[(Place, Option<usize>)]) -> String {
        let (mut chunk, mut position) = ("local __luif_getters = ...;".to_owned(), file.start);
        for &(place, function) in pieces.iter().filter(|(place, _)| (file.start..=file.end).contains(&place.start)) {
            let line_breaks =
                Location::of(self.sources.text(Place { start: position, end: place.start }), usize::MAX).line - 1;
            let (gap, code) = ("\n".repeat(line_breaks), self.sources.text(place));
            // The function is fetched once all statements have run, so a name may be defined below its use.
            let _ = match function {
                Some(number) => write!(chunk, "{gap}__luif_getters[{number}] = function () return {code} end;"),
                None => write!(chunk, "{gap}{code};"),
            };
            position = place.end;
        }
        chunk
    }
}

impl LuaProgram<'_> {
    /// The name of a chunk's file.
    pub fn file_name(&self, chunk: usize) -> &str {
        &self.grammar.sources.locate(self.files[chunk]).0.name
    }

    /// A function as it is written, shortened to fit a message.
    pub fn excerpt(&self, function: &LuaFunction) -> String {
        self.grammar.sources.excerpt(function.code.place)
    }

    /// An error about one of the functions.
    pub fn report_at_function(&self, function: &LuaFunction, message: &str) -> Report {
        Report::new(&self.grammar.sources, vec![error_of(message).at(function.code.place)])
    }

    /// One of this program's reports, with a note that shows which part of the input was being handled.
    pub fn with_input(&self, mut report: Report, name: &str, input: &str, span: Span) -> Report {
        let mut sources = Sources::clone(&self.grammar.sources);
        let offset = sources.add(Source::new(name, input, Notation::Luif)).start;
        let place = Place { start: offset + span.start(), end: offset + span.end() };
        report.diagnostics.push(Diagnostic::note("it happened at this part of the input").at(place));
        Report::new(&Arc::new(sources), report.diagnostics)
    }

    /// An error at a line of a chunk, counted from 1.
    pub fn report_at_line(&self, chunk: usize, line: usize, message: &str) -> Report {
        let (sources, file) = (&self.grammar.sources, self.files[chunk]);
        let (text, mut start) = (sources.text(file), 0);
        for _ in 1..line {
            let Some(end) = text[start..].find(['\n', '\r']) else { break };
            start += end + if text[start + end..].starts_with("\r\n") { 2 } else { 1 };
        }
        let shown = text[start..].split(['\n', '\r']).next().unwrap_or_default().trim_end();
        let end = file.start + start + shown.len();
        let whole = Place { start: end - shown.trim_start().len(), end };
        // On a line of a rule, the function is the only Lua.
        let mut inside =
            self.functions.iter().map(|it| it.code.place).filter(|it| (whole.start..whole.end).contains(&it.start));
        let place = inside
            .next()
            .filter(|_| inside.next().is_none())
            .map_or(whole, |only| Place { end: only.end.min(end), ..only });
        Report::new(sources, vec![error_of(message).at(place)])
    }
}

/// A diagnostic's cause is one line, and Lua's messages can have more, as that of `require` does.
fn error_of(message: &str) -> Diagnostic {
    let mut lines = message.lines().map(str::trim).filter(|line| !line.is_empty());
    let error = Diagnostic::error(lines.next().unwrap_or("an error was raised with no message"));
    lines.fold(error, Diagnostic::with_note)
}
