//! Each node's variants, and what each alternative does to make one.
//!
//! ```text
//! Or ::= And ('||' And)*          Either: with no `||` it is Pass, and else it builds `Or { operands }`
//! And ::= Atom | And '&&' Atom    Pass, since `Atom` is already an `Or`; it builds `And { left, right }`
//! Atom ::= Path | '(' Or ')'      Either: a lone name builds `Name(Token)`, and else `Path(Path)`; it builds `Parenthesized`
//! Path ::= Name | Root '::' Name
//! ```

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::children::FixedChoice;
use super::{AlternativeId, Item, NodeId, Owner, Part, Schema, Source, Variant, VariantId};
use crate::diagnostic::Diagnostic;
use crate::emit::documentation::inline_code;
use crate::lower::{Child, Origin, Shape, Value};
use crate::model::RuleId;
use crate::pattern::{Construct, Pattern, ranges_of};

pub(in crate::emit) enum Recipe {
    /// The value is already on its stack.
    Pass,
    Build(Build),
    /// The first recipe if the test holds, and else the second.
    Either(Test, Box<Recipe>, Box<Recipe>),
    /// Adds an item to a rule that is a list. If the item is a node, this builds it.
    Item(RuleId, Item, Option<Build>),
}

pub(in crate::emit) struct Build {
    pub(in crate::emit) node: NodeId,
    pub(in crate::emit) variant: VariantId,
    /// The children that the variant is made of. The sources of its fields count from the first.
    pub(in crate::emit) children: Range<usize>,
}

pub(in crate::emit) enum Test {
    /// These optional children are all absent.
    Absent(Vec<usize>),
    /// The last value of a rule is a lone name: it has the first of these alternatives, whose child has the next, and so on.
    LoneName(RuleId, Vec<AlternativeId>),
}

/// A variant that has no names yet.
pub(super) struct Draft<'grammar> {
    pub(super) shapes: Vec<&'grammar Shape>,
    pub(super) children: Vec<Child>,
    pub(super) parts: Vec<Part>,
    /// The `name` adverb.
    pub(super) name: Option<&'grammar crate::model::Word>,
    /// The rung that it is the only operator of.
    pub(super) rung: Option<RuleId>,
    /// The child that it adds something to, if it is that child with nothing added.
    pub(super) bare: Option<usize>,
    pub(super) note: Option<String>,
}

/// The variants of one node so far.
struct Drafts<'grammar> {
    node: NodeId,
    all: Vec<Draft<'grammar>>,
}

impl<'grammar> Schema<'grammar> {
    /// Also adds the recipes of the alternatives that make them.
    pub(super) fn variants(
        &mut self,
        node: NodeId,
        owner: Owner,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<Variant<'grammar>> {
        let mut drafts = Drafts { node, all: Vec::new() };
        match owner {
            Owner::Rule(rule) if self.lists.contains_key(&rule) => return vec![self.list_variant(rule)],
            Owner::Rule(top) => {
                for rule in self.rungs_of(top) {
                    self.draft_rule(rule, &mut drafts);
                }
            }
            Owner::Item(rule) => {
                for (id, item) in self.lists[&rule].alternatives.clone() {
                    let shape = &self.shapes(id.0)[id.1];
                    let build = (!item.unit.is_empty())
                        .then(|| self.add(&mut drafts, self.draft(shape, item.unit.clone()), &item.unit));
                    self.recipes.insert(id, Recipe::Item(rule, item, build));
                }
            }
            Owner::Group(_) => {
                for (index, shape) in self.shapes(owner).iter().enumerate() {
                    let recipe = self.build_whole(shape, None, &mut drafts);
                    self.recipes.insert((owner, index), recipe);
                }
            }
        }
        self.named_variants(owner, drafts.all, diagnostics)
    }

