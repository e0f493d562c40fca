//! Comments and constraint notes, and the comments that carry options.

use super::Reader;
use crate::diagnostic::Diagnostic;
use crate::model::{Adverb, Alternative, Expression, Form, Setting, Word};
use crate::read::cursor::{Cursor, END_OF_GRAMMAR, Read, is_name_part, is_space};
use crate::read::edition;
use crate::read::files::Import;
use crate::read::luif::{LAYOUT_RULES, choose, read_setting, unknown};
use crate::source::Place;

/// What a `/* luif: ... */` comment says of the item or alternative before it.
pub(super) enum Annotation {
    Label(Word),
    Hidden(Place),
    Adverb(Adverb),
}

const KEYS: [&str; 25] = [
    "edition",
    "start",
    "tokens",
    "skip",
    "ignore_case",
    "import",
    "layout",
    "derive",
    "soft",
    "reserved",
    "label",
    "hidden",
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
    "lexer_state",
    "assoc",
    "lexeme",
];

/// Passes over white space and the next comment or note, if there is one. Returns the place of
/// what is inside a `/* */` comment, and an empty place for the other kinds.
pub(super) fn next(cursor: &mut Cursor<'_>) -> Read<Option<Place>> {
    cursor.eat_while(is_space);
    let start = cursor.position;
    let closing = match cursor.rest().as_bytes() {
        [b'/', b'*', ..] => "*/",
        [b'(', b'*', ..] => "*)",
        [b'[', ..] if is_note(cursor.rest()) => "]",
        [b'/', b'/', ..] => return Ok(Some(skip_line(cursor))),
        [b'#', ..] if !super::terminal::looks_like_code_point(cursor.rest()) => return Ok(Some(skip_line(cursor))),
        _ => return Ok(None),
    };
    cursor.position += 2;
    let Some(inside) = cursor.eat_through(closing) else {
        cursor.position = cursor.text.len();
        let error = Diagnostic::error("this comment is never closed").at(Place { start, end: start + 2 });
        return Err(error.with_help(format!("it ends with `{closing}`")));
    };
    Ok(Some(if closing == "*/" { Place { start: start + 2, end: start + 2 + inside.len() } } else { Place::default() }))
}

fn skip_line(cursor: &mut Cursor<'_>) -> Place {
    cursor.eat_line();
    Place::default()
}

/// `[WFC: ...]`, `[ vc: ... ]` or `[NSC: ...]`: a constraint that is outside the grammar.
fn is_note(text: &str) -> bool {
    let inside = text[1..].trim_start_matches(' ');
    ["wfc:", "vc:", "nsc:"]
        .iter()
        .any(|kind| inside.get(..kind.len()).is_some_and(|start| start.eq_ignore_ascii_case(kind)))
}

impl Reader<'_, '_> {
    /// Notes that a token ends here, and moves on to the next.
    pub(super) fn end_token(&mut self) -> Read<()> {
        self.token_end = self.cursor.position;
        self.documentation.clear();
        while let Some(place) = next(&mut self.cursor)? {
            if let Err(error) = self.comment(place) {
                self.diagnostics.push(error);
            }
        }
        Ok(())
    }

    fn comment(&mut self, place: Place) -> Read<()> {
        let mut inside = Cursor { text: &self.cursor.text[..place.end], position: place.start };
        if inside.eat("*") {
            let lines = inside.rest().trim().split('\n').map(|line| line.trim().trim_start_matches('*').trim_start());
            self.documentation.extend(lines.map(str::to_owned));
            return Ok(());
        }
        inside.eat_while(is_space);
        if inside.eat("luif:") {
            // The cursor's text stops where the comment does.
            return self.options(inside).map_err(|error| Diagnostic {
                message: error.message.replace(END_OF_GRAMMAR, "the end of the comment"),
                ..error
            });
        }
        match inside.rest().strip_prefix("ws").and_then(|rest| rest.trim_start().strip_prefix(':')).map(str::trim) {
            Some("definition") => self.defines_white_space = true,
            Some("explicit") => self.explicit_white_space = Some(place),
            _ => {}
        }
        Ok(())
    }

