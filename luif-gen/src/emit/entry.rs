//! The functions that users call, and the enum of token kinds.

use luif::__internal::Supplier;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::documentation::{doc_lines, inline_code, with_line};
use super::hooks::Hooks;
use super::lints;
use super::names::{self, Scope};
use super::nodes::derives;
use super::schema::Schema;
use super::user_code::mentions_input;
use crate::lower::{Origin, Style, Terminal};

/// What follows the name of a start rule's first function in the names of its others.
const SUFFIXES: [&str; 6] = ["with", "recovering", "lossless", "forest", "tokens", "tokens_recovering"];

/// What the functions take besides their input and options. Each piece ends with its comma.
struct Extras {
    state_parameter: TokenStream,
    state: TokenStream,
    lexer_parameter: TokenStream,
    lexer_state: TokenStream,
    /// The call that gives a job the functions of its tokens.
    with_matchers: TokenStream,
    /// Whether another lexer's tokens need those too.
    has_guards: bool,
}

/// The public functions, and for each a statement that uses it, so that none is dead code in a private module.
#[derive(Default)]
pub(super) struct EntryPoints {
    pub(super) items: TokenStream,
    pub(super) uses: TokenStream,
}

pub(super) fn emit(schema: &Schema<'_>, hooks: &Hooks) -> EntryPoints {
    let model = &schema.grammar.model;
    let starts = model.start_rules();
    let extras = Extras::new(schema, hooks);
    let mut scope = Scope::default();
    let mut claim = |stem: &str| loop {
        let name = scope.claim(stem).to_string();
        if SUFFIXES.iter().all(|suffix| scope.try_claim(&format!("{name}_{suffix}")).is_some()) {
            break name;
        }
    };
    let mut points = EntryPoints::default();
    for (start, &rule) in starts.iter().enumerate() {
        let rule = &model.rule(rule).name;
        if start == 0 {
            points.add_parsers(schema, &extras, &claim("parse"), (start, rule));
        }
        if starts.len() > 1 {
            points.add_parsers(schema, &extras, &claim(&format!("parse_{}", names::snake(rule))), (start, rule));
        }
    }
    // A grammar of characters has no tokens to speak of.
    if !model.character_level {
        points.items.extend(tokens(schema, &extras));
        points.uses.extend(quote!(_ = (super::tokens, super::TokenKind::terminal);));
    }
    points
}

