//! Rules and their alternatives.

use super::{Adverb, Associativity, ClosingPart, Code, Expression, Form, RuleId, Setting, Word};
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
    /// As read, it is one use of a template and has no definition. Once templates are expanded, it has the
    /// template's name and a copy of its definitions, and the template has none.
    pub(crate) instance: Option<Instance>,
    /// Whether it stands for an argument, in the definition that has it among its `parameters`.
    pub(crate) is_parameter: bool,
}

/// A *template*, which is a rule with parameters, and its arguments.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(crate) template: RuleId,
    /// Symbols and literals.
    pub(crate) arguments: Vec<Expression>,
    /// What the template calls them, once templates are expanded. A generic type's parameters have these names.
    #[cfg_attr(not(feature = "emit"), allow(dead_code))]
    pub(crate) parameter_names: Vec<String>,
    /// Where it is used, or first used.
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) name_place: Place,
    pub(crate) place: Place,
    pub(crate) lexical: bool,
    pub(crate) notation: Notation,
    /// Whether it is from an imported file, and so need not be used.
    pub(crate) is_imported: bool,
    pub(crate) parameters: Vec<RuleId>,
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

impl Rule {
    pub(crate) fn is_defined(&self) -> bool {
        !self.definitions.is_empty()
    }

    pub(crate) fn is_template(&self) -> bool {
        self.definitions.iter().any(|definition| !definition.parameters.is_empty())
    }

    /// Whether it is a parameter or a use of a template, which no name finds and no statement defines.
    pub(crate) fn is_placeholder(&self) -> bool {
        self.is_parameter || self.instance.is_some() && !self.is_defined()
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

    pub(crate) fn guard(&self) -> Option<Code> {
        self.settings().find_map(|setting| if let Setting::Guard(code) = setting { Some(*code) } else { None })
    }

    pub(crate) fn taken(&self) -> Option<Code> {
        self.settings().find_map(|setting| if let Setting::Taken(code) = setting { Some(*code) } else { None })
    }

    /// Whether it is `'', taken = ...`: a token with no text, which only marks a point in the parse.
    pub(crate) fn is_marker(&self) -> bool {
        let is_blank = |alternative: &Alternative| match alternative.items.as_slice() {
            [Expression { form: Form::Literal { text, .. }, .. }] => text.is_empty(),
            _ => false,
        };
        self.is_lexical() && self.taken().is_some() && self.alternatives().all(is_blank)
    }

    pub(crate) fn is_shortest(&self) -> bool {
        self.alternatives().any(Alternative::is_shortest)
    }

    pub(crate) fn followed_by(&self) -> Option<&Expression> {
        self.alternatives().find_map(Alternative::followed_by)
    }

    /// None of these may follow the token.
    pub(crate) fn boundaries(&self) -> impl Iterator<Item = &Expression> {
        self.settings().filter_map(|setting| if let Setting::Boundary(text) = setting { Some(text) } else { None })
    }

    /// Whether some alternative has `closed_by`.
    pub(crate) fn has_closing(&self) -> bool {
        self.alternatives().any(|alternative| alternative.closed_by().is_some())
    }

    /// What its `boundary` and `followed_by` adverbs hold. These are not parts of it, so [`Rule::walk`] omits them.
    pub(crate) fn lookaheads(&self) -> impl Iterator<Item = &Expression> {
        self.settings().filter_map(Setting::lookahead)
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
            parameters: Vec::new(),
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

    /// Whether it has `skip = none`.
    pub(crate) fn is_adjacent(&self) -> bool {
        self.settings().any(|setting| matches!(setting, Setting::Adjacent))
    }

    pub(crate) fn is_shortest(&self) -> bool {
        self.settings().any(|setting| matches!(setting, Setting::Shortest))
    }

    pub(crate) fn followed_by(&self) -> Option<&Expression> {
        self.settings().find_map(|setting| if let Setting::FollowedBy(text) = setting { Some(text) } else { None })
    }

    pub(crate) fn closed_by(&self) -> Option<&[ClosingPart]> {
        self.settings().find_map(|setting| if let Setting::ClosedBy(parts) = setting { Some(&parts[..]) } else { None })
    }

    /// The index of the item with this label.
    pub(crate) fn labelled(&self, label: &str) -> Option<usize> {
        self.items.iter().position(|item| item.label.as_ref().is_some_and(|own| own.text == label))
    }

    /// Calls `visit` on each expression of its items and adverbs, parents first.
    pub(crate) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expression)) {
        for item in &mut self.items {
            item.walk_mut(visit);
        }
        for adverb in &mut self.adverbs {
            if let Setting::Boundary(text) | Setting::FollowedBy(text) = &mut adverb.setting {
                text.walk_mut(visit);
            }
        }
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
