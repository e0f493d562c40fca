//! The functions that users call, and the enum of token kinds.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::documentation::{doc_lines, inline_code, with_line};
use super::names::{self, Scope};
use super::nodes::is_acronym;
use super::schema::Schema;
use crate::lower::{Origin, Style, Terminal};

pub(super) fn emit(schema: &Schema<'_>) -> TokenStream {
    let model = &schema.grammar.model;
    let starts = model.start_rules();
    let mut scope = Scope::with(&["parse_with", "parse_recovering", "parse_lossless"]);
    let mut functions = TokenStream::new();
    for (start, &rule) in starts.iter().enumerate() {
        let rule = &model.rule(rule).name;
        if start == 0 {
            functions.extend(parse_functions(schema, "parse", start, rule));
        }
        if starts.len() > 1 {
            let stem = format!("parse_{}", names::snake(rule));
            let name = loop {
                let name = scope.claim(&stem).to_string();
                if ["with", "recovering", "lossless"]
                    .iter()
                    .all(|suffix| scope.try_claim(&format!("{name}_{suffix}")).is_some())
                {
                    break name;
                }
            };
            functions.extend(parse_functions(schema, &name, start, rule));
        }
    }
    // A grammar of characters has no tokens to speak of.
    functions.extend((!model.character_level).then(|| tokens(schema)));
    functions
}

fn parse_functions(schema: &Schema<'_>, name: &str, start: usize, rule: &str) -> TokenStream {
    let (parse, parse_with) = (format_ident!("{name}"), format_ident!("{name}_with"));
    let tree = schema.type_of(&schema.grammar.bnf.start_values[start], Style::Tree);
    let written = schema.written(&tree);
    let (state_parameter, state) = match &schema.code.state {
        Some(state) => {
            let of_type = &state.syntax;
            (quote!(state: &mut #of_type,), quote!(state,))
        }
        None => Default::default(),
    };
    let borrows = schema.borrows(&tree) || schema.code.state.as_ref().is_some_and(|state| state.borrows);
    let (generics, input) = if borrows { (quote!(<'input>), quote!(&'input str)) } else { (quote!(), quote!(&str)) };
    let user_lints =
        schema.code.is_present().then(|| quote!(private_interfaces, clippy::ptr_arg, clippy::type_complexity,));
    let allowed = quote!(#[allow(dead_code, #user_lints clippy::needless_lifetimes)]);
    let first_line = doc_lines([format!("Parses all of `input` as {}.", inline_code(rule))]);
    let second_line = doc_lines([format!("The same as [`{name}`], with options.")]);
    let (method, recover) = (format_ident!("parse_{start}"), format_ident!("recover_{start}"));
    let (recovering, lossless) = (format_ident!("{name}_recovering"), format_ident!("{name}_lossless"));
    let (complete, start) =
        (format_ident!("{}", name.replacen("parse", "complete", 1)), Literal::usize_unsuffixed(start));
    quote! {
        #first_line
        #allowed
        pub fn #parse #generics(input: #input, #state_parameter) -> ::core::result::Result<#written, ::luif::Error> {
            #parse_with(input, #state &::luif::Options::new())
        }

        #second_line
        #allowed
        pub fn #parse_with #generics(input: #input, #state_parameter options: &::luif::Options)
            -> ::core::result::Result<#written, ::luif::Error>
        {
            machinery::LuifValues::new(input, #state).#method(options)
        }

        /// Finds every syntax error, each with a repair, and gives the tree of the repaired input.
        #allowed
        #[inline]
        pub fn #recovering #generics(input: #input, #state_parameter options: &::luif::Options) -> ::luif::Recovered<#written> {
            machinery::LuifValues::new(input, #state).#recover(options)
        }

        /// The same, with an untyped tree that holds every byte of the input. No action runs.
        #[allow(dead_code)]
        #[inline]
        pub fn #lossless<'input>(input: &'input str, options: &::luif::Options) -> ::luif::Recovered<::luif::syntax::Tree<'input>> {
            machinery::PARSER.lossless(#start, input, options)
        }

        /// The tokens that can follow `prefix`. It fails if no valid input starts that way.
        #[allow(dead_code)]
        #[inline]
        pub fn #complete(prefix: &str, options: &::luif::Options) -> ::core::result::Result<::luif::Completion, ::luif::Error> {
            machinery::PARSER.complete(#start, prefix, options)
        }
    }
}

fn tokens(schema: &Schema<'_>) -> TokenStream {
    let grammar = schema.grammar;
    let terminals: Vec<&Terminal> = grammar.bnf.terminals.iter().skip(1).filter(|terminal| !terminal.skipped).collect();
    let mut scope = Scope::default();
    // A named token keeps its name whatever literals there are.
    let named = |terminal: &&Terminal| match terminal.origin {
        Origin::Rule(rule) => Some(scope.claim(&names::variant(&grammar.model.rule(rule).name))),
        _ => None,
    };
    let named: Vec<_> = terminals.iter().map(named).collect();
    let (mut kinds, mut variants) = (Vec::new(), Vec::new());
    for (terminal, name) in terminals.iter().zip(named) {
        let (word, comment, text) = match &terminal.origin {
            Origin::Rule(rule) => {
                let definition = &grammar.model.rule(*rule).definitions[0];
                (String::new(), definition.documentation.as_slice(), definition.place)
            }
            Origin::Literal(text) => (names::spoken(text), &[][..], terminal.place),
            Origin::Anonymous => ("pattern".to_owned(), &[][..], terminal.place),
        };
        let name = name.unwrap_or_else(|| scope.claim(&names::variant(&word)));
        let documentation = with_line(comment, inline_code(grammar.sources.text(text)));
        variants.push(quote!(#documentation #name));
        kinds.push(name);
    }
    let acronyms = kinds.iter().any(is_acronym).then(|| quote!(, clippy::upper_case_acronyms));
    quote! {
        /// The tokens of `input`, for those who want only a lexer.
        #[allow(dead_code)]
        pub fn tokens(input: &str) -> ::luif::Tokens<'_, TokenKind> {
            machinery::PARSER.tokens(input, &[#(TokenKind::#kinds),*])
        }

        /// What [`tokens`] can find.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(dead_code, clippy::enum_variant_names #acronyms)]
        pub enum TokenKind { #(#variants,)* }
    }
}
