//! What the reduction of each production does to the stacks.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::stacks::Stacks;
use crate::emit::actions::Actions;
use crate::emit::names;
use crate::emit::schema::{NodeId, Owner, Schema, Type};
use crate::lower::{Child, Effect, Production, Style, Value};

/// The code of one reduction. It can use the variables `children` and `span`.
pub(super) struct Reduction {
    pub(super) length: usize,
    /// Whether its frames are the items of a sequence.
    pub(super) is_items: bool,
    /// What takes the children's values from their stacks.
    pub(super) statements: TokenStream,
    pub(super) made: Option<Made>,
    /// If it calls an action, whether that can fail.
    pub(super) action: Option<bool>,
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
        self.statements.is_empty() && self.made.is_none()
    }

    /// A text that is the same for reductions that do the same, or the same but for the value that they make.
    pub(super) fn text(&self, with_value: bool) -> String {
        let stack = self.made.as_ref().map(|made| &made.stack);
        let value = self.made.as_ref().filter(|_| with_value).map(|made| &made.value);
        format!("{} {} {} {}", self.length, self.is_items, self.statements, quote!(#stack #value))
    }
}

impl Reducer<'_> {
    pub(super) fn reduction(&mut self, production: &Production) -> Reduction {
        let children = production.children.as_slice();
        let mut reduction = Reduction {
            length: children.len(),
            is_items: production.effect == Effect::Items,
            statements: TokenStream::new(),
            made: None,
            action: None,
            word: "hidden".to_owned(),
        };
        match production.effect {
            Effect::Pass | Effect::Text(_) => {}
            Effect::Discard => reduction.statements = self.bind(children, &[]),
            Effect::Items => {
                for (index, child) in children.iter().enumerate().filter(|(_, child)| child.value.is_text()) {
                    let (stack, token) = (self.stacks.of(Type::Token), self.take(&child.value, &Type::Token, index));
                    reduction.statements.extend(quote!(#stack.push(#token);));
                }
                reduction.word = "tokens".to_owned();
            }
            Effect::Convert(rule) => self.alternative(Owner::Rule(rule), 0, children, &mut reduction),
            Effect::Alternative(rule, index) => self.alternative(Owner::Rule(rule), index, children, &mut reduction),
            Effect::Group(group, index) => self.alternative(Owner::Group(group), index, children, &mut reduction),
        }
        reduction
    }

    fn alternative(&mut self, owner: Owner, index: usize, children: &[Child], reduction: &mut Reduction) {
        if let Some(&node) = self.schema.node_of.get(&owner) {
            return self.node(node, index, children, reduction);
        }
        let (own, style, action) = match owner {
            Owner::Rule(rule) => (Value::Rule(rule), Style::Action, self.actions.0.get(&(rule, index))),
            Owner::Group(group) => (Value::Group(group), self.schema.grammar.bnf.groups[group.index()].style, None),
        };
        let own_type = self.schema.type_of(&own, style);
        let mut stacked = children.iter().filter(|child| child.value.is_stacked());
        if let (None, Some(only @ Child { value: Value::Rule(_) | Value::Group(_), hidden: false, .. }), None) =
            (action, stacked.next(), stacked.next())
            && self.schema.type_of(&only.value, style) == own_type
        {
            // The value is already where it belongs.
            return;
        }
        let informative = children.iter().enumerate().filter(|(_, child)| child.is_informative());
        let wanted: Vec<(usize, Type)> =
            informative.map(|(index, child)| (index, self.schema.type_of(&child.value, style))).collect();
        let values: Vec<TokenStream> = wanted.iter().map(|&(index, _)| variable(index)).collect();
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
        reduction.word = action.map_or_else(|| "group".to_owned(), |action| names::snake(&action.name.to_string()));
        reduction.action = action.map(|action| action.fallible);
        reduction.statements = self.bind(children, &wanted);
        reduction.made = Some(Made { value, stack: self.stacks.of(own_type) });
    }

    fn node(&mut self, id: NodeId, index: usize, children: &[Child], reduction: &mut Reduction) {
        let node = self.schema.node(id);
        let (name, variant) = (&node.name, &node.variants[index]);
        let variant_name = (!node.is_struct()).then_some(&variant.name).into_iter();
        let path = quote!(#name #(::#variant_name)*);
        let wanted: Vec<(usize, Type)> =
            variant.fields.iter().map(|field| (field.child, field.of_type.clone())).collect();
        let values = variant.fields.iter().map(|field| variable(field.child));
        let fields = variant.fields.iter().map(|field| &field.name);
        let value = match variant.is_wrapper {
            true => quote!(#path(#(#values)*)),
            false => quote!(#path { #(#fields: #values,)* span }),
        };
        reduction.word = names::snake(&path.to_string());
        reduction.statements = self.bind(children, &wanted);
        reduction.made = Some(Made { value, stack: self.stacks.of(Type::Node(id)) });
    }

    /// Pops all of `children`, and keeps each of the `wanted` ones in its [`variable`].
    fn bind(&mut self, children: &[Child], wanted: &[(usize, Type)]) -> TokenStream {
        let mut statements = TokenStream::new();
        for (index, child) in children.iter().enumerate().rev() {
            if let Some((_, of_type)) = wanted.iter().find(|&&(wanted, _)| wanted == index) {
                let (name, value) = (variable(index), self.take(&child.value, of_type, index));
                statements.extend(quote!(let #name = #value;));
            } else if child.value.is_stacked() {
                let value = &child.value;
                let item = if let Value::Optional(item) | Value::List { item, .. } = value { item } else { value };
                let (stack, count) = (self.stack_of(item), count(value, index));
                statements.extend(quote!(#stack.discard(#count);));
            }
        }
        statements
    }

    /// The stack of a rule, a group or the items of a list.
    fn stack_of(&mut self, value: &Value) -> TokenStream {
        self.stacks.of(self.schema.type_of(value, Style::Tree))
    }

    /// An expression for the value of the child at `index`.
    fn take(&mut self, value: &Value, of_type: &Type, index: usize) -> TokenStream {
        let child = Literal::usize_unsuffixed(index);
        match (value, of_type) {
            (Value::Literal(_) | Value::Text(_), Type::Str) => quote!(children.text(#child, self.input)),
            (Value::Literal(_) | Value::Text(_), _) => quote!(children.token(#child, self.input)),
            (Value::Optional(item), Type::Option(inner)) => {
                let inner = self.take(item, inner, index);
                quote!(if children.is_present(#child) { Some(#inner) } else { None })
            }
            (Value::Optional(_), _) => quote!(children.is_present(#child)),
            (Value::List { item, .. }, _) => {
                let (stack, count) = (self.stack_of(item), count(value, index));
                match of_type {
                    Type::List(_) => quote!(#stack.list(#count, &mut self.arena)),
                    _ if item.is_text() => quote!(runtime::texts(&mut #stack, #count)),
                    _ => quote!(#stack.take(#count)),
                }
            }
            _ => {
                let stack = self.stack_of(value);
                boxed(quote!(#stack.pop()), of_type)
            }
        }
    }
}

/// The variable that holds the value of the child at `index`.
fn variable(index: usize) -> TokenStream {
    let name = format_ident!("child_{index}");
    quote!(#name)
}

/// How many values the child at `index` has on its stack.
fn count(value: &Value, index: usize) -> TokenStream {
    let child = Literal::usize_unsuffixed(index);
    match value {
        Value::List { separated: false, .. } => quote!(children.items(#child)),
        Value::List { .. } | Value::Optional(_) => quote!(children.separated_items(#child)),
        _ => quote!(1),
    }
}

/// Adds the box that a field has and its stack does not.
fn boxed(value: TokenStream, of_type: &Type) -> TokenStream {
    match of_type {
        Type::Boxed(_) => quote!(self.arena.boxed(#value)),
        Type::Option(inner) if !boxed(quote!(), inner).is_empty() => {
            let inner = boxed(quote!(inner), inner);
            quote!(#value.map(|inner| #inner))
        }
        _ => value,
    }
}