    fn list_variant(&mut self, rule: RuleId) -> Variant<'grammar> {
        let list = &self.lists[&rule];
        if self.choices.contains_key(&rule) {
            self.recipes.insert((Owner::Rule(rule), 0), Recipe::Pass);
        }
        self.recipes.extend(list.links.iter().map(|&group| ((Owner::Group(group), 0), Recipe::Pass)));
        if list.item_value.is_some() {
            self.recipes
                .extend(list.alternatives.iter().map(|(&id, item)| (id, Recipe::Item(rule, item.clone(), None))));
        }
        self.named_list(rule)
    }

    fn draft_rule(&mut self, rule: RuleId, drafts: &mut Drafts<'grammar>) {
        if self.choices.contains_key(&rule) {
            self.recipes.insert((Owner::Rule(rule), 0), Recipe::Pass);
        }
        let is_rung = self.tops.contains_key(&rule);
        let is_precedenced = self.grammar.model.rule(rule).definitions.iter().any(|it| it.is_precedenced());
        let has_one_operator = self.alternatives(rule).filter(|(_, shape)| shape.children.len() > 1).count() == 1;
        let rung = (is_rung && has_one_operator).then_some(rule);
        for (id, shape) in self.alternatives(rule) {
            let is_operand = is_rung || is_precedenced && self.is_second_edition() && shape.children.len() == 1;
            let recipe = match self.bare_child(shape).filter(|_| is_operand) {
                None => self.build_whole(shape, rung, drafts),
                Some(bare) if shape.children.len() == 1 => self.bare(rule, shape, bare, drafts),
                Some(bare) => {
                    let others: Vec<usize> = (0..shape.children.len()).filter(|&index| index != bare).collect();
                    let mut draft = Draft { rung, bare: Some(bare), ..self.draft(shape, 0..shape.children.len()) };
                    if let [only] = others[..] {
                        make_present(&mut draft.parts, only);
                    }
                    let alone = self.bare(rule, shape, bare, drafts);
                    let whole = Recipe::Build(self.add(drafts, draft, &(0..shape.children.len())));
                    Recipe::Either(Test::Absent(others), Box::new(alone), Box::new(whole))
                }
            };
            self.recipes.insert(id, recipe);
        }
    }

    fn draft(&self, shape: &'grammar Shape, range: Range<usize>) -> Draft<'grammar> {
        let name = shape.name.as_ref().filter(|_| range.len() == shape.children.len());
        let children = shape.children[range].to_vec();
        Draft { shapes: vec![shape], parts: self.parts(&children), children, name, rung: None, bare: None, note: None }
    }

    fn build_whole(&self, shape: &'grammar Shape, rung: Option<RuleId>, drafts: &mut Drafts<'grammar>) -> Recipe {
        let all = 0..shape.children.len();
        Recipe::Build(self.add(drafts, Draft { rung, ..self.draft(shape, all.clone()) }, &all))
    }

    /// The recipe of an operand that is just the child at `index`.
    fn bare(&self, rule: RuleId, shape: &'grammar Shape, index: usize, drafts: &mut Drafts<'grammar>) -> Recipe {
        let (range, child) = (index..index + 1, Child { label: None, ..shape.children[index].clone() });
        let alone = |child: Child| {
            let children = vec![child];
            let note = (shape.children.len() > 1).then(|| "with nothing added".to_owned());
            Draft { parts: self.parts(&children), children, note, ..self.draft(shape, range.clone()) }
        };
        let Value::Rule(inner) = child.value else { return Recipe::Build(self.add(drafts, alone(child), &range)) };
        if self.top(inner) == self.top(rule) && self.tops.contains_key(&rule) {
            return Recipe::Pass;
        }
        let Some((token, path)) = self.way_to_name(inner, &mut HashSet::from([rule])) else {
            return Recipe::Build(self.add(drafts, alone(child), &range));
        };
        // A rule that is always a name gives the variant its own, which tells `Variable` from `Constant`.
        if path.iter().all(|&(owner, _)| self.shapes(owner).len() == 1) {
            let name = alone(Child { value: Value::Text(Some(inner)), ..child });
            return Recipe::Build(self.add(drafts, name, &range));
        }
        let name = Child { value: Value::Text(Some(token)), ..child.clone() };
        let rungs = self.rungs_of(self.top(rule));
        let mut others = rungs.into_iter().flat_map(|rung| self.alternatives(rung)).map(|(_, it)| &it.children);
        let is_name = |children: &Vec<Child>| matches!(children.as_slice(), [only] if only.value == name.value);
        if others.any(is_name) || drafts.all.iter().any(|draft| is_name(&draft.children)) {
            return Recipe::Build(self.add(drafts, alone(child), &range));
        }
        let token = inline_code(&self.grammar.model.rule(token).name);
        let lone = Draft { note: Some(format!("where that is a lone {token}")), ..alone(name) };
        let other = Draft { note: Some(format!("unless that is a lone {token}")), ..alone(child) };
        let [lone, other] = [lone, other].map(|draft| Box::new(Recipe::Build(self.add(drafts, draft, &range))));
        Recipe::Either(Test::LoneName(inner, path), lone, other)
    }

    /// The first token for names that a rule can be with nothing added, and the alternatives that lead there.
    fn way_to_name(&self, rule: RuleId, seen: &mut HashSet<RuleId>) -> Option<(RuleId, Vec<AlternativeId>)> {
        /// Synonyms go no deeper in a real grammar, and the test for a lone name nests this far.
        const LONGEST: usize = 16;
        let is_plain =
            !(self.code.types.contains_key(&rule) || self.lists.contains_key(&rule) || self.tops.contains_key(&rule));
        let has_levels = self.grammar.model.rule(rule).definitions.iter().any(|it| it.is_precedenced());
        if !is_plain || has_levels || seen.len() > LONGEST || !seen.insert(rule) {
            return None;
        }
        self.alternatives(rule).find_map(|(id, shape)| {
            let (token, mut path) = match shape.children.as_slice() {
                [Child { hidden: false, value: Value::Rule(inner), .. }] => self.way_to_name(*inner, seen)?,
                [Child { hidden: false, value: Value::Text(Some(token)), .. }] => {
                    let terminal = self.grammar.bnf.terminals.iter().find(|it| it.origin == Origin::Rule(*token));
                    let pattern =
                        terminal.map(|it| &it.pattern).or_else(|| self.grammar.spellings.text_rule(*token))?;
                    let is_name = ['x', 'X'].iter().any(|&letter| matches_letter(pattern, letter, &mut HashMap::new()));
                    (is_name.then_some(*token)?, Vec::new())
                }
                _ => return None,
            };
            path.insert(0, id);
            Some((token, path))
        })
    }

    /// In edition 2, alternatives that differ in nothing but their rung or their choice of signs make one variant.
    fn add(&self, drafts: &mut Drafts<'grammar>, draft: Draft<'grammar>, children: &Range<usize>) -> Build {
        let is_same = |other: &Draft<'_>| {
            let mut pairs = other.children.iter().zip(&draft.children);
            (other.name.is_none() && draft.name.is_none() && other.bare == draft.bare)
                && other.children.len() == draft.children.len()
                && other.parts.iter().map(|it| it.source).eq(draft.parts.iter().map(|it| it.source))
                && pairs.all(|(left, right)| self.is_interchangeable(left, right))
        };
        let twin = drafts.all.iter().position(|other| self.is_second_edition() && is_same(other));
        if let Some(twin) = twin {
            drafts.all[twin].shapes.extend(draft.shapes);
            drafts.all[twin].rung = None;
        } else {
            drafts.all.push(draft);
        }
        Build {
            node: drafts.node,
            variant: VariantId::new(twin.unwrap_or(drafts.all.len() - 1)),
            children: children.clone(),
        }
    }

    fn is_interchangeable(&self, left: &Child, right: &Child) -> bool {
        let is_signs = |child: &Child| self.facts.choice(child) == Some(FixedChoice::Signs);
        let same_value = match (&left.value, &right.value) {
            (Value::Rule(left), Value::Rule(right)) => self.top(*left) == self.top(*right),
            (Value::Text(None), Value::Text(None)) if is_signs(left) && is_signs(right) => true,
            (Value::Text(Some(_)), _) => left.value == right.value,
            _ => left.value == right.value && left.symbol == right.symbol,
        };
        same_value && left.hidden == right.hidden && left.label == right.label
    }
}

