//! The code that turns reductions into values.
//!
//! There is a stack for each type. A reduction pops its children, last first, and pushes one value.
//! Text is never stacked on its own, since a frame has its span; a sequence's items stay on their
//! stack until the symbol that holds the sequence takes them.
//!
//! `reductions` says what each production does, and `functions` gives each distinct reduction a function, so
//! that no stack frame grows with the grammar.

mod functions;
mod reductions;
mod rungs;
mod stacks;
mod taking;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::actions::Actions;
use super::hooks::Hooks;
use super::schema::Schema;
use super::user_code::mentions_input;
use crate::lower::{Style, Value};
use functions::Functions;
use reductions::Reducer;
pub(super) use rungs::tables_with_rungs;
use stacks::Stacks;

/// Up to this many reductions that make values, all are compiled into the parser's loop. That is the
/// fastest, but the time and memory to optimize one function grow faster than its length.
const MOST_INLINED: usize = 128;

pub(super) fn emit(schema: &Schema<'_>, actions: &Actions, hooks: &Hooks) -> Option<TokenStream> {
    let bnf = &schema.grammar.bnf;
    if bnf.roots.is_empty() {
        return None;
    }
    let mut reducer = Reducer { schema, actions, stacks: Stacks::new(schema) };
    let reductions: Vec<_> = bnf.productions().map(|(_, production)| reducer.reduction(production)).collect();
    let finishers: Vec<TokenStream> =
        bnf.start_values.iter().enumerate().map(|(start, value)| finisher(&mut reducer, start, value)).collect();
    let is_large = functions::count(&reductions) > MOST_INLINED;
    let Functions { dispatch, definitions } = Functions::new(&reductions, is_large);

    let (stack_names, stack_types): (Vec<Ident>, Vec<TokenStream>) = reducer.stacks.fields().unzip();
    let stacks_lifetime = mentions_input(quote!(#(#stack_types)*)).then(|| quote!(<'input>));
    let empty_stacks = quote!(Stacks_ { #(#stack_names: runtime::Stack::new(),)* });
    // Hundreds of stacks are too many to move about.
    let (stacks, empty_stacks) = match is_large {
        true => (quote!(runtime::Box<Stacks_ #stacks_lifetime>), quote!(runtime::Box::new(const { #empty_stacks }))),
        false => (quote!(Stacks_ #stacks_lifetime), empty_stacks),
    };
    let (generics, elided, state, state_field) = match &schema.code.state {
        Some(state) => {
            let lifetime = state.borrows.then(|| quote!(<'input>));
            (
                quote!(<'input, 'state>),
                quote!(<'_, '_>),
                quote!(state,),
                quote!(state: &'state mut LuifState #lifetime,),
            )
        }
        None => (quote!(<'input>), quote!(<'_>), quote!(), quote!()),
    };
    let has_state = schema.code.state.is_some();
    let own_state = has_state.then(|| quote!(self.state));
    let code = quote!(#definitions #(#finishers)*);
    let arena = functions::spells(&code, "self.arena").then(|| quote!(arena: runtime::Arena,));
    let new_arena = arena.as_ref().map(|_| quote!(arena: runtime::Arena::new(),));
    let has_stacks = !stack_names.is_empty();
    let stacks_definition = has_stacks.then(|| {
        quote! {
            /// A stack for each type.
            struct Stacks_ #stacks_lifetime { #(#stack_names: runtime::Stack<#stack_types>,)* }
        }
    });
    let (stacks, empty_stacks) = has_stacks.then(|| (quote!(stacks: #stacks,), quote!(stacks: #empty_stacks,))).unzip();
    let allowed = schema.code.is_present().then(|| quote!(#[allow(private_interfaces)]));
    let inline = if is_large { quote!(#[inline]) } else { functions::inline_if_optimized() };
    let events = &hooks.events;
    Some(quote! {
        use runtime::prelude::*;

        /// The values that wait for their parents.
        pub(super) struct LuifValues #generics { input: &'input str, #state_field #arena #stacks }

        #stacks_definition

        #allowed
        impl #generics LuifValues #generics {
            pub(super) fn new(input: &'input str, #state_field) -> Self {
                Self { input, #state #new_arena #empty_stacks }
            }

            #code
        }

        impl runtime::Values for LuifValues #elided {
            const HAS_STATE: bool = #has_state;

            fn emptied(self) -> Self {
                Self::new(self.input, #own_state)
            }
        }

        impl runtime::Builder for LuifValues #elided {
            const SKIPS_RUNGS: bool = true;

            #events

            #inline
            fn reduce(&mut self, production: u32, frames: &mut runtime::Frames<'_>) -> Result<(), ::luif::ActionError> {
                #dispatch
            }
        }
    })
}

/// The function that takes a start rule's value from a builder that has finished.
fn finisher(reducer: &mut Reducer<'_>, start: usize, value: &Value) -> TokenStream {
    let (name, of_type) = (format_ident!("finish_{start}"), reducer.schema.type_of(value, Style::Tree));
    let written = reducer.schema.written_below(&of_type);
    if value.is_text() {
        return quote! {
            #[inline]
            pub(super) fn #name((values, span): (Self, ::luif::Span)) -> #written {
                ::luif::Token::new(&values.input[span.range()], span.start())
            }
        };
    }
    if let Some(rule) = reducer.open_list(value) {
        let (list, method) = (reducer.close(rule), format_ident!("close_{start}"));
        return quote! {
            #[inline]
            pub(super) fn #name((values, _): (Self, ::luif::Span)) -> #written { values.#method() }

            #[inline]
            fn #method(mut self) -> #written #list
        };
    }
    let stack = reducer.stacks.name(of_type);
    quote! {
        #[inline]
        pub(super) fn #name((mut values, _): (Self, ::luif::Span)) -> #written { values.stacks.#stack.pop() }
    }
}
