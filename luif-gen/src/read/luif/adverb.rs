//! Adverbs: the `name = value` pairs after an alternative.

use super::{Reader, unknown};
use crate::diagnostic::Diagnostic;
use crate::model::{Adverb, Associativity, Expression, Form, Setting, Word};
use crate::read::cursor::Read;

pub(super) const ADVERBS: [&str; 13] = [
    "action",
    "try_action",
    "assoc",
    "name",
    "display",
    "priority",
    "keywords",
    "boundary",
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
            "lexer" => Setting::Lexer(self.name("the name of a lexical grammar")?),
            "assoc" => Setting::Associativity(self.one_of(
                "associativity",
                &[("left", Associativity::Left), ("right", Associativity::Right), ("group", Associativity::Group)],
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
            _ => match self.primary()? {
                Expression { form: Form::Pattern(pattern), .. } if pattern.as_class().is_some() => {
                    Setting::Boundary(pattern)
                }
                other => return Err(Diagnostic::error("`boundary` takes a class, such as `[%w_]`").at(other.place)),
            },
        })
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