/// Where only one child can be absent, the variant that is not bare always has it.
fn make_present(parts: &mut Vec<Part>, index: usize) {
    parts.retain_mut(|part| {
        if let (true, Value::Optional(item)) = (part.source == Source::Child(index), part.child.value.clone()) {
            (part.source, part.child.value) = (Source::Present(index), *item);
        }
        part.child.is_informative()
    });
}

/// Whether a pattern matches just this letter. Patterns share their parts, so `known` has the answers so far.
fn matches_letter(pattern: &Pattern, letter: char, known: &mut HashMap<*const Pattern, bool>) -> bool {
    if let Some(&answer) = known.get(&std::ptr::from_ref(pattern)) {
        return answer;
    }
    let answer = match &pattern.construct {
        Construct::Class(class, _) => ranges_of(class).iter().any(|&(first, last)| (first..=last).contains(&letter)),
        Construct::Concatenation(parts) => {
            let solid = parts.iter().filter(|part| !part.nullable).count();
            parts.iter().any(|part| solid == usize::from(!part.nullable) && matches_letter(part, letter, known))
        }
        Construct::Choice(parts) => parts.iter().any(|part| matches_letter(part, letter, known)),
        Construct::Repetition(item, bounds) => bounds.least <= 1 && matches_letter(item, letter, known),
        Construct::Automaton(automaton, _) => automaton.matches(&letter.to_string()),
        _ => false,
    };
    known.insert(pattern, answer);
    answer
}
