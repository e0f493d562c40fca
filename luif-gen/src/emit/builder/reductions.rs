//! What the reduction of each production does to the stacks.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::stacks::Stacks;
use super::taking::{Wanted, variable};
use crate::emit::actions::{Actions, Extra};
use crate::emit::names;
use crate::emit::schema::{AlternativeId, Build, Item, NodeId, Owner, Recipe, Schema, Source, Test, Type, VariantId};
use crate::lower::{Child, Effect, Production, Style, Value};
use crate::model::RuleId;

/// The code of one reduction. It can use the variables `children` and `span`.
pub(super) struct Reduction {
    pub(super) length: usize,
    /// Whether its frames are the items of a sequence.
    pub(super) is_items: bool,
    pub(super) work: Work,
}

#[derive(Default)]
pub(super) struct Work {
    /// What takes the children's values from their stacks.
    pub(super) statements: TokenStream,
    pub(super) made: Option<Made>,
    /// If it calls an action, whether that can fail.
    pub(super) action: Option<bool>,
    /// Whether it uses the reduction's `span`.
    pub(super) has_span: bool,
    /// What its function is named after.
    pub(super) word: String,
}

/// A value, and the stack that it goes on.
pub(super) struct Made {
    pub(super) value: TokenStream,
    pub(super) stack: TokenStream,
}

pub(super) struct Reducer<'schema> {
    pub(super) schema: &'schema Schema<'schema>,
    pub(super) actions: &'schema Actions,
    pub(super) stacks: Stacks<'schema>,
}

impl Reduction {
    /// Whether it leaves the stacks of values alone.
    pub(super) fn only_joins(&self) -> bool {
        self.work.statements.is_empty() && self.work.made.is_none()
    }

