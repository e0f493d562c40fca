//! A grammar as its author wrote it, whatever the notation. Every part keeps its place.

use std::collections::HashMap;
use std::sync::Arc;

use luif::__internal::index_type;
use luif::__v1::Site;

use crate::graph::reachable;
use crate::pattern::Pattern;
use crate::source::{Notation, Place};

index_type!(pub(crate) RuleId);

/// A piece of the grammar's text, with escapes and brackets taken off.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub(crate) text: String,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) notation: Notation,
    /// Every name that is defined or used, in order of first mention.
    pub(crate) rules: Vec<Rule>,
    by_name: HashMap<String, RuleId>,
    /// The start rules, if they are declared.
    pub(crate) starts: Vec<(RuleId, Place)>,
    /// The grammar's own start rules, if an option has replaced them. What they use is not unused.
    pub(crate) replaced_starts: Vec<RuleId>,
    pub(crate) discards: Vec<Expression>,
    /// Whether the structural rules describe single characters rather than tokens.
    pub(crate) character_level: bool,
    /// The Rust type of the user's state.
    pub(crate) state: Option<Place>,
    /// Keywords that are soft, or reserved, whatever the `keywords` adverb says.
    pub(crate) soft_words: Vec<Word>,
    pub(crate) reserved_words: Vec<Word>,
    /// The Rust type of the state of the custom tokens' functions.
    pub(crate) lexer_state: Option<Place>,
    pub(crate) layout: Option<(LayoutRule, Place)>,
    /// The paths of the traits to derive for each node.
    pub(crate) derives: Vec<Place>,
    /// The place of each, with its first word.
    pub(crate) lua_statements: Vec<Word>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LayoutRule {
    Python,
    Ocean,
}

/// A token that has no spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Supplied {
    Indent,
    Undent,
    Newline,
    /// It comes only in the user's own stream.
    External,
}