    /// `key = value` pairs with commas between them.
    fn options(&mut self, mut inside: Cursor<'_>) -> Read<()> {
        loop {
            let key = word(&mut inside, "an option")?;
            match key.text.as_str() {
                "start" => self.declarations.starts.push(value(&mut inside)?),
                "tokens" => self.declarations.tokens.push(value(&mut inside)?),
                "edition" => {
                    let number = value(&mut inside)?;
                    edition::declare(&mut self.model, &number.text, key.place.to(number.place))?;
                }
                "lexer_state" => self.model.lexer_state = Some(value(&mut inside)?.place),
                "skip" => match value(&mut inside)? {
                    // In quotes, it is a regex like any other.
                    bare if bare.text == "none" && !inside.text[..bare.place.start].ends_with(['"', '\'']) => {
                        self.annotations.push(Annotation::Adverb(Adverb { key, setting: Setting::Adjacent }));
                    }
                    regex => self.declarations.skips.push(regex),
                },
                "ignore_case" => self.declarations.ignore_case.push(value(&mut inside)?),
                "derive" => self.declarations.derives.push(value(&mut inside)?),
                "import" => {
                    let mut import = Import { path: value(&mut inside)?, names: Vec::new() };
                    inside.eat_while(is_space);
                    while inside.peek().is_some_and(is_name_part) {
                        import.names.push(word(&mut inside, "a name")?);
                    }
                    self.declarations.imports.push(import);
                }
                "layout" => {
                    let rule = value(&mut inside)?;
                    self.model.layout =
                        Some((choose("rule of layout", &rule, &LAYOUT_RULES)?, key.place.to(rule.place)));
                }
                "soft" => self.model.soft_words.push(value(&mut inside)?),
                "reserved" => self.model.reserved_words.push(value(&mut inside)?),
                "label" => self.annotations.push(Annotation::Label(value(&mut inside)?)),
                "hidden" => self.annotations.push(Annotation::Hidden(key.place)),
                other if KEYS.contains(&other) => {
                    let setting = read_setting(&mut inside, &key, &mut self.model, self.limits)?;
                    self.annotations.push(Annotation::Adverb(Adverb { key, setting }));
                }
                _ => return Err(unknown("option", &key, &KEYS)),
            }
            inside.eat_while(is_space);
            if inside.peek().is_none() {
                return Ok(());
            }
            if !inside.eat(",") {
                return Err(inside.expected("`,` or the end of the comment"));
            }
        }
    }

    /// Applies the labels and hiding that follow an item.
    pub(super) fn annotate_item(&mut self, mut item: Expression) -> Expression {
        for annotation in std::mem::take(&mut self.annotations) {
            match annotation {
                Annotation::Label(label) => item.label = Some(label),
                Annotation::Hidden(_) => {
                    let place = item.place;
                    item = Expression::new(
                        Form::Group { alternatives: vec![Alternative::of(vec![item], place)], hidden: true },
                        place,
                    );
                }
                adverb @ Annotation::Adverb(_) => self.annotations.push(adverb),
            }
        }
        item
    }

    pub(super) fn take_adverbs(&mut self) -> Vec<Adverb> {
        let adverbs = self.annotations.extract_if(.., |annotation| matches!(annotation, Annotation::Adverb(_)));
        adverbs
            .filter_map(|annotation| if let Annotation::Adverb(adverb) = annotation { Some(adverb) } else { None })
            .collect()
    }

    pub(super) fn refuse_stray_annotations(&mut self) -> Read<()> {
        let place = match self.annotations.first() {
            None if self.defines_white_space => self.place_from(self.token_end),
            None => match self.explicit_white_space {
                Some(place) => place,
                None => return Ok(()),
            },
            Some(Annotation::Label(Word { place, .. }) | Annotation::Hidden(place)) => *place,
            Some(Annotation::Adverb(adverb)) => adverb.key.place,
        };
        Err(Diagnostic::error("this option follows nothing that it could apply to").at(place))
    }
}

fn word(cursor: &mut Cursor<'_>, what: &str) -> Read<Word> {
    cursor.eat_while(is_space);
    let start = cursor.position;
    let text = cursor.eat_name(&['-', '.']).ok_or_else(|| cursor.expected(what))?.to_owned();
    let place = cursor.since(start);
    cursor.eat_while(is_space);
    Ok(Word { text, place })
}

/// `= name` or `= "text"`; as in all EBNF, the text has no escapes.
fn value(cursor: &mut Cursor<'_>) -> Read<Word> {
    if !cursor.eat("=") {
        return Err(cursor.expected("`=`"));
    }
    cursor.eat_while(is_space);
    if cursor.peek().is_some_and(|next| next.is_ascii_digit()) {
        let start = cursor.position;
        return Ok(Word { text: cursor.eat_while(is_name_part).to_owned(), place: cursor.since(start) });
    }
    if cursor.peek().is_some_and(is_name_part) {
        return word(cursor, "a name");
    }
    let quote =
        ["\"", "'"].into_iter().find(|quote| cursor.eat(quote)).ok_or_else(|| cursor.expected("a name or a string"))?;
    let start = cursor.position;
    let text = cursor.eat_through(quote);
    let text = text.ok_or_else(|| Diagnostic::error("this string is never closed").at(cursor.since(start - 1)))?;
    Ok(Word { text: text.to_owned(), place: Place { start, end: start + text.len() } })
}
