//! Adverbs: the `name = value` pairs after an alternative.

use super::{Reader, unknown};
use crate::diagnostic::Diagnostic;
use crate::model::{Adverb, Alternative, Associativity, ClosingPart, Expression, Form, Setting, Word};
use crate::read::cursor::{Read, closing_quotes};

pub(super) const ADVERBS: [&str; 19] = [
    "action",
    "try_action",
    "assoc",
    "name",
    "display",
    "priority",
    "keywords",
    "boundary",
    "followed_by",
    "shortest",
    "closed_by",
    "guard",
    "taken",
    "skip",
    "lexeme",
    "lexer",
    "matcher",
    "completed",
    "predicted",
];

impl Reader<'_> {
    pub(super) fn adverbs(&mut self) -> Read<Vec<Adverb>> {
        let mut adverbs: Vec<Adverb> = Vec::new();
        while self.eat(",")? {
            let key = self
                .name("an adverb, such as `action = ...`")
                .map_err(|error| error.with_help("a literal comma is `','`"))?;
            let setting = self.setting(&key)?;
            let family = |key: &Word| key.text.trim_start_matches("try_").to_owned();
            if let Some(first) = adverbs.iter().find(|adverb| family(&adverb.key) == family(&key)) {
                let message = format!("this alternative already has `{}`", first.key.text);
                self.diagnostics.push(Diagnostic::error(message).at(key.place).label(first.key.place, "first here"));
            }
            adverbs.push(Adverb { key, setting });
        }
        Ok(adverbs)
    }

    pub(super) fn setting(&mut self, key: &Word) -> Read<Setting> {
        if !ADVERBS.contains(&key.text.as_str()) {
            return Err(unknown("adverb", key, &ADVERBS));
        }
        if key.text == "lexeme" && !self.cursor.sees("=") {
            return Ok(Setting::Lexeme);
        }
        if key.text == "shortest" && !self.cursor.sees("=") {
            return Ok(Setting::Shortest);
        }
        self.expect("=")?;
        Ok(match key.text.as_str() {
            "action" | "try_action" => {
                let code = self.code()?;
                match &self.cursor.text[code.place.start..code.place.end] {
                    "lexeme" => Setting::Lexeme,
                    _ => Setting::Action { code, fallible: key.text == "try_action" },
                }
            }
            "completed" | "predicted" => Setting::Event { code: self.code()?, is_completion: key.text == "completed" },
            "matcher" => Setting::Matcher(self.code()?),
            "guard" => Setting::Guard(self.code()?),
            "taken" => Setting::Taken(self.code()?),
            "shortest" => self.one_of("value", &[("true", ())]).map(|()| Setting::Shortest)?,
            "skip" => self.one_of("value", &[("none", ())]).map(|()| Setting::Adjacent)?,
            "followed_by" => Setting::FollowedBy(self.lookahead()?),
            "closed_by" => Setting::ClosedBy(self.closing()?),
            "lexer" => Setting::Lexer(self.name("the name of a lexical grammar")?),
            "assoc" => Setting::Associativity(self.one_of(
                "associativity",
                &[
                    ("left", Associativity::Left),
                    ("right", Associativity::Right),
                    ("group", Associativity::Group),
                    ("none", Associativity::None),
                ],
            )?),
            "keywords" => {
                Setting::Keywords { reserved: self.one_of("kind of keyword", &[("soft", false), ("reserved", true)])? }
            }
            "name" => Setting::Name(self.name("a name")?),
            "priority" => Setting::Priority(self.number()?),
            "lexeme" => self.one_of("value", &[("true", ())]).map(|()| Setting::Lexeme)?,
            "display" => match self.primary()? {
                Expression { form: Form::Literal { text, .. }, .. } => Setting::Display(text),
                other => {
                    return Err(Diagnostic::error("`display` takes a literal, such as `'a number'`").at(other.place));
                }
            },
            _ => Setting::Boundary(self.lookahead()?),
        })
    }

    /// Items up to the next `,` or `|`, as one expression.
    fn lookahead(&mut self) -> Read<Expression> {
        let start = self.cursor.position;
        let lexical = std::mem::replace(&mut self.lexical, true);
        let mut items = vec![self.item()?];
        while self.sees_primary() && !self.sees_end_of_rule() {
            items.push(self.item()?);
        }
        self.lexical = lexical;
        if items.len() == 1 {
            return Ok(items.remove(0));
        }
        let place = self.place_from(start);
        Ok(Expression::new(Form::Group { alternatives: vec![Alternative::of(items, place)], hidden: false }, place))
    }

    fn closing(&mut self) -> Read<Vec<ClosingPart>> {
        const EXPECTED: &str = "a literal, or the label of an item of the opening";
        let mut parts = Vec::new();
        while parts.is_empty() || self.sees_primary() && !self.sees_end_of_rule() {
            let start = self.cursor.position;
            if self.cursor.peek().and_then(closing_quotes).is_none() {
                if self.sees_regex() || self.sees_statement() {
                    return Err(self.cursor.expected(EXPECTED));
                }
                parts.push(ClosingPart::Label(self.name(EXPECTED)?));
                continue;
            }
            let Form::Literal { text, ignore_case: false } = self.literal()? else {
                return Err(Diagnostic::error("a closing cannot ignore case").at(self.place_from(start)));
            };
            parts.push(ClosingPart::Literal(text));
        }
        Ok(parts)
    }

    pub(super) fn one_of<T: Copy>(&mut self, what: &str, choices: &[(&str, T)]) -> Read<T> {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        choose(what, &self.name(&format!("`{}`", names.join("` or `")))?, choices)
    }
}

/// The value that `word` names.
pub(in crate::read) fn choose<T: Copy>(what: &str, word: &Word, choices: &[(&str, T)]) -> Read<T> {
    let chosen = choices.iter().find(|&&(name, _)| name == word.text);
    chosen
        .map(|&(_, value)| value)
        .ok_or_else(|| unknown(what, word, &Vec::from_iter(choices.iter().map(|&(name, _)| name))))
}
