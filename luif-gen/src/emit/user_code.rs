//! The Rust that a grammar holds, parsed.

use std::collections::BTreeMap;
use std::ops::Range;

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::parse::Parse;

use crate::Grammar;
use crate::check::unrunnable_functions;
use crate::diagnostic::Diagnostic;
use crate::model::{Code, CodeForm, Rule, RuleId, Setting};
use crate::source::Place;

/// The attribute by which an item tells the printer its place in the grammar.
pub(super) const ORIGIN: &str = "luif_origin";

/// Where a module's tokens go.
#[derive(Clone, Copy)]
pub(super) enum Destination<'call> {
    /// To the printer.
    Text,
    /// To rustc, from a macro. The function gives the user's own tokens for a range of the grammar's text.
    Macro(&'call dyn Fn(Range<usize>) -> Option<TokenStream>),
}

pub(super) enum Function {
    Path(syn::ExprPath),
    Closure(syn::ExprClosure),
}

pub(super) struct UserType {
    pub(super) syntax: syn::Type,
    /// Whether it mentions `'input`.
    pub(super) borrows: bool,
    pub(super) place: Place,
}

pub(super) struct UserCode {
    pub(super) state: Option<UserType>,
    pub(super) lexer_state: Option<UserType>,
    pub(super) derives: Vec<syn::Path>,
    /// The types of rules. One that does not parse is `()`, so that checking can go on.
    pub(super) types: BTreeMap<RuleId, UserType>,
    /// The actions, events and matchers that parse.
    pub(super) functions: BTreeMap<Place, Function>,
    is_printed: bool,
}

struct Reader<'grammar> {
    grammar: &'grammar Grammar,
    destination: Destination<'grammar>,
    diagnostics: &'grammar mut Vec<Diagnostic>,
}

impl UserCode {
    pub(super) fn new(grammar: &Grammar, destination: Destination<'_>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut reader = Reader { grammar, destination, diagnostics };
        let [state, lexer_state] =
            [grammar.model.state, grammar.model.lexer_state].map(|place| Some(reader.user_type(place?)));
        let derives = grammar.model.derives.iter().filter_map(|&place| reader.parse(place, "path")).collect();
        let is_printed = matches!(destination, Destination::Text);
        let mut code =
            Self { state, lexer_state, derives, types: BTreeMap::new(), functions: BTreeMap::new(), is_printed };
        reader.diagnostics.extend(unrunnable_functions(&grammar.model));
        let error = Diagnostic::error("generated Rust cannot hold a Lua statement")
            .with_help("`luif run` runs a grammar's Lua");
        reader.diagnostics.extend(grammar.model.lua_statements.first().map(|first| error.at(first.place)));
        // Beside Lua, a bare name is a Lua function's, and asking for a Rust type would mislead.
        let mut functions = grammar.model.rules.iter().flat_map(Rule::settings).filter_map(Setting::code);
        let has_lua =
            !grammar.model.lua_statements.is_empty() || functions.any(|code| code.form == CodeForm::LuaFunction);
        for (id, rule) in grammar.model.defined() {
            for place in rule.definitions.iter().filter_map(|definition| definition.value_type) {
                let user_type = reader.user_type(place);
                if code.types.get(&id).is_some_and(|first| first.text() != user_type.text()) {
                    reader
                        .diagnostics
                        .push(Diagnostic::error(format!("`{}` already has another type", rule.name)).at(place));
                }
                code.types.entry(id).or_insert(user_type);
            }
            for alternative in rule.alternatives() {
                for function in alternative.settings().filter_map(Setting::code) {
                    code.functions.extend(reader.function(function).map(|parsed| (function.place, parsed)));
                }
                if alternative.action().is_some() && !has_lua && rule.value_type().is_none() {
                    let error = Diagnostic::error(format!("`{}` has an action, so it needs a type", rule.name));
                    let operator = if rule.is_lexical() { "~" } else { "::=" };
                    let help =
                        format!("write `{} -> Type {operator} ...`, with the type that its actions return", rule.name);
                    reader.diagnostics.push(error.at(rule.place()).with_help(help));
                }
            }
        }
        code
    }

    pub(super) fn is_present(&self) -> bool {
        self.state.is_some() || self.lexer_state.is_some() || !self.types.is_empty() || !self.functions.is_empty()
    }

    /// Whether the module imports all the names of the one that holds it.
    pub(super) fn needs_outer_names(&self) -> bool {
        self.is_present() || !self.derives.is_empty()
    }

