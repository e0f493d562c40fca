//! Rules, their alternatives and their adverbs.

use std::sync::Arc;

use super::{Expression, Form, Word};
use crate::pattern::Pattern;
use crate::source::{Notation, Place};

/// A token that has no spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Supplied {
    Indent,
    Undent,
    Newline,
    /// It comes only in the user's own stream.
    External,
}

/// A symbol with all the statements that define it: none, if it is undefined.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) name: String,
    pub(crate) definitions: Vec<Definition>,
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) name_place: Place,
    pub(crate) place: Place,
    pub(crate) lexical: bool,
    pub(crate) notation: Notation,
    /// Whether it is from an imported file, and so need not be used.
    pub(crate) is_imported: bool,
    /// The Rust type after `->`.
    pub(crate) value_type: Option<Place>,
    pub(crate) documentation: Vec<String>,
    pub(crate) alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Alternative {
    pub(crate) items: Vec<Expression>,
    /// The items, without the adverbs.
    pub(crate) place: Place,
    /// The number of `||` before it.
    pub(crate) level: usize,
    pub(crate) documentation: Vec<String>,
    pub(crate) adverbs: Vec<Adverb>,
}

#[derive(Clone, Debug)]
pub(crate) struct Adverb {
    /// The adverb's own name.
    pub(crate) key: Word,
    pub(crate) setting: Setting,
}

#[derive(Clone, Debug)]
pub(crate) enum Setting {
    Action {
        code: Code,
        fallible: bool,
    },
    Event {
        code: Code,
        is_completion: bool,
    },
    /// The function that finds the end of a custom token.
    Matcher(Code),
    Supplied(Supplied),
    /// The name of a structural grammar's lexer.
    Lexer(Word),
    Associativity(Associativity),
    /// The name of a variant.
    Name(Word),
    Display(String),
    Priority(u32),
    Keywords {
        reserved: bool,
    },
    Boundary(Arc<Pattern>),
    /// The rule is one of its lexer's tokens.
    Lexeme,
}

/// Which operand of an alternative stays on its level of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Associativity {
    /// The first.
    Left,
    /// The last.
    Right,
    /// None: all are on the loosest level.
    Group,
}

/// A function, kept as its place in the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Code {
    pub(crate) form: CodeForm,
    pub(crate) place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CodeForm {
    Path,
    RustClosure,
    LuaFunction,
}

impl Rule {
    pub(crate) fn is_defined(&self) -> bool {
        !self.definitions.is_empty()
    }

    pub(crate) fn is_lexical(&self) -> bool {
        self.definitions.first().is_some_and(|definition| definition.lexical)
    }

    pub(crate) fn is_imported(&self) -> bool {
        self.definitions.iter().all(|definition| definition.is_imported)
    }

    /// Where it has the `lexeme` adverb.
    pub(crate) fn lexeme_mark(&self) -> Option<Place> {
        let mut adverbs = self.alternatives().flat_map(|alternative| &alternative.adverbs);
        adverbs.find(|adverb| matches!(adverb.setting, Setting::Lexeme)).map(|adverb| adverb.key.place)
    }

    pub(crate) fn matcher(&self) -> Option<Code> {
        self.settings().find_map(|setting| if let Setting::Matcher(code) = setting { Some(*code) } else { None })
    }

    pub(crate) fn supplied(&self) -> Option<Supplied> {
        self.settings().find_map(|setting| if let Setting::Supplied(it) = setting { Some(*it) } else { None })
    }

    /// Whether it is INDENT, UNDENT or NEWLINE.
    pub(crate) fn is_layout(&self) -> bool {
        self.supplied().is_some_and(|supplied| supplied != Supplied::External)
    }

    pub(crate) fn make_lexical(&mut self) {
        self.definitions.iter_mut().for_each(|definition| definition.lexical = true);
    }

    /// Its name in its first definition.
    pub(crate) fn place(&self) -> Place {
        self.definitions.first().map_or_else(Place::default, |definition| definition.name_place)
    }

    pub(crate) fn value_type(&self) -> Option<Place> {
        self.definitions.iter().find_map(|definition| definition.value_type)
    }

    pub(crate) fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.definitions.iter().flat_map(|definition| &definition.alternatives)
    }

    /// The adverbs of all its alternatives, for those that concern the whole rule.
    pub(crate) fn settings(&self) -> impl Iterator<Item = &Setting> {
        self.alternatives().flat_map(Alternative::settings)
    }

    /// Calls `visit` on each of its expressions, parents first.
    pub(crate) fn walk<'model>(&'model self, visit: &mut impl FnMut(&'model Expression)) {
        self.alternatives().flat_map(|alternative| &alternative.items).for_each(|item| item.walk(visit));
    }
}

impl Definition {
    /// A rule with no type and no doc comment, all of it at `place`.
    pub(crate) fn new(place: Place, lexical: bool, notation: Notation, alternatives: Vec<Alternative>) -> Self {
        let (value_type, documentation) = (None, Vec::new());
        Self {
            name_place: place,
            place,
            lexical,
            notation,
            is_imported: false,
            value_type,
            documentation,
            alternatives,
        }
    }

    /// Whether its operands are on levels of precedence, rather than plain BNF.
    pub(crate) fn is_precedenced(&self) -> bool {
        self.alternatives.iter().any(|alternative| alternative.level > 0 || alternative.associativity().is_some())
    }
}

impl Setting {
    pub(crate) fn code(&self) -> Option<Code> {
        match *self {
            Self::Action { code, .. } | Self::Event { code, .. } | Self::Matcher(code) => Some(code),
            _ => None,
        }
    }
}

impl Alternative {
    /// The one alternative of a token that has no spelling.
    pub(crate) fn supplied(supplied: Supplied, place: Place) -> Self {
        let adverb = Adverb { key: Word { text: String::new(), place }, setting: Setting::Supplied(supplied) };
        let nothing = Expression::new(Form::Pattern(Pattern::choice(Vec::new())), place);
        Self { adverbs: vec![adverb], ..Self::of(vec![nothing], place) }
    }

    pub(crate) fn priority(&self) -> u32 {
        self.settings()
            .find_map(|setting| if let Setting::Priority(it) = setting { Some(*it) } else { None })
            .unwrap_or(0)
    }

    pub(crate) fn of(items: Vec<Expression>, place: Place) -> Self {
        Self { items, place, ..Self::default() }
    }

    pub(crate) fn settings(&self) -> impl Iterator<Item = &Setting> {
        self.adverbs.iter().map(|adverb| &adverb.setting)
    }

    pub(crate) fn associativity(&self) -> Option<Associativity> {
        self.settings().find_map(|setting| if let Setting::Associativity(it) = setting { Some(*it) } else { None })
    }

    /// Its action, and whether that can fail.
    pub(crate) fn action(&self) -> Option<(Code, bool)> {
        self.settings().find_map(|setting| {
            if let Setting::Action { code, fallible } = setting { Some((*code, *fallible)) } else { None }
        })
    }

    pub(crate) fn name(&self) -> Option<&Word> {
        self.settings().find_map(|setting| if let Setting::Name(name) = setting { Some(name) } else { None })
    }
}
