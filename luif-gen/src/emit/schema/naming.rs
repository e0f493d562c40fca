//! Names for variants and fields, where the grammar gives none. Users' code depends on
//! these choices, so `docs/generated-code.md` states them.

use luif::__internal::Supplier;
use proc_macro2::Ident;
use quote::format_ident;

use super::children::FixedChoice;
use super::recipes::Draft;
use super::{Field, NodeId, Owner, Part, Schema, Source, Type, Variant};
use crate::diagnostic::Diagnostic;
use crate::emit::names::{self, Scope};
use crate::lower::{Child, Shape, Style, Symbol, Value};
use crate::model::{RuleId, Word};

impl<'grammar> Schema<'grammar> {
    pub(super) fn named_variants(
        &self,
        owner: Owner,
        drafts: Vec<Draft<'grammar>>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<Variant<'grammar>> {
        let mut clashes = Vec::new();
        let names = if self.is_second_edition() {
            let words = self.distinct_names(owner, &drafts).into_iter().map(|word| (word.clone(), word));
            claim_variants(drafts.iter().map(|draft| draft.name).zip(words).collect(), &mut clashes)
        } else {
            self.variant_names(owner, &mut clashes)
        };
        debug_assert_eq!(names.len(), drafts.len());
        let is_enum = drafts.len() > 1;
        let variant = |(draft, name): (Draft<'grammar>, Ident)| {
            let fields = self.fields(owner, &draft, diagnostics);
            let covers_all = matches!(draft.children.as_slice(), [Child { label: None, .. }]);
            let is_wrapper =
                is_enum && covers_all && matches!(fields[..], [Field { of_type: Type::Token | Type::Node(_), .. }]);
            Variant { name, shapes: draft.shapes, note: draft.note, fields, is_wrapper }
        };
        let variants = drafts.into_iter().zip(names).map(variant).collect();
        diagnostics.append(&mut clashes);
        variants
    }

    /// The one variant of a rule that is a list.
    pub(super) fn named_list(&self, rule: RuleId) -> Variant<'grammar> {
        let shapes: Vec<&Shape> = self.alternatives(rule).map(|(_, shape)| shape).collect();
        let (word, item, child) = match &self.lists[&rule].item_value {
            Some(item) => (self.child_word(item), self.type_of(&item.value, Style::Tree), item.clone()),
            None => {
                let any = shapes.iter().flat_map(|shape| &shape.children).next().expect("a list has a step");
                let child = Child { value: Value::Nothing, label: None, ..any.clone() };
                ("item".to_owned(), Type::Node(self.node_of[&Owner::Item(rule)]), child)
            }
        };
        let word = if child.label.is_some() { word } else { names::plural(&names::snake(&word)) };
        let child = Child { value: Value::List { item: Box::new(child.value.clone()), separated: false }, ..child };
        let of_type = if item.is_tree() { Type::List(Box::new(item)) } else { Type::Vec(Box::new(item)) };
        let field = Field {
            name: Scope::default().claim(&names::field(&word)),
            part: Part { source: Source::Items, child },
            of_type,
        };
        Variant { name: format_ident!("List"), shapes, note: None, fields: vec![field], is_wrapper: false }
    }

    /// The names of edition 1. The functions of actions have these in any edition.
    pub(in crate::emit) fn variant_names(&self, owner: Owner, diagnostics: &mut Vec<Diagnostic>) -> Vec<Ident> {
        let shapes = self.shapes(owner).iter();
        claim_variants(
            shapes.map(|shape| (shape.name.as_ref(), self.variant_words(owner, shape))).collect(),
            diagnostics,
        )
    }

