//! The code that takes children's values from their stacks.
//!
//! A rule that is a list stays *open* until its parent takes it, so that each step costs no allocation:
//!
//! ```text
//! Args ::= Arg | Args ',' Arg      after `f(a, b, c`      arg: [a, b, c]      open lists: [3 items at 2..9]
//! ```

use std::ops::Range;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::reductions::Reducer;
use crate::emit::schema::{Owner, Source, Type, VariantId};
use crate::lower::{Child, GroupId, Style, Value};
use crate::model::RuleId;

/// A value to keep, and the type to have it in.
pub(super) type Wanted = (Source, Type);

/// The child at which a part is taken, which is its last.
fn last_child(source: Source) -> usize {
    match source {
        Source::Child(index) | Source::Present(index) => index,
        Source::Run { single, length, sequence } => sequence.max(single + length - 1),
        Source::Items => unreachable!("a list is built when it is closed"),
    }
}

/// The variable that holds the value of a part.
pub(super) fn variable(source: Source) -> TokenStream {
    let name = format_ident!("child_{}", last_child(source));
    quote!(#name)
}

impl Reducer<'_> {
    /// Pops the `children` in `range`, and keeps each `wanted` value in its [`variable`]. Sources count from the range's start.
    pub(super) fn bind(&mut self, children: &[Child], range: Range<usize>, wanted: &[Wanted]) -> TokenStream {
        let mut statements = TokenStream::new();
        for index in range.clone().rev() {
            let (value, place) = (&children[index].value, index - range.start);
            let is_in_run = |it: &Wanted| match it.0 {
                Source::Run { single, length, sequence } => {
                    place == sequence || (single..single + length).contains(&place)
                }
                _ => false,
            };
            let Some((source, of_type)) = wanted.iter().find(|(source, _)| last_child(*source) == place) else {
                if !wanted.iter().any(is_in_run) {
                    statements.extend(self.discard(value, index));
                }
                continue;
            };
            let taken = match (*source, value) {
                (Source::Present(_), Value::Optional(item)) => self.take(item, of_type, index),
                (Source::Run { single, length, sequence }, _) => self.run(
                    children,
                    range.start + single..range.start + single + length,
                    range.start + sequence,
                    of_type,
                ),
                // A node that is only a name has become a token.
                (_, Value::Rule(_)) if *of_type == Type::Token => {
                    statements.extend(self.discard(value, index));
                    self.take(&Value::Text(None), of_type, index)
                }
                _ => self.take(value, of_type, index),
            };
            let name = variable(*source);
            statements.extend(quote!(let #name = #taken;));
        }
        statements
    }

    /// The stack of a rule, a group or the items of a list.
    pub(super) fn stack_of(&mut self, value: &Value) -> TokenStream {
        self.stacks.of(self.schema.type_of(value, Style::Tree))
    }

    pub(super) fn open_list(&self, value: &Value) -> Option<RuleId> {
        if let Value::Rule(rule) = value { self.schema.lists.contains_key(rule).then_some(*rule) } else { None }
    }

    /// Whether a single value is on the stack of its type.
    pub(super) fn is_in_place(&self, value: &Value) -> bool {
        matches!(value, Value::Rule(_) | Value::Group(_)) && self.open_list(value).is_none()
    }

    /// An expression for the value of the child at `index`.
    pub(super) fn take(&mut self, value: &Value, of_type: &Type, index: usize) -> TokenStream {
        let child = Literal::usize_unsuffixed(index);
        match (value, of_type) {
            (Value::Literal(_) | Value::Text(_), Type::Str) => quote!(children.text(#child, self.input)),
            (Value::Literal(_) | Value::Text(_), _) => quote!(children.token(#child, self.input)),
            (Value::Optional(item), Type::Option(inner)) => {
                let is_flattened = self.schema.is_second_edition()
                    && matches!(self.schema.type_of(item, Style::Tree), Type::Option(_));
                let inner = self.take(item, if is_flattened { of_type } else { inner }, index);
                let present = if is_flattened { inner } else { quote!(Some(#inner)) };
                quote!(if children.is_present(#child) { #present } else { None })
            }
            (Value::Optional(_), _) => quote!(children.is_present(#child)),
            (Value::List { item, .. }, _) => {
                let count = count(value, index);
                let (closed, items) = (self.close_all(item, &count), self.items(item, of_type, count));
                if closed.is_empty() { items } else { quote!({ #closed #items }) }
            }
            _ => match self.open_list(value) {
                Some(rule) if matches!(of_type, Type::Boxed(_)) => {
                    let list = self.close(rule);
                    quote!({ let list = #list; self.arena.boxed(list) })
                }
                Some(rule) => self.close(rule),
                None => {
                    let stack = self.stack_of(value);
                    boxed(quote!(#stack.pop()), of_type)
                }
            },
        }
    }

    /// The last `count` items as one value.
    fn items(&mut self, item: &Value, of_type: &Type, count: TokenStream) -> TokenStream {
        let stack = self.stack_of(item);
        match of_type {
            Type::List(_) => quote!(#stack.list(#count, &mut self.arena)),
            _ if item.is_text() => quote!(runtime::texts(&mut #stack, #count)),
            _ => quote!(#stack.take(#count)),
        }
    }

    /// One list of the item that the children `single` make and the items of the child `sequence`.
    fn run(&mut self, children: &[Child], single: Range<usize>, sequence: usize, of_type: &Type) -> TokenStream {
        let Value::List { item, .. } = &children[sequence].value else { unreachable!("a run has a sequence") };
        let (value, count) = (&children[single.start].value, count(&children[sequence].value, sequence));
        let (items, item_type) =
            (self.items(item, of_type, quote!(#count + 1)), self.schema.type_of(item, Style::Tree));
        let taken = match **item {
            Value::Group(group) if single.len() > 1 => self.group_from(group, children, single.clone()),
            _ if self.is_in_place(value) => return items,
            _ => self.take(value, &item_type, single.start),
        };
        let (closed, stack) = (self.close_all(item, &count), self.stacks.of(item_type));
        match single.start < sequence {
            true => quote!({ #closed let first = #taken; #stack.insert_under(#count, first); #items }),
            false => quote!({ let last = #taken; #closed #stack.push(last); #items }),
        }
    }

    /// An expression for a group's node, made from `range`, which is the group's children less its outer literals.
    fn group_from(&mut self, group: GroupId, children: &[Child], range: Range<usize>) -> TokenStream {
        let (id, shape) = (self.schema.node_of[&Owner::Group(group)], &self.schema.shapes(Owner::Group(group))[0]);
        let skipped = shape.children.iter().take_while(|child| !child.is_informative()).count();
        let fields = &self.schema.node(id).variants[0].fields;
        let wanted: Vec<Wanted> =
            fields.iter().map(|it| (it.part.source.moved_back(skipped), it.of_type.clone())).collect();
        let (names, values) = (fields.iter().map(|field| &field.name), wanted.iter().map(|it| variable(it.0)));
        let [first, last] = [range.start, range.end - 1].map(Literal::usize_unsuffixed);
        let (statements, path) = (self.bind(children, range, &wanted), self.path(id, VariantId::new(0)));
        quote!({ #statements #path { #(#names: #values,)* span: children.span_of(#first, #last) } })
    }

    /// An expression for the node of the last open list.
    pub(super) fn close(&mut self, rule: RuleId) -> TokenStream {
        let (list, id) = (&self.schema.lists[&rule], self.schema.node_of[&Owner::Rule(rule)]);
        let (path, field) = (self.path(id, VariantId::new(0)), &self.schema.node(id).variants[0].fields[0]);
        let (Type::List(item) | Type::Vec(item)) = &field.of_type else {
            unreachable!("a list's one field has its items")
        };
        let (lists, stack, name) = (self.stacks.open_lists(), self.stacks.of((**item).clone()), &field.name);
        // Items that were stacked by the list's own reductions are in the order of those.
        let were_in_place = list.item_value.as_ref().is_some_and(|item| self.is_in_place(&item.value));
        let reversed = (list.is_backwards && !were_in_place).then(|| quote!(#stack.reverse_last(count);));
        let items = match field.of_type {
            Type::List(_) => quote!(#stack.list(count, &mut self.arena)),
            _ => quote!(#stack.take(count)),
        };
        quote!({ let (count, span) = #lists.close(); #reversed #path { #name: #items, span } })
    }

    /// If `item` is a rule that is a list, moves the last `count` open lists to the stack of their nodes.
    fn close_all(&mut self, item: &Value, count: &TokenStream) -> TokenStream {
        let Some(rule) = self.open_list(item) else { return TokenStream::new() };
        let (list, stack) = (self.close(rule), self.stack_of(item));
        quote!(for _ in 0..#count { let list = #list; #stack.push(list); } #stack.reverse_last(#count);)
    }

    fn discard(&mut self, value: &Value, index: usize) -> TokenStream {
        if !value.is_stacked() {
            return TokenStream::new();
        }
        let item = if let Value::Optional(item) | Value::List { item, .. } = value { item } else { value };
        let count = count(value, index);
        let (closed, stack) = (self.close_all(item, &count), self.stack_of(item));
        quote!(#closed #stack.discard(#count);)
    }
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
