//! The Rust that a grammar holds, parsed.

use std::collections::BTreeMap;
use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parse;

use crate::Grammar;
use crate::check::unrunnable_functions;
use crate::diagnostic::Diagnostic;
use crate::model::{Code, CodeForm, Rule, RuleId, Setting};
use crate::source::Place;

pub(super) enum Function {
    Path(syn::ExprPath),
    Closure(syn::ExprClosure),
}

pub(super) struct UserType {
    pub(super) syntax: syn::Type,
    /// Whether it mentions `'input`.
    pub(super) borrows: bool,
}

pub(super) struct UserCode {
    pub(super) state: Option<UserType>,
    pub(super) lexer_state: Option<UserType>,
    pub(super) derives: Vec<syn::Path>,
    /// The types of rules. One that does not parse is `()`, so that checking can go on.
    pub(super) types: BTreeMap<RuleId, UserType>,
    /// The actions, events and matchers that parse.
    pub(super) functions: BTreeMap<Place, Function>,
}

struct Reader<'grammar> {
    grammar: &'grammar Grammar,
    original: &'grammar dyn Fn(Range<usize>) -> Option<TokenStream>,
    diagnostics: &'grammar mut Vec<Diagnostic>,
}

impl UserCode {
    pub(super) fn new(
        grammar: &Grammar,
        original: &dyn Fn(Range<usize>) -> Option<TokenStream>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut reader = Reader { grammar, original, diagnostics };
        let [state, lexer_state] =
            [grammar.model.state, grammar.model.lexer_state].map(|place| Some(reader.user_type(place?)));
        let derives = grammar.model.derives.iter().filter_map(|&place| reader.parse(place, "path")).collect();
        let mut code = Self { state, lexer_state, derives, types: BTreeMap::new(), functions: BTreeMap::new() };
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

pub(super) fn mentions_input(tokens: TokenStream) -> bool {
    let mut follows_quote = false;
    tokens.into_iter().any(|token| {
        let is_lifetime =
            std::mem::replace(&mut follows_quote, matches!(&token, TokenTree::Punct(sign) if sign.as_char() == '\''));
        match token {
            TokenTree::Ident(name) => is_lifetime && name == "input",
            TokenTree::Group(group) => mentions_input(group.stream()),
            _ => false,
        }
    })
}

impl Reader<'_> {
    fn parse<T: Parse>(&mut self, place: Place, what: &str) -> Option<T> {
        let parsed = match (self.original)(place.start..place.end) {
            Some(tokens) => syn::parse2(tokens),
            // A string literal means LF at its line ends, however the file was saved.
            None => syn::parse_str(&self.grammar.sources.text(place).replace("\r\n", "\n").replace('\r', "\n")),
        };
        parsed
            .map_err(|error| {
                self.diagnostics.push(Diagnostic::error(format!("this is not a Rust {what}: {error}")).at(place))
            })
            .ok()
    }

    fn user_type(&mut self, place: Place) -> UserType {
        let syntax: syn::Type = self.parse(place, "type").unwrap_or_else(|| syn::parse_quote!(()));
        UserType { borrows: mentions_input(syntax.to_token_stream()), syntax }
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