    /// A name for an alternative, and a longer one in case an earlier alternative has taken that.
    fn variant_words(&self, owner: Owner, shape: &Shape) -> (String, String) {
        let is_layout = |child: &Child| matches!(child.symbol, Symbol::Terminal(id) if self.grammar.bnf.terminals[id.index()].supplier == Supplier::Layout);
        // Layout ends most alternatives alike, so it names only one that has nothing else.
        let has_more = !shape.children.iter().all(is_layout);
        let literal = |child: &Child| match &child.value {
            Value::Literal(text) if !(has_more && is_layout(child)) => Some(text.clone()),
            _ => None,
        };
        let is_own = |child: &Child| matches!(child.value, Value::Rule(rule) if owner == Owner::Rule(rule));
        let literals: Vec<String> = shape.children.iter().filter_map(literal).collect();
        let values: Vec<String> = shape
            .children
            .iter()
            .filter(|child| child.is_informative() && !is_own(child))
            .map(|child| self.child_word(child))
            .collect();
        let brackets = [("(", ")", "parenthesized"), ("[", "]", "bracketed"), ("{", "}", "braced")];
        let enclosed = brackets.iter().find(|(opening, closing, _)| {
            shape.children.first().and_then(literal).as_deref() == Some(opening)
                && shape.children.last().and_then(literal).as_deref() == Some(closing)
        });
        let keyword = literals.iter().find(|text| text.contains(char::is_alphabetic));
        let is_operator = shape.children.iter().any(is_own);
        let is_block = shape.children.iter().any(is_layout);
        let short = match (enclosed, keyword, literals.first(), values.first()) {
            (Some((.., word)), ..) => (*word).to_owned(),
            (_, Some(keyword), ..) => names::spoken(keyword),
            (_, _, Some(sign), None) if matches!(shape.children.as_slice(), [_, operand] if is_own(operand)) => {
                format!("unary {}", names::spoken(sign))
            }
            (_, _, Some(sign), value) if is_operator || value.is_none() => names::spoken(sign),
            (.., Some(value)) => value.clone(),
            _ if is_operator => if is_block { "block" } else { "apply" }.to_owned(),
            _ => "empty".to_owned(),
        };
        let word = |child: &Child| literal(child).map_or_else(|| self.child_word(child), |text| names::spoken(&text));
        let mut others: Vec<String> =
            shape.children.iter().filter(|child| !is_own(child)).map(word).filter(|word| *word != short).collect();
        // What sets `if else` apart from `if` comes last.
        let last_keyword =
            literals.iter().rfind(|text| text.contains(char::is_alphabetic)).filter(|&last| Some(last) != keyword);
        let extra = last_keyword
            .map(|keyword| names::spoken(keyword))
            .or_else(|| values.last().filter(|last| **last != short).cloned());
        let long = format!("{short} {}", extra.or_else(|| others.pop()).unwrap_or_default());
        (short, long)
    }

    fn fields(&self, owner: Owner, draft: &Draft<'_>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Field> {
        let words: Vec<String> = draft.parts.iter().map(|part| self.part_word(owner, draft, part)).collect();
        let names = field_names(draft.parts.iter().zip(words).collect(), &mut |label| {
            let error = Diagnostic::error(format!("two fields of this alternative are labelled `{label}`"));
            diagnostics.push(error.at(draft.shapes[0].place));
        });
        let field = |(part, name): (&Part, Ident)| Field {
            name,
            of_type: self.type_of(&part.child.value, Style::Tree),
            part: part.clone(),
        };
        draft.parts.iter().zip(names).map(field).collect()
    }

    /// Whether a value has the type of `owner`'s own rule.
    pub(super) fn is_operand(&self, owner: Owner, value: &Value) -> bool {
        matches!((owner, value), (Owner::Rule(own), Value::Rule(rule)) if self.top(*rule) == own)
    }

    /// In a ladder, an operand is called by the enum's name whatever its rung.
    fn part_word(&self, owner: Owner, draft: &Draft<'_>, part: &Part) -> String {
        let is_operand = |part: &Part| self.is_operand(owner, &part.child.value);
        let is_chain = draft.bare == Some(0)
            && matches!(draft.parts[..], [_, Part { child: Child { value: Value::List { .. }, .. }, .. }]);
        let is_rung = matches!(owner, Owner::Rule(rule) if self.tops.contains_key(&rule));
        match part.source {
            _ if part.child.label.is_some() || !self.is_second_edition() => self.child_word(&part.child),
            Source::Run { single, length: 1, .. }
                if self.is_operand(owner, &draft.children[single].value) && is_rung =>
            {
                "operands".to_owned()
            }
            Source::Child(index) if is_chain && self.has_group_items(&draft.parts[1].child.value) => {
                ["first", "rest"][index].to_owned()
            }
            _ if is_operand(part) => self.grammar.model.rule(self.rule_of(owner)).name.clone(),
            _ if self.facts.choice(&part.child) == Some(FixedChoice::Keywords)
                && part.child.value.is_text()
                && draft.parts.iter().any(is_operand) =>
            {
                "operator".to_owned()
            }
            _ => self.child_word(&part.child),
        }
    }

    fn has_group_items(&self, value: &Value) -> bool {
        matches!(value, Value::List { item, .. } if matches!(**item, Value::Group(group) if self.only_value(group).is_none()))
    }