/// A `completed` or `predicted` adverb.
#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub(crate) rule: RuleId,
    /// Its alternative's place among all those of the rule.
    pub(crate) alternative: usize,
    pub(crate) is_completion: bool,
    pub(crate) code: Code,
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

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub(crate) form: Form,
    pub(crate) place: Place,
    pub(crate) label: Option<Word>,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Symbol(RuleId),
    Literal {
        text: String,
        ignore_case: bool,
    },
    /// A class, a regex, or the end of the input.
    Pattern(Arc<Pattern>),
    Group {
        alternatives: Vec<Alternative>,
        hidden: bool,
    },
    Sequence(Box<Sequence>),
    Exception {
        base: Box<Expression>,
        excluded: Box<Expression>,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Sequence {
    pub(crate) item: Expression,
    pub(crate) bounds: Bounds,
    pub(crate) separator: Option<(Expression, Punctuation)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bounds {
    pub(crate) least: u32,
    pub(crate) most: Option<u32>,
}

impl Bounds {
    pub(crate) const OPTIONAL: Self = Self { least: 0, most: Some(1) };
    pub(crate) const ANY: Self = Self { least: 0, most: None };
    pub(crate) const SOME: Self = Self { least: 1, most: None };

    pub(crate) fn of_quantifier(quantifier: char) -> Option<Self> {
        match quantifier {
            '?' => Some(Self::OPTIONAL),
            '*' => Some(Self::ANY),
            '+' => Some(Self::SOME),
            _ => None,
        }
    }

    /// The bounds of what follows the first item.
    pub(crate) fn after_first(self) -> Self {
        Self { least: self.least.saturating_sub(1), most: self.most.map(|most| most.saturating_sub(1)) }
    }
}

/// Whether a separator follows the last item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Punctuation {
    /// Never.
    Proper,
    /// Optionally.
    Liberal,
    /// Always.
    Terminator,
}

impl Model {
    pub(crate) fn new(notation: Notation) -> Self {
        Self {
            notation,
            rules: Vec::new(),
            by_name: HashMap::new(),
            starts: Vec::new(),
            replaced_starts: Vec::new(),
            discards: Vec::new(),
            character_level: false,
            state: None,
            soft_words: Vec::new(),
            reserved_words: Vec::new(),
            lexer_state: None,
            layout: None,
            derives: Vec::new(),
            lua_statements: Vec::new(),
        }
    }

    /// The rule of this name, which is added if it is new.
    pub(crate) fn intern(&mut self, name: &str) -> RuleId {
        self.by_name.get(name).copied().unwrap_or_else(|| {
            let id = self.add_private(name);
            self.by_name.insert(name.to_owned(), id);
            id
        })
    }

    /// A new rule that no mention of its name finds.
    pub(crate) fn add_private(&mut self, name: &str) -> RuleId {
        self.rules.push(Rule { name: name.to_owned(), definitions: Vec::new() });
        RuleId::new(self.rules.len() - 1)
    }

    /// The rule that `name` means, defined or not.
    pub(crate) fn mentioned(&self, name: &str) -> Option<RuleId> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn define(&mut self, name: &str, definition: Definition) {
        let id = self.intern(name);
        self.rules[id.index()].definitions.push(definition);
    }

    pub(crate) fn add_start(&mut self, rule: RuleId, place: Place) {
        if self.starts.iter().all(|&(start, _)| start != rule) {
            self.starts.push((rule, place));
        }
    }

    /// Where tokens are declared by name, whatever they are made of is lexical too.
    pub(crate) fn make_parts_of_tokens_lexical(&mut self) {
        let mut roots = self.discarded_rules();
        roots.extend((0..self.rules.len()).filter(|&rule| self.rules[rule].is_lexical()));
        let lexical = reachable(&self.mentions(), roots);
        self.rules.iter_mut().zip(lexical).filter(|&(_, lexical)| lexical).for_each(|(rule, _)| rule.make_lexical());
    }

    /// The indexes of the rules that skipped text mentions.
    pub(crate) fn discarded_rules(&self) -> Vec<usize> {
        let mut rules = Vec::new();
        for discard in &self.discards {
            discard.walk(&mut |expression| rules.extend(expression.symbol().map(RuleId::index)));
        }
        rules
    }

    /// Calls `visit` on every expression, parents first.
    pub(crate) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expression)) {
        let definitions = self.rules.iter_mut().flat_map(|rule| &mut rule.definitions);
        let alternatives = definitions.flat_map(|definition| &mut definition.alternatives);
        alternatives
            .flat_map(|alternative| &mut alternative.items)
            .chain(&mut self.discards)
            .for_each(|item| item.walk_mut(visit));
    }

    /// The rule of this name, if it is defined.
    pub(crate) fn find(&self, name: &str) -> Option<RuleId> {
        self.by_name.get(name).copied().filter(|&id| self.rule(id).is_defined())
    }

    pub(crate) fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The defined rules, in the order of their first definitions.
    pub(crate) fn defined(&self) -> Vec<(RuleId, &Rule)> {
        let all = self.rules.iter().enumerate().map(|(index, rule)| (RuleId::new(index), rule));
        let mut defined: Vec<_> = all.filter(|(_, rule)| rule.is_defined()).collect();
        defined.sort_by_key(|(_, rule)| rule.place());
        defined
    }

    pub(crate) fn defined_names(&self) -> impl Iterator<Item = &str> {
        let is_visible = |&(id, rule): &(usize, &Rule)| self.find(&rule.name) == Some(RuleId::new(id));
        self.rules.iter().enumerate().filter(is_visible).map(|(_, rule)| rule.name.as_str())
    }

    /// The declared start rules, or else the first structural rule. A lexer alone has none.
    pub(crate) fn start_rules(&self) -> Vec<RuleId> {
        if self.starts.is_empty() {
            let defined = self.defined();
            let first = defined.iter().find(|(_, rule)| !rule.is_lexical());
            // A lexer that borrows some spellings from a parser is still a lexer.
            let has_own_rules = defined.iter().any(|(_, rule)| !rule.is_imported());
            return Vec::from_iter(first.filter(|(_, rule)| !(has_own_rules && rule.is_imported())).map(|&(id, _)| id));
        }
        self.starts.iter().map(|&(id, _)| id).collect()
    }

    /// For each rule, the rules that it mentions.
    pub(crate) fn mentions(&self) -> Vec<Vec<usize>> {
        let of_rule = |rule: &Rule| {
            let mut mentioned = Vec::new();
            rule.walk(&mut |expression| mentioned.extend(expression.symbol().map(RuleId::index)));
            mentioned
        };
        self.rules.iter().map(of_rule).collect()
    }

    /// The lexical rules that are tokens without a structural rule's using them: those marked
    /// `lexeme`, and in a lexer alone, all that nothing else uses.
    pub(crate) fn standalone_tokens(&self) -> Vec<RuleId> {
        let mut used = vec![!self.start_rules().is_empty(); self.rules.len()];
        for (rule, mentioned) in self.mentions().into_iter().enumerate() {
            mentioned.into_iter().filter(|&other| other != rule).for_each(|other| used[other] = true);
        }
        self.discarded_rules().into_iter().for_each(|rule| used[rule] = true);
        let is_token = |&(id, rule): &(RuleId, &Rule)| {
            rule.is_lexical() && !rule.is_imported() && (!used[id.index()] || rule.lexeme_mark().is_some())
        };
        self.defined().into_iter().filter(is_token).map(|(id, _)| id).collect()
    }

    /// The events of whole alternatives, in the order of the text.
    pub(crate) fn events(&self) -> Vec<Event> {
        let mut events = Vec::new();
        for (rule, defined) in (0..).map(RuleId).zip(&self.rules) {
            for (alternative, written) in defined.alternatives().enumerate() {
                events.extend(written.settings().filter_map(|setting| match *setting {
                    Setting::Event { code, is_completion } => Some(Event { rule, alternative, is_completion, code }),
                    _ => None,
                }));
            }
        }
        events.sort_by_key(|event| event.code.place);
        events
    }

    /// For each rule, what the context of each of its alternatives tells of it.
    pub(crate) fn sites(&self) -> Vec<Vec<Site<'_>>> {
        let mut statements: Vec<Place> =
            self.rules.iter().flat_map(|rule| &rule.definitions).map(|it| it.place).collect();
        statements.sort_unstable();
        let mut sites = vec![Vec::new(); self.rules.len()];
        for (lhs, (id, rule)) in (1..).zip(self.defined()) {
            for definition in &rule.definitions {
                let loosest = definition.alternatives.last().filter(|_| definition.is_precedenced());
                sites[id.index()].extend((1..).zip(&definition.alternatives).map(|(number, alternative)| Site {
                    name: &rule.name,
                    variant: alternative.name().map(|name| name.text.as_str()),
                    lhs,
                    rule: statements.partition_point(|&other| other < definition.place) as u32 + 1,
                    alternative: number,
                    precedence: loosest.map(|loosest| (loosest.level - alternative.level) as u32),
                }));
            }
        }
        sites
    }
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

