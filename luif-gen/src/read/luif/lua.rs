//! Finding where Lua starts and ends. The code is kept as text; only `luif run` has Lua read it.

use super::code::{never_closed, skip_long_bracket, skip_quoted};
use super::directive::DIRECTIVES;
use super::{Reader, sees_rule, skip_trivia};
use crate::diagnostic::Diagnostic;
use crate::options::Limits;
use crate::read::cursor::{Cursor, Read, is_name_part};

const BLOCK_WORDS: [&str; 6] = ["function", "if", "do", "while", "for", "repeat"];
/// The functions that a statement can call without a `(` right after their names.
const STANDARD_CALLS: [&str; 6] = ["require", "print", "dofile", "assert", "module", "setmetatable"];
/// Longer signs come first.
const OPERATORS: [&str; 13] = ["..", "==", "~=", "<=", ">=", "<", ">", "+", "-", "*", "/", "%", "^"];

impl Reader<'_> {
    /// The end of the Lua statement that starts here, if one does.
    pub(super) fn lua_statement_end(&self) -> Read<Option<usize>> {
        let mut lua = Lua::at(self.cursor, self.limits);
        if sees_rule(self.cursor) || !lua.statement()? {
            return Ok(None);
        }
        // `Name = 'a' | 'b'` starts like Lua, but is better reported as a rule with the wrong operator.
        let is_whole = lua.cursor.peek().is_none_or(|next| is_name_part(next) || ";:<(".contains(next));
        Ok(is_whole.then_some(lua.end))
    }

    pub(super) fn sees_lua_statement(&self) -> bool {
        !matches!(self.lua_statement_end(), Ok(None))
    }

    /// The error for a statement that plainly starts as Lua, and did not read as that.
    pub(super) fn broken_lua(&self) -> Option<Diagnostic> {
        let word = Lua::at(self.cursor, self.limits).word();
        let is_lua = !sees_rule(self.cursor) && (word == "local" || BLOCK_WORDS.contains(&word));
        let error = Diagnostic::error("this Lua statement is not complete").at(self.cursor.upcoming());
        is_lua
            .then(|| error.with_help("close its blocks, brackets and strings; a rule cannot stand inside a Lua block"))
    }

    /// Lua can end a rule only from the start of a line. Unless its first word settles it, that word must
    /// be no symbol, and the line must not be indented under the rule.
    pub(super) fn sees_end_of_rule(&self) -> bool {
        let mut ahead = self.cursor;
        let may_be_lua = |word: &str, next: Cursor<'_>| {
            let is_outdented =
                || self.cursor.column() <= Cursor { position: self.statement_start, ..self.cursor }.column();
            next.sees(".") || !self.is_declared(word) && (["function", "local"].contains(&word) || is_outdented())
        };
        self.sees_statement()
            || self.cursor.starts_line()
                && ahead.eat_name(&[]).is_some_and(|word| may_be_lua(word, ahead))
                && self.sees_lua_statement()
    }
}

struct Lua<'text> {
    cursor: Cursor<'text>,
    limits: Limits,
    /// The end of the last token, before the white space and comments after it.
    end: usize,
}

impl<'text> Lua<'text> {
    fn at(cursor: Cursor<'text>, limits: Limits) -> Self {
        Self { cursor, limits, end: cursor.position }
    }

    /// Says that a token was found, and moves on to the next.
    fn end_token(&mut self) -> Read<bool> {
        self.end = self.cursor.position;
        skip_trivia(&mut self.cursor, &mut Vec::new()).map(|()| true)
    }

    fn eat(&mut self, sign: &str) -> Read<bool> {
        Ok(self.cursor.eat(sign) && self.end_token()?)
    }

