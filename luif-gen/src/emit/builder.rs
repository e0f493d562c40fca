//! The code that turns reductions into values.
//!
//! There is a stack for each type. A reduction pops its children, last first, and pushes one value.
//! Text is never stacked on its own, since a frame has its span; a sequence's items stay on their
//! stack until the symbol that holds the sequence takes them.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::actions::Actions;
use super::hooks::Hooks;
use super::names::{self, Scope};
use super::schema::{NodeId, Owner, Schema, Type};
use crate::graph::Interner;
use crate::lower::{Child, Effect, Production, Style, Value};

struct Emitter<'schema> {
    schema: &'schema Schema<'schema>,
    actions: &'schema Actions,
    stacks: Interner<Type>,
    stack_names: Vec<Ident>,
    scope: Scope,
}

pub(super) fn emit(schema: &Schema<'_>, actions: &Actions, hooks: &Hooks) -> Option<TokenStream> {
    let bnf = &schema.grammar.bnf;
    let mut emitter = Emitter {
        schema,
        actions,
        stacks: Interner::new(),
        stack_names: Vec::new(),
        scope: Scope::with(&["input", "state", "arena"]),
    };
    let arms = emitter.arms();
    let entries: Vec<TokenStream> =
        bnf.start_values.iter().enumerate().map(|(start, value)| emitter.entry(start, value)).collect();
    let (names, types) =
        (&emitter.stack_names, emitter.stacks.values.iter().map(|of_type| schema.written_below(of_type)));
    let (generics, state, state_field) = match &schema.code.state {
        Some(state) => {
            let lifetime = state.borrows.then(|| quote!(<'input>));
            (quote!(<'input, 'state>), quote!(state,), quote!(state: &'state mut LuifState #lifetime,))
        }
        None => (quote!(<'input>), quote!(), quote!()),
    };
    let has_state = schema.code.state.is_some();
    let own_state = has_state.then(|| quote!(self.state));
    let events = &hooks.events;
    (!bnf.roots.is_empty()).then(|| {
        quote! {
            /// The values that wait for their parents, with a stack for each type.
            #[allow(dead_code, clippy::type_complexity)]
            pub(super) struct LuifValues #generics {
                input: &'input str,
                #state_field
                arena: runtime::Arena,
                #(#names: runtime::Stack<#types>,)*
            }

            #[allow(dead_code, unused_mut, unused_variables, private_interfaces)]
            impl #generics LuifValues #generics {
                pub(super) fn new(input: &'input str, #state_field) -> Self {
                    Self { input, #state arena: runtime::Arena::new(), #(#names: runtime::Stack::new(),)* }
                }

                #(#entries)*
            }

            impl #generics runtime::Values for LuifValues #generics {
                const HAS_STATE: bool = #has_state;

                fn emptied(self) -> Self {
                    Self::new(self.input, #own_state)
                }
            }

            #[allow(unused_variables, clippy::all)]
            impl #generics runtime::Builder for LuifValues #generics {
                #events

                #[inline(always)]
                fn reduce(&mut self, production: u32, frames: &mut runtime::Frames<'_>)
                    -> ::core::result::Result<(), ::luif::ActionError>
                {
                    let input = self.input;
                    match production { #(#arms)* }
                    ::core::result::Result::Ok(())
                }
            }
        }
    })
}

impl Emitter<'_> {
    fn stack_name(&mut self, of_type: Type) -> Ident {
        let word = match &of_type {
            Type::Node(node) => self.schema.node(*node).word.clone(),
            Type::User(rule) => self.schema.grammar.model.rule(*rule).name.clone(),
            Type::Token => "token".to_owned(),
            _ => "group".to_owned(),
        };
        let number = self.stacks.intern(of_type);
        if number == self.stack_names.len() {
            self.stack_names.push(self.scope.claim(&names::field(&word)));
        }
        self.stack_names[number].clone()
    }

    /// The stack of a rule, a group or the items of a list.
    fn stack_of(&mut self, value: &Value) -> TokenStream {
        let name = self.stack_name(self.schema.type_of(value, Style::Tree));
        quote!(self.#name)
    }

    /// The function that takes a start rule's value from a builder that has finished.
    fn entry(&mut self, start: usize, value: &Value) -> TokenStream {
        let (name, of_type) = (format_ident!("finish_{start}"), self.schema.type_of(value, Style::Tree));
        let (of_type, stack) = (self.schema.written_below(&of_type), self.stack_name(of_type));
        let value = match value.is_text() {
            true => quote!(::luif::Token::new(&values.input[span.range()], span.start())),
            false => quote!(values.#stack.pop()),
        };
        quote! {
            #[inline]
            pub(super) fn #name((mut values, span): (Self, ::luif::Span)) -> #of_type { #value }
        }
    }

    /// Productions that do the same share an arm.
    fn arms(&mut self) -> Vec<TokenStream> {
        let mut bodies = Interner::new();
        let mut arms: Vec<(Vec<Literal>, TokenStream)> = Vec::new();
        for (number, (_, production)) in self.schema.grammar.bnf.productions().enumerate() {
            let body = self.reduction(production);
            let (length, items) =
                (Literal::usize_unsuffixed(production.children.len()), production.effect == Effect::Items);
            let body = match body.is_empty() {
                true => quote!(frames.join(#length, #items);),
                false => quote!(let (children, span) = frames.reduce::<#length>(#items); #body),
            };
            let arm = bodies.intern(body.to_string());
            arms.extend((arm == arms.len()).then(|| (Vec::new(), body)));
            arms[arm].0.push(Literal::usize_unsuffixed(number));
        }
        // The arm with the most productions need not list them.
        arms.sort_by_key(|(numbers, _)| numbers.len());
        let rest = arms.pop().map(|(_, body)| quote!(_ => { #body }));
        arms.into_iter().map(|(numbers, body)| quote!(#(#numbers)|* => { #body })).chain(rest).collect()
    }

    fn reduction(&mut self, production: &Production) -> TokenStream {
        let children = &production.children;
        let (owner, index) = match production.effect {
            Effect::Pass | Effect::Text(_) => return quote!(),
            Effect::Discard => {
                return children
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(index, child)| self.discard(&child.value, index))
                    .collect();
            }
            Effect::Items => {
                let texts = children.iter().enumerate().filter(|(_, child)| child.value.is_text());
                let push = |(index, child): (usize, &Child)| {
                    let (stack, child) = (self.stack_of(&child.value), Literal::usize_unsuffixed(index));
                    quote!(#stack.push(children.token(#child, input));)
                };
                return texts.map(push).collect();
            }
            Effect::Convert(rule) => (Owner::Rule(rule), 0),
            Effect::Alternative(rule, index) => (Owner::Rule(rule), index),
            Effect::Group(group, index) => (Owner::Group(group), index),
        };
        let (own, style) = match owner {
            Owner::Rule(rule) => (Value::Rule(rule), Style::Action),
            Owner::Group(group) => (Value::Group(group), self.schema.grammar.bnf.groups[group.index()].style),
        };
        let stack = self.stack_of(&own);
        let action = if let Owner::Rule(rule) = owner { self.actions.0.get(&(rule, index)) } else { None };
        let value = if let Some(&node) = self.schema.node_of.get(&owner) {
            self.node(node, index, children)
        } else {
            let mut stacked = children.iter().filter(|child| child.value.is_stacked());
            if let (None, Some(only @ Child { value: Value::Rule(_) | Value::Group(_), hidden: false, .. }), None) =
                (action, stacked.next(), stacked.next())
                && self.schema.type_of(&only.value, style) == self.schema.type_of(&own, style)
            {
                return quote!();
            }
            let wanted = |(index, child): (usize, &Child)| {
                child.is_informative().then(|| (index, self.schema.type_of(&child.value, style)))
            };
            let (statements, values) =
                self.bind(children, &children.iter().enumerate().filter_map(wanted).collect::<Vec<_>>());
            let value = match action {
                Some(action) => {
                    let extras =
                        action.extras.iter().map(|extra| extra.argument(self.schema, action.rule, action.alternative));
                    let (name, arguments, fails) =
                        (&action.name, extras.chain(values), action.fallible.then(|| quote!(?)));
                    quote!(LuifActions::#name(#(#arguments),*) #fails)
                }
                None if values.len() == 1 => quote!(#(#values)*),
                None => quote!((#(#values),*)),
            };
            (statements, value)
        };
        let (statements, value) = value;
        quote! { #statements let value = #value; #stack.push(value); }
    }

    fn node(&mut self, id: NodeId, index: usize, children: &[Child]) -> (TokenStream, TokenStream) {
        let node = self.schema.node(id);
        let (name, variant) = (&node.name, &node.variants[index]);
        let path = if node.is_struct() {
            quote!(#name)
        } else {
            let variant = &variant.name;
            quote!(#name::#variant)
        };
        let wanted: Vec<(usize, Type)> =
            variant.fields.iter().map(|field| (field.child, field.of_type.clone())).collect();
        let (statements, mut values) = if children.iter().any(|child| child.hidden && child.value.is_stacked()) {
            self.bind(children, &wanted)
        } else {
            (
                quote!(),
                wanted.iter().map(|(index, of_type)| self.take(&children[*index].value, of_type, *index)).collect(),
            )
        };
        // Fields are evaluated as they are written, so the last comes first.
        values.reverse();
        let fields = variant.fields.iter().rev().map(|field| &field.name);
        (
            statements,
            if variant.is_wrapper { quote!(#path(#(#values)*)) } else { quote!(#path { #(#fields: #values,)* span }) },
        )
    }

    /// Pops all of `children`, keeping the `wanted` ones in variables. Returns those in order.
    fn bind(&mut self, children: &[Child], wanted: &[(usize, Type)]) -> (TokenStream, Vec<TokenStream>) {
        let (mut statements, mut values) = (TokenStream::new(), Vec::new());
        for (index, child) in children.iter().enumerate().rev() {
            let Some((_, of_type)) = wanted.iter().find(|&&(wanted, _)| wanted == index) else {
                statements.extend(self.discard(&child.value, index));
                continue;
            };
            let (name, value) = (format_ident!("child_{index}"), self.take(&child.value, of_type, index));
            statements.extend(quote!(let #name = #value;));
            values.push(quote!(#name));
        }
        values.reverse();
        (statements, values)
    }

    /// An expression for the value of the child at `index`.
    fn take(&mut self, value: &Value, of_type: &Type, index: usize) -> TokenStream {
        let child = Literal::usize_unsuffixed(index);
        match (value, of_type) {
            (Value::Literal(_) | Value::Text(_), Type::Str) => quote!(children.text(#child, input)),
            (Value::Literal(_) | Value::Text(_), _) => quote!(children.token(#child, input)),
            (Value::Optional(item), Type::Option(inner)) => {
                let inner = self.take(item, inner, index);
                quote!(children.is_present(#child).then(|| #inner))
            }
            (Value::Optional(_), _) => quote!(children.is_present(#child)),
            (Value::List { item, .. }, _) => {
                let (stack, count) = (self.stack_of(item), count(value, index));
                match of_type {
                    Type::List(_) => quote!(#stack.list(#count, &mut self.arena)),
                    _ if item.is_text() => quote!(#stack.take(#count).iter().map(::luif::Token::text).collect()),
                    _ => quote!(#stack.take(#count)),
                }
            }
            _ => {
                let stack = self.stack_of(value);
                boxed(quote!(#stack.pop()), of_type)
            }
        }
    }

    fn discard(&mut self, value: &Value, index: usize) -> TokenStream {
        let item = if let Value::Optional(item) | Value::List { item, .. } = value { item } else { value };
        let count = count(value, index);
        value.is_stacked().then(|| self.stack_of(item)).map(|stack| quote!(#stack.discard(#count);)).unwrap_or_default()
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
        Type::Option(inner) if boxed(quote!(), inner).into_iter().next().is_some() => {
            let inner = boxed(quote!(inner), inner);
            quote!(#value.map(|inner| #inner))
        }
        _ => value,
    }
}