impl Expression {
    pub(crate) fn new(form: Form, place: Place) -> Self {
        Self { form, place, label: None }
    }

    pub(crate) fn symbol(&self) -> Option<RuleId> {
        if let Form::Symbol(id) = self.form { Some(id) } else { None }
    }

    /// Calls `visit` on this expression and all inside it, parents first. The readers limit the depth.
    pub(crate) fn walk<'model>(&'model self, visit: &mut impl FnMut(&'model Self)) {
        visit(self);
        match &self.form {
            Form::Symbol(_) | Form::Literal { .. } | Form::Pattern(_) => {}
            Form::Group { alternatives, .. } => {
                alternatives.iter().flat_map(|alternative| &alternative.items).for_each(|item| item.walk(visit));
            }
            Form::Sequence(sequence) => {
                sequence.item.walk(visit);
                sequence.separator.iter().for_each(|(separator, _)| separator.walk(visit));
            }
            Form::Exception { base, excluded } => {
                base.walk(visit);
                excluded.walk(visit);
            }
        }
    }

    fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        match &mut self.form {
            Form::Symbol(_) | Form::Literal { .. } | Form::Pattern(_) => {}
            Form::Group { alternatives, .. } => {
                alternatives
                    .iter_mut()
                    .flat_map(|alternative| &mut alternative.items)
                    .for_each(|item| item.walk_mut(visit));
            }
            Form::Sequence(sequence) => {
                sequence.item.walk_mut(visit);
                sequence.separator.iter_mut().for_each(|(separator, _)| separator.walk_mut(visit));
            }
            Form::Exception { base, excluded } => {
                base.walk_mut(visit);
                excluded.walk_mut(visit);
            }
        }
    }
}
