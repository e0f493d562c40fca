//! Finding where Rust code ends. The code is kept as text, for others to parse.

use super::lua::skip_block;
use super::{Reader, eat_produce_operator};
use crate::diagnostic::Diagnostic;
use crate::model::{Code, CodeForm};
use crate::options::Limits;
use crate::read::cursor::{Cursor, Read, is_line_end, is_name_part, is_space};
use crate::source::Place;

impl Reader<'_> {
    /// A path, a Rust closure or a Lua function.
    pub(super) fn code(&mut self) -> Read<Code> {
        let start = self.cursor.position;
        let mut ahead = self.cursor;
        let form = match ahead.eat_name(&[]) {
            Some("function") if ahead.rest().trim_start().starts_with('(') => CodeForm::LuaFunction,
            _ if self.cursor.sees("|") => CodeForm::RustClosure,
            _ => CodeForm::Path,
        };
        match form {
            CodeForm::LuaFunction => drop(skip_block(&mut self.cursor, self.limits)?),
            CodeForm::RustClosure => skip_closure(&mut self.cursor, self.limits)?,
            CodeForm::Path => skip_path(&mut self.cursor, self.limits)?,
        }
        if form == CodeForm::Path && self.cursor.sees(".") {
            let error = Diagnostic::error("a function's name cannot have a `.`").at(self.cursor.upcoming());
            return Err(error.with_help(
                "Rust's paths have `::`; for Lua, give the function a bare name, as in `floor = math.floor`",
            ));
        }
        self.end_token()?;
        Ok(Code { form, place: self.place_from(start) })
    }

    /// A Rust type, up to a produce operator or the end of the line.
    pub(super) fn rust_type(&mut self) -> Read<Place> {
        let start = self.cursor.position;
        let mut end = start;
        while let Some(next) = self.cursor.peek()
            && !(is_line_end(next) || self.cursor.sees(";") || self.cursor.sees("--"))
            && eat_produce_operator(&mut { self.cursor }).is_none()
        {
            skip_type_part(&mut self.cursor, self.limits)?;
            if !is_space(next) {
                end = self.cursor.position;
            }
        }
        if end == start {
            return Err(self.cursor.expected("a Rust type"));
        }
        self.cursor.position = end;
        self.end_token()?;
        Ok(self.place_from(start))
    }
}

pub(super) fn never_closed(what: &str, cursor: &Cursor<'_>, start: usize) -> Diagnostic {
    Diagnostic::error(format!("this {what} is never closed")).at(Cursor { position: start, ..*cursor }.upcoming())
}

/// One character of a type, or a bracket with all that is in it.
fn skip_type_part(cursor: &mut Cursor<'_>, limits: Limits) -> Read<()> {
    let start = cursor.position;
    let mut depth = 0_usize;
    loop {
        if !cursor.eat("->") {
            match cursor.next().filter(|_| depth == 0 || !cursor.sees("::=")) {
                Some('<' | '(' | '[') => depth += 1,
                Some('>' | ')' | ']') => depth = depth.saturating_sub(1),
                Some(_) => {}
                None => return Err(never_closed("bracket", cursor, start)),
            }
        }
        cursor.check_nesting(depth, limits)?;
        if depth == 0 {
            return Ok(());
        }
    }
}

fn skip_path(cursor: &mut Cursor<'_>, limits: Limits) -> Read<()> {
    cursor.eat("::");
    loop {
        cursor.eat("r#");
        if cursor.sees("<") {
            skip_type_part(cursor, limits)?;
        } else if cursor.eat_name(&[]).is_none() {
            return Err(cursor.expected("a function's path, or a closure such as `|a, b| { a + b }`"));
        }
        if cursor.sees("::=") || !cursor.eat("::") {
            return Ok(());
        }
    }
}

fn skip_closure(cursor: &mut Cursor<'_>, limits: Limits) -> Read<()> {
    let start = cursor.position;
    cursor.next();
    cursor.eat_through("|").ok_or_else(|| never_closed("list of parameters", cursor, start))?;
    cursor.eat_while(is_space);
    if cursor.eat("->") {
        cursor.eat_while(|character| character != '{' && !is_line_end(character));
        cursor.eat_while(is_space);
    }
    if !cursor.sees("{") {
        return Err(cursor.expected("`{`").with_help("a closure's body is always in braces, as in `|a, b| { a + b }`"));
    }
    let opening = cursor.position;
    let (mut braces, mut brackets) = (0_usize, 0_usize);
    loop {
        if skip_rust_text(cursor) {
            continue;
        }
        match cursor.next().ok_or_else(|| never_closed("brace", cursor, opening))? {
            '{' => braces += 1,
            '}' if braces == 1 => return Ok(()),
            '}' => braces -= 1,
            '(' | '[' => brackets += 1,
            ')' | ']' => brackets = brackets.saturating_sub(1),
            _ => {}
        }
        // syn parses the body by recursion.
        cursor.check_nesting(braces + brackets, limits)?;
    }
}

/// Passes over a Rust comment, string, character or word, in which a brace does not count.
fn skip_rust_text(cursor: &mut Cursor<'_>) -> bool {
    let start = cursor.position;
    if cursor.eat("//") {
        cursor.eat_line();
    } else if cursor.eat("/*") {
        let mut depth = 1;
        while depth > 0 {
            if cursor.eat("/*") {
                depth += 1;
            } else if cursor.eat("*/") || cursor.next().is_none() {
                depth -= 1;
            }
        }
    } else if cursor.sees("\"")
        || cursor.sees("'\\")
        || (cursor.sees("'") && cursor.rest().chars().nth(2) == Some('\''))
    {
        skip_quoted(cursor);
    } else if matches!(cursor.eat_while(is_name_part), "r" | "br" | "cr") {
        let hashes = cursor.eat_while(|character| character == '#');
        if cursor.eat("\"") {
            cursor.eat_through(&format!("\"{hashes}"));
        }
    }
    cursor.position > start
}

pub(super) fn skip_quoted(cursor: &mut Cursor<'_>) {
    let quote = cursor.next();
    while let Some(character) = cursor.next().filter(|&character| Some(character) != quote) {
        if character == '\\' {
            cursor.next();
        }
    }
}

/// Passes over `[[...]]` or `[==[...]==]`, if one starts here.
pub(super) fn skip_long_bracket(cursor: &mut Cursor<'_>) -> Read<bool> {
    let mut ahead = *cursor;
    let level = if ahead.eat("[") { ahead.eat_while(|character| character == '=') } else { return Ok(false) };
    if !ahead.eat("[") {
        return Ok(false);
    }
    let opening = ahead.since(cursor.position);
    let closed = ahead.eat_through(&format!("]{level}]")).is_some();
    cursor.position = if closed { ahead.position } else { cursor.text.len() };
    if closed { Ok(true) } else { Err(Diagnostic::error("this long bracket is never closed").at(opening)) }
}