    /// The names of a node's variants and of their fields, where `words` has another word for some of all its fields.
    pub(super) fn names_by_parameters(&self, id: NodeId, words: &[Option<String>]) -> Vec<(Ident, Vec<Ident>)> {
        let (mut words, mut scope, mut names) = (words.iter(), Scope::default(), Vec::new());
        for variant in &self.node(id).variants {
            let (mut name, mut parts) = (variant.name.to_string(), Vec::new());
            for (Field { part, of_type, .. }, parameter) in variant.fields.iter().zip(&mut words) {
                let own = self.child_word(&part.child);
                let word = match parameter.as_ref().filter(|_| part.child.label.is_none()) {
                    Some(word) if of_type.is_sequence() => names::plural(&names::snake(word)),
                    Some(word) => word.clone(),
                    None => own.clone(),
                };
                if variant.shapes[0].name.is_none() && name.ends_with(&names::variant(&own)) {
                    name = name[..name.len() - names::variant(&own).len()].to_owned() + &names::variant(&word);
                }
                parts.push((part, word));
            }
            names.push((scope.claim(&name), field_names(parts, &mut |_| {})));
        }
        names
    }

    pub(in crate::emit) fn child_word(&self, child: &Child) -> String {
        let label = child.label.clone().filter(|label| label != Child::UNNAMED);
        label.unwrap_or_else(|| self.value_word(&child.value, self.value_noun(child)))
    }

    /// The word for a child's text, if no rule names it.
    pub(in crate::emit) fn value_noun(&self, child: &Child) -> &'static str {
        if self.facts.choice(child) == Some(FixedChoice::Signs) { "operator" } else { "text" }
    }

    /// `text` is the word for text that no rule names.
    fn value_word(&self, value: &Value, text: &str) -> String {
        match value {
            Value::Nothing => "item".to_owned(),
            Value::Text(None) => text.to_owned(),
            Value::Literal(text) => names::spoken(text),
            Value::Text(Some(rule)) | Value::Rule(rule) => self.grammar.model.rule(*rule).name.clone(),
            Value::Group(group) => match (self.only_part(*group), self.shapes(Owner::Group(*group))) {
                (Some(only), _) => self.child_word(&only),
                (_, [only]) => only.name.as_ref().map_or("item", |name| &name.text).to_owned(),
                _ => "choice".to_owned(),
            },
            Value::Optional(item) => self.value_word(item, text),
            Value::List { item, .. } => names::plural(&names::snake(&self.value_word(item, text))),
        }
    }
}

/// Each variant gets the name that it is given, or else its short word if that is free, or else its long one.
fn claim_variants(variants: Vec<(Option<&Word>, (String, String))>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Ident> {
    let mut scope = Scope::default();
    let mut claim = |name: &Word| {
        let claimed = scope.try_claim(&names::variant(&name.text));
        if claimed.is_none() {
            diagnostics.push(Diagnostic::error(format!("two alternatives are named `{}`", name.text)).at(name.place));
        }
        claimed
    };
    let given: Vec<Option<Ident>> = variants.iter().map(|(name, _)| claim((*name)?)).collect();
    let name = |((_, (short, long)), given): ((_, (String, String)), Option<Ident>)| {
        given
            .or_else(|| scope.try_claim(&names::variant(&short)))
            .unwrap_or_else(|| scope.claim(&names::variant(&long)))
    };
    variants.into_iter().zip(given).map(name).collect()
}

/// A name for each part, from its label or its word. `clash` is told of a label that is used twice.
fn field_names(parts: Vec<(&Part, String)>, clash: &mut dyn FnMut(&str)) -> Vec<Ident> {
    let mut scope = Scope::default();
    let mut claim = |label: &String| {
        let claimed = scope.try_claim(&names::field(label));
        if claimed.is_none() {
            clash(label);
        }
        claimed
    };
    let given: Vec<Option<Ident>> = parts.iter().map(|(part, _)| claim(part.child.label.as_ref()?)).collect();
    let words: Vec<String> = parts.iter().map(|(_, word)| names::field(word)).collect();
    let mut names = Vec::new();
    for (place, given) in given.into_iter().enumerate() {
        let is_twin = |&other: &usize| parts[other].0.child.label.is_none() && words[other] == words[place];
        let twins: Vec<usize> = (0..words.len()).filter(is_twin).collect();
        let word = match twins.iter().position(|&twin| twin == place) {
            Some(side) if twins.len() == 2 && parts.len() <= 3 => ["left", "right"][side].to_owned(),
            Some(number) if twins.len() > 1 => format!("{}_{}", words[place].trim_end_matches('_'), number + 1),
            _ => words[place].clone(),
        };
        names.push(given.unwrap_or_else(|| scope.claim(&word)));
    }
    names
}