    fn word(&self) -> &'text str {
        let mut ahead = self.cursor;
        ahead.eat_name(&[]).unwrap_or_default()
    }

    fn name(&mut self) -> Read<bool> {
        Ok(self.cursor.eat_name(&[]).is_some() && self.end_token()?)
    }

    fn sees_grammar(&self) -> bool {
        let mut ahead = self.cursor;
        let directive = ahead.eat(":").then(|| ahead.eat_name(&[])).flatten();
        sees_rule(self.cursor) || self.cursor.starts_line() && directive.is_some_and(|name| DIRECTIVES.contains(&name))
    }

    fn statement(&mut self) -> Read<bool> {
        let first = self.word();
        let is_local = first == "local" && self.name()?;
        if BLOCK_WORDS.contains(&self.word()) {
            let is_repeat = self.word() == "repeat";
            return Ok(skip_block(&mut self.cursor, self.limits)?
                && self.end_token()?
                && (!is_repeat || self.expression()?));
        }
        let mut is_call;
        loop {
            if !self.name()? {
                return Ok(false);
            }
            // `Name 'text'` and `Name (A B)` are far likelier to be parts of a rule than calls.
            is_call = STANDARD_CALLS.contains(&first) || self.cursor.sees("(") && self.end == self.cursor.position;
            is_call |= self.cursor.sees(".") || self.cursor.sees(":") && self.sees_method_call();
            let name_end = self.end;
            self.suffixes()?;
            is_call &= self.end > name_end;
            if !self.eat(",")? {
                break;
            }
        }
        if !self.eat("=")? {
            return Ok(is_local || is_call);
        }
        while self.expression()? {
            if !self.eat(",")? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn sees_method_call(&self) -> bool {
        let mut ahead = self.cursor;
        ahead.eat(":") && ahead.eat_name(&[]).is_some() && ahead.sees("(")
    }

    fn expression(&mut self) -> Read<bool> {
        loop {
            while self.eat("-")? || self.eat("#")? || self.word() == "not" && self.name()? {}
            if !self.operand()? {
                return Ok(false);
            }
            let operator = OPERATORS.into_iter().find(|operator| self.cursor.sees(operator));
            let operator = operator.or(Some(self.word()).filter(|word| ["and", "or"].contains(word)));
            match operator.filter(|_| !self.sees_grammar()) {
                Some(operator) => self.eat(operator)?,
                None => return Ok(true),
            };
        }
    }

    fn operand(&mut self) -> Read<bool> {
        if self.word() == "function" {
            return Ok(skip_block(&mut self.cursor, self.limits)? && self.end_token()?);
        }
        if self.cursor.peek().is_some_and(|first| first.is_ascii_digit() || first == '.') {
            // The sign of an exponent reads as an operator, which ends in the same place.
            self.cursor.eat_while(|character| is_name_part(character) || character == '.');
            return self.end_token();
        }
        let is_found = !self.sees_grammar() && (self.name()? || self.enclosed()?);
        self.suffixes()?;
        Ok(is_found)
    }

    fn suffixes(&mut self) -> Read<()> {
        while !self.sees_grammar() && !self.cursor.sees("..") {
            let is_field = self.eat(".")? || self.eat(":")?;
            if !(if is_field { self.name()? } else { self.enclosed()? }) {
                break;
            }
        }
        Ok(())
    }

    /// A string, or brackets with all that is in them.
    fn enclosed(&mut self) -> Read<bool> {
        if !self.cursor.rest().starts_with(['"', '\'', '(', '[', '{']) {
            return Ok(false);
        }
        let (mut ahead, mut depth) = (self.cursor, 0_usize);
        loop {
            if !skip_text(&mut ahead)? {
                match ahead.next().filter(|_| !sees_operator(&ahead)) {
                    Some('(' | '[' | '{') => depth += 1,
                    Some(')' | ']' | '}') => depth -= 1,
                    Some(_) => {}
                    None => return Ok(false),
                }
            }
            if depth == 0 {
                self.cursor = ahead;
                return self.end_token();
            }
        }
    }
}

/// Whether a produce operator stands here. Lua has none, so whatever came before was not Lua.
fn sees_operator(cursor: &Cursor<'_>) -> bool {
    cursor.sees(":=") || cursor.sees("~") && !cursor.sees("~=")
}

/// Passes over a comment or a string, in which a word or a bracket does not count.
fn skip_text(cursor: &mut Cursor<'_>) -> Read<bool> {
    if cursor.eat("--") {
        if !skip_long_bracket(cursor)? {
            cursor.eat_line();
        }
    } else if cursor.rest().starts_with(['"', '\'']) {
        skip_quoted(cursor);
    } else {
        return skip_long_bracket(cursor);
    }
    Ok(true)
}

/// Passes over a word that opens a block, and on through the word that closes it. A function that is
/// not closed is an error; with any other word, this may be a rule after all.
pub(super) fn skip_block(cursor: &mut Cursor<'_>, limits: Limits) -> Read<bool> {
    let mut lua = Lua::at(*cursor, limits);
    let (start, is_function) = (
        cursor.position,
        lua.word() == "function" && lua.name()? && {
            while lua.name()? && (lua.eat(".")? || lua.eat(":")?) {}
            lua.cursor.sees("(")
        },
    );
    let mut depth = 0_usize;
    while cursor.peek().is_some() && !sees_operator(cursor) {
        if !skip_text(cursor)? {
            match cursor.eat_while(is_name_part) {
                // `while` and `for` open their blocks with `do`.
                "function" | "if" | "do" | "repeat" => depth += 1,
                "end" | "until" if depth <= 1 => return Ok(depth == 1),
                "end" | "until" => depth -= 1,
                "" => drop(cursor.next()),
                _ => {}
            }
            cursor.check_nesting(depth, limits)?;
        }
    }
    if is_function {
        Err(never_closed("function", cursor, start).with_help("it lacks an `end`, or a string in it lacks a quote"))
    } else {
        Ok(false)
    }
}