impl EntryPoints {
    fn add_parsers(&mut self, schema: &Schema<'_>, extras: &Extras, name: &str, (start, rule): (usize, &str)) {
        self.items.extend(parse_functions(schema, extras, name, start, rule));
        let [_, recovering, lossless, forest, tokens, tokens_recovering] =
            SUFFIXES.map(|suffix| format_ident!("{name}_{suffix}"));
        let (parse, complete) = (format_ident!("{name}"), completer(name));
        self.uses.extend(
            quote!(_ = (super::#parse, super::#recovering, super::#lossless, super::#forest, super::#complete);),
        );
        if !schema.grammar.model.character_level {
            let state = schema.code.state.as_ref().map(|_| quote!(_,));
            let lexer_state = (extras.has_guards && !extras.lexer_state.is_empty()).then(|| quote!(_,));
            for function in [tokens, tokens_recovering] {
                self.uses.extend(
                    quote!(let _: fn(_, [(super::TokenKind, _); 0], #state #lexer_state _) -> _ = super::#function;),
                );
            }
        }
    }
}

/// The name of the function that completes what `parser` parses.
fn completer(parser: &str) -> Ident {
    format_ident!("{}", parser.replacen("parse", "complete", 1))
}

impl Extras {
    fn new(schema: &Schema<'_>, hooks: &Hooks) -> Self {
        let [state, lexer_state] =
            [&schema.code.state, &schema.code.lexer_state].map(|it| it.as_ref().map(|it| &it.syntax));
        // Every grammar of a file has the declaration, though only some may have a use for it.
        let lexer_state = lexer_state.filter(|_| hooks.equipment.is_some());
        let initial = lexer_state.map_or(quote!(()), |_| quote!(lexer_state));
        Self {
            state_parameter: state.map(|state| quote!(state: &mut #state,)).unwrap_or_default(),
            state: state.map(|_| quote!(state,)).unwrap_or_default(),
            lexer_parameter: lexer_state.map(|state| quote!(lexer_state: #state,)).unwrap_or_default(),
            lexer_state: lexer_state.map(|_| quote!(lexer_state,)).unwrap_or_default(),
            with_matchers: hooks
                .equipment
                .as_ref()
                .map(|(method, functions)| quote!(.#method(#initial, #functions)))
                .unwrap_or_default(),
            has_guards: hooks.has_guards,
        }
    }
}

/// The lints that a signature can draw for the grammar's sake.
fn allowed_lints(schema: &Schema<'_>) -> TokenStream {
    lints::allow(schema.code.is_present().then(|| quote!(private_interfaces)))
}

fn parse_functions(schema: &Schema<'_>, extras: &Extras, name: &str, start: usize, rule: &str) -> TokenStream {
    let Extras { state_parameter, state, lexer_parameter, lexer_state, with_matchers, has_guards } = extras;
    let [with, recovering, lossless, forest, tokens, tokens_recovering] =
        SUFFIXES.map(|suffix| format_ident!("{name}_{suffix}"));
    let (parse, complete) = (format_ident!("{name}"), completer(name));
    let tree_type = schema.type_of(&schema.grammar.bnf.start_values[start], Style::Tree);
    let tree = schema.written(&tree_type);
    let borrows = schema.borrows(&tree_type) || mentions_input(quote!(#state_parameter #lexer_parameter));
    let (text, size) = (schema.code.primitive("str"), schema.code.primitive("usize"));
    let signature =
        |borrows| if borrows { (quote!(<'input>), quote!(&'input #text)) } else { (quote!(), quote!(&#text)) };
    let (generics, input) = signature(borrows);
    let (complete_generics, complete_input) = signature(mentions_input(lexer_parameter.clone()));
    let allowed = allowed_lints(schema);
    let first_line = doc_lines([format!("Parses all of `input` as {}.", inline_code(rule))]);
    let second_line = doc_lines([format!("The same as [`{name}`], with options.")]);
    let (finish, start) = (format_ident!("finish_{start}"), Literal::usize_unsuffixed(start));
    let (values, finish) =
        (quote!(machinery::LuifValues::new(input, #state)), quote!(map(machinery::LuifValues::#finish)));
    let job = quote!(machinery::PARSER.job(#start, input, options));
    let options = quote!(options: &::luif::Options);
    let (forest_generics, forest_parameter, forest_state, kept) = match schema.code.state.as_ref().map(|it| &it.syntax)
    {
        Some(of_type) => (
            quote!(<'input, 'state>),
            quote!(state: &'state mut #of_type,),
            quote!(, &'state mut #of_type),
            quote!(state),
        ),
        None => (quote!(<'input>), quote!(), quote!(), quote!(())),
    };
    let streams = (!schema.grammar.model.character_level).then(|| {
        let stream = quote! {
            tokens: impl ::core::iter::IntoIterator<
                Item = (impl ::core::convert::Into<::core::option::Option<TokenKind>>, ::core::ops::Range<#size>)
            >
        };
        let [lexer_parameter, with_matchers] = [lexer_parameter, with_matchers].map(|part| has_guards.then_some(part));
        let (generics, input) = signature(schema.borrows(&tree_type) || mentions_input(quote!(#state_parameter #lexer_parameter)));
        let job = quote!(#job #with_matchers.with_tokens(::luif::__v2::numbered(tokens, TokenKind::terminal)));
        quote! {
            /// Parses the tokens that another lexer has found in `input`. `None` is text that it could not read.
            #allowed
            pub fn #tokens #generics(input: #input, #stream, #state_parameter #lexer_parameter #options) -> ::core::result::Result<#tree, ::luif::Error> {
                #job.parse(::luif::__v2::table_scanner(), #values).#finish
            }

            /// The same, with every syntax error and the tree of the repaired tokens.
            #allowed
            pub fn #tokens_recovering #generics(input: #input, #stream, #state_parameter #lexer_parameter #options) -> ::luif::Recovered<#tree> {
                #job.recover(::luif::__v2::table_scanner(), #values).#finish
            }
        }
    });
    quote! {
        #first_line
        #allowed
        pub fn #parse #generics(input: #input, #state_parameter #lexer_parameter) -> ::core::result::Result<#tree, ::luif::Error> {
            #with(input, #state #lexer_state &::luif::Options::new())
        }

        #second_line
        #allowed
        pub fn #with #generics(input: #input, #state_parameter #lexer_parameter #options) -> ::core::result::Result<#tree, ::luif::Error> {
            #job #with_matchers.parse(machinery::LuifScanner, #values).#finish
        }

        /// Finds every syntax error, each with a repair, and gives the tree of the repaired input.
        #allowed
        #[inline]
        pub fn #recovering #generics(input: #input, #state_parameter #lexer_parameter #options) -> ::luif::Recovered<#tree> {
            #job #with_matchers.recover(machinery::LuifScanner, #values).#finish
        }

        /// The same, with an untyped tree that holds every byte of the input. No action runs.
        #allowed
        #[inline]
        pub fn #lossless<'input>(input: &'input #text, #lexer_parameter #options) -> ::luif::Recovered<::luif::syntax::Tree<'input>> {
            #job #with_matchers.lossless_tree()
        }

        /// All the trees of `input`.
        #allowed
        #[inline]
        pub fn #forest #forest_generics(input: &'input #text, #forest_parameter #lexer_parameter #options)
            -> ::core::result::Result<::luif::Forest<'input, #tree #forest_state>, ::luif::Error>
        {
            #job #with_matchers.forest(#kept, |#kept, replay| {
                let input = replay.input();
                replay.run(#values).#finish
            })
        }

        #streams

        /// The tokens that can follow `input`. It fails if no valid input starts that way.
        #allowed
        #[inline]
        pub fn #complete #complete_generics(input: #complete_input, #lexer_parameter #options) -> ::core::result::Result<::luif::Completion, ::luif::Error> {
            #job #with_matchers.complete()
        }
    }
}

fn tokens(schema: &Schema<'_>, extras: &Extras) -> TokenStream {
    let grammar = schema.grammar;
    let terminals: Vec<&Terminal> = grammar
        .bnf
        .terminals
        .iter()
        .skip(1)
        .filter(|terminal| !terminal.skipped && terminal.adjacent_copy_of.is_none())
        .collect();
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
            Origin::Rule(rule) if terminal.supplier == Supplier::Layout => {
                let documentation = doc_lines([format!("{}: {}.", grammar.model.rule(*rule).name, terminal.display)]);
                variants.push(quote!(#documentation #name));
                kinds.extend(name);
                continue;
            }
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
    let (text, integer, style) = (schema.code.primitive("str"), schema.code.primitive("u32"), lints::allow([]));
    let counts = lints::allow_in_machinery();
    let (Extras { lexer_parameter, with_matchers, .. }, allowed) = (extras, allowed_lints(schema));
    let derives = derives(schema, &["Debug", "Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"]);
    let number = if kinds.is_empty() { quote!(match self {}) } else { quote!(self as #integer + 1) };
    quote! {
        /// The tokens of `input`, for those who want only a lexer.
        #allowed
        #[inline]
        pub fn tokens<'input>(input: &'input #text, #lexer_parameter) -> ::luif::Tokens<'input, TokenKind> {
            machinery::PARSER.job(0, input, &::luif::Options::new()) #with_matchers.tokens(&[#(TokenKind::#kinds),*])
        }

        /// What [`tokens`] can find.
        #derives
        #style
        pub enum TokenKind { #(#variants,)* }

        #counts
        impl TokenKind {
            #[inline]
            fn terminal(self) -> #integer { #number }
        }
    }
}
