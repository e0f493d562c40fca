//! A grammar as its author wrote it, whatever the notation. Every part keeps its place.

mod adverb;
mod expression;
mod levels;
mod rule;
mod sites;

use std::collections::HashMap;

pub use adverb::Associativity;
pub(crate) use adverb::{Adverb, ClosingPart, Code, CodeForm, Setting};
pub use expression::Punctuation;
pub(crate) use expression::{Expression, Form, Sequence};
pub(crate) use levels::Levels;
pub(crate) use rule::{Alternative, Definition, Instance, Rule, Supplied};
pub(crate) use sites::Event;

use crate::graph::reachable;
pub(crate) use crate::pattern::{Bounds, RuleId};
use crate::source::{Notation, Place};

/// A piece of the grammar's text, with escapes and brackets taken off.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub(crate) text: String,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) notation: Notation,
    /// The edition of the whole grammar, imports included.
    pub(crate) edition: Edition,
    /// Where the edition is declared, if it is.
    pub(crate) edition_place: Option<Place>,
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

/// Which rules give a grammar its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Edition {
    First = 1,
    Second = 2,
}

impl Edition {
    pub(crate) fn number(self) -> u32 {
        self as u32
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LayoutRule {
    Python,
    Ocean,
}

impl Model {
    pub(crate) fn new(notation: Notation) -> Self {
        Self {
            notation,
            edition: Edition::First,
            edition_place: None,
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
        self.rules.push(Rule { name: name.to_owned(), definitions: Vec::new(), instance: None, is_parameter: false });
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
        let lexical = reachable(&self.uses(), roots);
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
        for alternative in definitions.flat_map(|definition| &mut definition.alternatives) {
            alternative.walk_mut(visit);
        }
        let arguments = self.rules.iter_mut().flat_map(|rule| &mut rule.instance).flat_map(|it| &mut it.arguments);
        for expression in arguments.chain(&mut self.discards) {
            expression.walk_mut(visit);
        }
    }

    /// A rule as a use of it is written: its name, with any arguments.
    pub(crate) fn written_name(&self, id: RuleId) -> String {
        const DEEPEST: usize = 4;
        self.name_to_depth(id, DEEPEST)
    }

    fn name_to_depth(&self, id: RuleId, depth: usize) -> String {
        let rule = self.rule(id);
        let Some(instance) = &rule.instance else { return rule.name.clone() };
        let written = |argument: &Expression| match &argument.form {
            Form::Symbol(inner) if depth > 0 => self.name_to_depth(*inner, depth - 1),
            Form::Literal { text, .. } => format!("'{}'", text.escape_debug()),
            _ => "...".to_owned(),
        };
        format!("{}({})", rule.name, Vec::from_iter(instance.arguments.iter().map(written)).join(", "))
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
            let can_start = |rule: &Rule| !rule.is_lexical() && !rule.is_template() && rule.instance.is_none();
            let first = defined.iter().find(|(_, rule)| can_start(rule));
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

    /// For each rule, the rules that it mentions or looks ahead for. A use of a template has that and its arguments.
    pub(crate) fn uses(&self) -> Vec<Vec<usize>> {
        let mut uses = self.mentions();
        for (rule, used) in self.rules.iter().zip(&mut uses) {
            for lookahead in rule.lookaheads() {
                lookahead.walk(&mut |expression| used.extend(expression.symbol().map(RuleId::index)));
            }
            if let Some(instance) = rule.instance.as_ref().filter(|_| rule.is_placeholder()) {
                used.push(instance.template.index());
                used.extend(instance.arguments.iter().filter_map(Expression::symbol).map(RuleId::index));
            }
        }
        uses
    }

    /// The lexical rules that are tokens without a structural rule's using them: those marked
    /// `lexeme`, and in a lexer alone, all that nothing else uses.
    pub(crate) fn standalone_tokens(&self) -> Vec<RuleId> {
        let mut used = vec![!self.start_rules().is_empty(); self.rules.len()];
        for (rule, mentioned) in self.uses().into_iter().enumerate() {
            mentioned.into_iter().filter(|&other| other != rule).for_each(|other| used[other] = true);
        }
        self.discarded_rules().into_iter().for_each(|rule| used[rule] = true);
        let is_token = |&(id, rule): &(RuleId, &Rule)| {
            rule.is_lexical() && !rule.is_imported() && (!used[id.index()] || rule.lexeme_mark().is_some())
        };
        self.defined().into_iter().filter(is_token).map(|(id, _)| id).collect()
    }
}
