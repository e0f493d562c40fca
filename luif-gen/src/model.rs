//! A grammar as its author wrote it, whatever the notation. Every part keeps its place.

use std::collections::HashMap;
use std::sync::Arc;

use luif::__internal::index_type;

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
    Event(Code),
    Associativity(Associativity),
    /// The name of a variant.
    Name(Word),
    Display(String),
    Priority(u32),
    Keywords {
        reserved: bool,
    },
    Boundary(Arc<Pattern>),
    /// The rule is a token even if no structural rule uses it.
    Lexeme,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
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
pub(crate) enum Punctuation {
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
        }
    }

    /// The rule of this name, which is added if it is new.
    pub(crate) fn intern(&mut self, name: &str) -> RuleId {
        self.by_name.get(name).copied().unwrap_or_else(|| {
            let id = RuleId::new(self.rules.len());
            self.rules.push(Rule { name: name.to_owned(), definitions: Vec::new() });
            self.by_name.insert(name.to_owned(), id);
            id
        })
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
        self.rules.iter().filter(|rule| rule.is_defined()).map(|rule| rule.name.as_str())
    }

    /// The declared start rules, or else the first structural rule. A lexer alone has none.
    pub(crate) fn start_rules(&self) -> Vec<RuleId> {
        if self.starts.is_empty() {
            return self.defined().iter().filter(|(_, rule)| !rule.is_lexical()).map(|&(id, _)| id).take(1).collect();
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
        let is_marked = |rule: &Rule| rule.settings().any(|setting| matches!(setting, Setting::Lexeme));
        let tokens = self
            .defined()
            .into_iter()
            .filter(|&(id, rule)| rule.is_lexical() && (!used[id.index()] || is_marked(rule)));
        tokens.map(|(id, _)| id).collect()
    }
}

impl Rule {
    pub(crate) fn is_defined(&self) -> bool {
        !self.definitions.is_empty()
    }

    pub(crate) fn is_lexical(&self) -> bool {
        self.definitions.first().is_some_and(|definition| definition.lexical)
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
    /// Whether its operands are on levels of precedence, rather than plain BNF.
    pub(crate) fn is_precedenced(&self) -> bool {
        self.alternatives.iter().any(|alternative| alternative.level > 0 || alternative.associativity().is_some())
    }
}

impl Alternative {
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