    /// A text that is the same for reductions that do the same, or the same but for the value that they make.
    pub(super) fn text(&self, with_value: bool) -> String {
        let stack = self.work.made.as_ref().map(|made| &made.stack);
        let value = self.work.made.as_ref().filter(|_| with_value).map(|made| &made.value);
        format!("{} {} {} {}", self.length, self.is_items, self.work.statements, quote!(#stack #value))
    }
}

impl Work {
    fn of(word: &str, statements: TokenStream) -> Self {
        Self { statements, word: word.to_owned(), ..Self::default() }
    }

    fn into_statements(self) -> TokenStream {
        let statements = self.statements;
        let push = self.made.map(|Made { value, stack }| quote!(#stack.push(#value);));
        quote!(#statements #push)
    }
}

impl Reducer<'_> {
    pub(super) fn reduction(&mut self, production: &Production) -> Reduction {
        let children = production.children.as_slice();
        let work = match production.effect {
            Effect::Pass | Effect::Text(_) => Work::default(),
            Effect::Discard => Work::of("hidden", self.bind(children, 0..children.len(), &[])),
            Effect::Items => {
                let texts = children.iter().enumerate().filter(|(_, child)| child.value.is_text());
                Work::of("tokens", texts.map(|(index, child)| self.stack_item(&child.value, index)).collect())
            }
            Effect::Convert(rule) => self.alternative((Owner::Rule(rule), 0), children),
            Effect::Alternative(rule, index) => self.alternative((Owner::Rule(rule), index), children),
            Effect::Group(group, index) => self.alternative((Owner::Group(group), index), children),
        };
        Reduction { length: children.len(), is_items: production.effect == Effect::Items, work }
    }

    fn alternative(&mut self, id: AlternativeId, children: &[Child]) -> Work {
        if let Some(recipe) = self.schema.recipes.get(&id) {
            return self.follow(recipe, children);
        }
        let (own, style, action) = match id.0 {
            Owner::Rule(rule) | Owner::Item(rule) => {
                (Value::Rule(rule), Style::Action, self.actions.0.get(&(rule, id.1)))
            }
            Owner::Group(group) => (Value::Group(group), self.schema.grammar.bnf.groups[group.index()].style, None),
        };
        let own_type = self.schema.type_of(&own, style);
        let mut stacked = children.iter().filter(|child| child.value.is_stacked());
        if let (None, Some(only @ Child { value: Value::Rule(_) | Value::Group(_), hidden: false, .. }), None) =
            (action, stacked.next(), stacked.next())
            && self.schema.type_of(&only.value, style) == own_type
            && self.open_list(&only.value).is_none()
        {
            // The value is already where it belongs.
            return Work::default();
        }
        let written = &self.schema.shapes(id.0)[id.1].children;
        let parts = action.map_or_else(|| self.schema.parts(written), |action| action.parts.clone());
        let wanted: Vec<Wanted> =
            parts.iter().map(|it| (it.source, self.schema.type_of(&it.child.value, style))).collect();
        let values: Vec<TokenStream> = parts.iter().map(|part| variable(part.source)).collect();
        let value = match action {
            Some(action) => {
                let extras =
                    action.extras.iter().map(|extra| extra.argument(self.schema, action.rule, action.alternative));
                let (name, arguments, fails) = (&action.name, extras.chain(values), action.fallible.then(|| quote!(?)));
                quote!(LuifActions::#name(#(#arguments),*) #fails)
            }
            None if values.len() == 1 => quote!(#(#values)*),
            None => quote!((#(#values),*)),
        };
        Work {
            statements: self.bind(children, 0..children.len(), &wanted),
            made: Some(Made { value, stack: self.stacks.of(own_type) }),
            action: action.map(|action| action.fallible),
            has_span: action.is_some_and(|action| action.extras.contains(&Extra::Context)),
            word: action.map_or_else(|| "group".to_owned(), |action| names::snake(&action.name.to_string())),
        }
    }

    fn follow(&mut self, recipe: &Recipe, children: &[Child]) -> Work {
        match recipe {
            Recipe::Pass => Work::default(),
            Recipe::Build(build) => self.build(build, children),
            Recipe::Item(rule, item, build) => self.item(*rule, item, build.as_ref(), children),
            Recipe::Either(test, first, second) => {
                let (test, first, second) =
                    (self.test(test), self.follow(first, children), self.follow(second, children));
                let (word, has_span) = (second.word.clone(), first.has_span || second.has_span);
                let (first, second) = (first.into_statements(), second.into_statements());
                let statements = match first.is_empty() {
                    true => quote!(if !(#test) { #second }),
                    false => quote!(if #test { #first } else { #second }),
                };
                Work { has_span, ..Work::of(&word, statements) }
            }
        }
    }

    fn test(&mut self, test: &Test) -> TokenStream {
        match test {
            Test::Absent(children) => {
                let numbers = children.iter().map(|&child| Literal::usize_unsuffixed(child));
                quote!(#(children.items(#numbers) == 0)&&*)
            }
            Test::LoneName(rule, way) => {
                let stack = self.stack_of(&Value::Rule(*rule));
                self.has_alternatives(quote!(#stack.last()), way)
            }
        }
    }

    /// Whether the node that `reference` points to was made by the first of `way`, its one child by the next, and so on.
    fn has_alternatives(&self, reference: TokenStream, way: &[AlternativeId]) -> TokenStream {
        let [first, rest @ ..] = way else { return quote!(true) };
        let Recipe::Build(build) = &self.schema.recipes[first] else {
            unreachable!("no ladder is on the way to a name")
        };
        let (node, path) = (self.schema.node(build.node), self.path(build.node, build.variant));
        let variant = node.variant(build.variant);
        let (field, inner) = (&variant.fields[0].name, if rest.is_empty() { quote!(_) } else { quote!(inner) });
        let pattern = if variant.is_wrapper { quote!(#path(#inner)) } else { quote!(#path { #field: #inner, .. }) };
        let inside = if matches!(variant.fields[0].of_type, Type::Boxed(_)) { quote!(&**inner) } else { quote!(inner) };
        let (holds, otherwise) =
            (self.has_alternatives(inside, rest), (!node.is_struct()).then(|| quote!(_ => false,)));
        quote!(match #reference { #pattern => #holds, #otherwise })
    }

    pub(super) fn path(&self, node: NodeId, variant: VariantId) -> TokenStream {
        let node = self.schema.node(node);
        let (name, variant) = (&node.name, &node.variant(variant).name);
        if node.is_struct() { quote!(#name) } else { quote!(#name::#variant) }
    }

    fn build(&mut self, build: &Build, children: &[Child]) -> Work {
        let (variant, path) =
            (self.schema.node(build.node).variant(build.variant), self.path(build.node, build.variant));
        let wanted: Vec<Wanted> = variant.fields.iter().map(|it| (it.part.source, it.of_type.clone())).collect();
        let (fields, values) = (variant.fields.iter().map(|it| &it.name), wanted.iter().map(|it| variable(it.0)));
        let value = match variant.is_wrapper {
            true => quote!(#path(#(#values)*)),
            false => quote!(#path { #(#fields: #values,)* span }),
        };
        Work {
            statements: self.bind(children, build.children.clone(), &wanted),
            made: Some(Made { value, stack: self.stacks.of(Type::Node(build.node)) }),
            action: None,
            has_span: !variant.is_wrapper,
            word: names::snake(&path.to_string()),
        }
    }

    /// A rule that is a list leaves its items on their stack, and their number among the open lists.
    fn item(&mut self, rule: RuleId, item: &Item, build: Option<&Build>, children: &[Child]) -> Work {
        let list = &self.schema.lists[&rule];
        let added = match build {
            Some(build) => {
                let [first, last] = [item.unit.start, item.unit.end - 1].map(Literal::usize_unsuffixed);
                let has_span = !self.schema.node(build.node).variant(build.variant).is_wrapper;
                let span = has_span.then(|| quote!(let span = children.span_of(#first, #last);));
                let statements = self.build(build, children).into_statements();
                quote!({ #span #statements })
            }
            None => {
                let is_item = |&index: &usize| children[index].is_informative() || item.unit.len() == 1;
                item.unit
                    .clone()
                    .find(is_item)
                    .map(|index| self.stack_item(&children[index].value, index))
                    .unwrap_or_default()
            }
        };
        let (lists, count) = (self.stacks.open_lists(), Literal::usize_unsuffixed(usize::from(!item.unit.is_empty())));
        let statements = match item.rest {
            None => quote!(#added #lists.open(#count, span);),
            Some(rest) => {
                let number = Literal::usize_unsuffixed(rest);
                let earlier = match children[rest].value {
                    Value::Optional(_) => quote!(if children.is_present(#number) { #lists.close().0 } else { 0 }),
                    _ => quote!(#lists.close().0),
                };
                // Children are taken last first, and the item may be an open list too.
                match list.is_backwards {
                    true => quote!(let earlier = #earlier; #added #lists.open(earlier + 1, span);),
                    false => quote!(#added let earlier = #earlier; #lists.open(earlier + 1, span);),
                }
            }
        };
        Work { has_span: true, ..Work::of(&names::snake(&self.schema.grammar.model.rule(rule).name), statements) }
    }

    /// Puts the child at `index` on the stack of items, unless it is there already.
    fn stack_item(&mut self, value: &Value, index: usize) -> TokenStream {
        if self.is_in_place(value) {
            return TokenStream::new();
        }
        let of_type = self.schema.type_of(value, Style::Tree);
        let (item, stack, name) =
            (self.take(value, &of_type, index), self.stacks.of(of_type), variable(Source::Child(index)));
        quote!(let #name = #item; #stack.push(#name);)
    }
}