    /// A primitive type, by a name that the user's own cannot hide.
    pub(super) fn primitive(&self, name: &str) -> TokenStream {
        let name = format_ident!("{name}");
        if self.needs_outer_names() { quote!(::core::primitive::#name) } else { quote!(#name) }
    }

    /// The attribute of a function or alias that holds the code at `place`. A closure's body is then printed as
    /// it is written, and each line names its own in the grammar.
    pub(super) fn origin(&self, place: Place) -> Option<TokenStream> {
        let (name, [start, end]) = (format_ident!("{ORIGIN}"), [place.start, place.end].map(Literal::usize_unsuffixed));
        self.is_printed.then(|| quote!(#[#name(#start, #end)]))
    }
}

impl Function {
    /// The parameters of a closure, each with the type that it does not give itself, and its body.
    pub(super) fn parts(closure: &syn::ExprClosure, types: Vec<TokenStream>) -> (Vec<TokenStream>, TokenStream) {
        let parameters = closure.inputs.iter().zip(types).map(|(pattern, of_type)| match pattern {
            syn::Pat::Type(typed) => typed.to_token_stream(),
            _ => quote!(#pattern: #of_type),
        });
        let body = match &*closure.body {
            syn::Expr::Block(block) => block.to_token_stream(),
            other => quote!({ #other }),
        };
        (parameters.collect(), body)
    }
}

impl UserType {
    pub(super) fn text(&self) -> String {
        self.syntax.to_token_stream().to_string()
    }
}

/// A string literal means LF at its line ends, however the file was saved.
pub(super) fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Calls `visit` with each name in `tokens`, and whether it is a lifetime's.
pub(super) fn for_each_name(tokens: TokenStream, visit: &mut impl FnMut(Ident, bool)) {
    let mut follows_quote = false;
    for token in tokens {
        let is_quote = matches!(&token, TokenTree::Punct(sign) if sign.as_char() == '\'');
        match token {
            TokenTree::Ident(name) => visit(name, follows_quote),
            TokenTree::Group(group) => for_each_name(group.stream(), visit),
            _ => {}
        }
        follows_quote = is_quote;
    }
}

pub(super) fn mentions(tokens: TokenStream, wanted: &str) -> bool {
    let mut is_found = false;
    for_each_name(tokens, &mut |name, _| is_found |= name == wanted);
    is_found
}

fn uses_of_input(tokens: TokenStream) -> usize {
    let mut count = 0;
    for_each_name(tokens, &mut |name, is_lifetime| count += usize::from(is_lifetime && name == "input"));
    count
}

pub(super) fn mentions_input(tokens: TokenStream) -> bool {
    uses_of_input(tokens) > 0
}

/// A function that declares `'input` if it has a use for it. `rest` is all that follows its name.
pub(super) fn function_with_input(name: &Ident, rest: TokenStream) -> TokenStream {
    match uses_of_input(rest.clone()) {
        0 => quote!(fn #name #rest),
        1 => quote!(#[allow(single_use_lifetimes)] fn #name<'input> #rest),
        _ => quote!(fn #name<'input> #rest),
    }
}

impl Reader<'_> {
    fn parse<T: Parse>(&mut self, place: Place, what: &str) -> Option<T> {
        let original = match self.destination {
            Destination::Macro(original) => original(place.start..place.end),
            Destination::Text => None,
        };
        let parsed = match original {
            Some(tokens) => syn::parse2(tokens),
            None => syn::parse_str(&with_line_feeds(self.grammar.sources.text(place))),
        };
        parsed
            .map_err(|error| {
                self.diagnostics.push(Diagnostic::error(format!("this is not a Rust {what}: {error}")).at(place))
            })
            .ok()
    }

    fn user_type(&mut self, place: Place) -> UserType {
        let syntax: syn::Type = self.parse(place, "type").unwrap_or_else(|| syn::parse_quote!(()));
        UserType { borrows: mentions_input(syntax.to_token_stream()), syntax, place }
    }

    fn function(&mut self, code: Code) -> Option<Function> {
        match code.form {
            CodeForm::Path => self.parse(code.place, "path").map(Function::Path),
            CodeForm::RustClosure => self.parse(code.place, "closure").map(Function::Closure),
            CodeForm::LuaFunction => {
                let error = Diagnostic::error("generating Rust needs a Rust action here")
                    .label(code.place, "this is a Lua function");
                self.diagnostics.push(
                    error.with_help("write a path, or a closure such as `|a, b| { a + b }`; `luif run` runs Lua"),
                );
                None
            }
        }
    }
}
