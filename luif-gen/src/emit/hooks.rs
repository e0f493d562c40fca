//! The user's functions that are called while the input is read: events, and the matchers of custom tokens.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::actions::Extra;
use super::documentation::{doc_lines, inline_code};
use super::names::{self, Scope};
use super::schema::Schema;
use super::user_code::{Function, function_with_input};
use crate::diagnostic::Diagnostic;
use crate::lower::Origin;
use crate::model::{Code, Event, Rule};

#[derive(Default)]
pub(super) struct Hooks {
    pub(super) definitions: Vec<TokenStream>,
    /// The builder's items for events.
    pub(super) events: Option<TokenStream>,
    /// The function that calls the matcher of any terminal.
    pub(super) matchers: Option<Ident>,
}

impl Hooks {
    pub(super) fn new(schema: &Schema<'_>, scope: &mut Scope, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut hooks = Self::default();
        let mut arms = Vec::new();
        for (number, event) in (0..).map(Literal::u32_unsuffixed).zip(schema.grammar.model.events()) {
            match hooks.event(schema, scope, event) {
                Ok(call) => arms.push(quote!(#number => { #call })),
                Err(error) => diagnostics.push(error),
            }
        }
        hooks.events = (!arms.is_empty()).then(|| {
            quote! {
                const HAS_EVENTS: bool = true;

                fn event(&mut self, event: u32, span: ::luif::Span) -> Result<(), ::luif::ActionError> {
                    _ = span;
                    match event { #(#arms)* _ => {} }
                    Ok(())
                }
            }
        });
        hooks.add_matchers(schema, scope, diagnostics);
        hooks
    }

    fn define(
        &mut self,
        (schema, scope): (&Schema<'_>, &mut Scope),
        (rule, role, code): (&Rule, &str, Code),
        signature: TokenStream,
        body: TokenStream,
    ) -> Ident {
        let name = scope.claim(&names::snake(&format!("{} {role}", rule.name)));
        let documentation = doc_lines([format!("The `{role}` of {}.", inline_code(&rule.name))]);
        let (origin, function) = (schema.code.origin(code.place), function_with_input(&name, quote!(#signature #body)));
        self.definitions.push(quote!(#documentation #origin #function));
        name
    }

    /// Defines an event's function, and returns its call.
    fn event(&mut self, schema: &Schema<'_>, scope: &mut Scope, event: Event) -> Result<TokenStream, Diagnostic> {
        let (extras, parameters, body) = match schema.code.functions.get(&event.code.place) {
            None => return Ok(quote!()),
            Some(Function::Path(path)) => {
                let extras: Vec<Extra> =
                    schema.code.state.iter().map(|_| Extra::State).chain([Extra::Context]).collect();
                let names =
                    extras.iter().map(|&extra| if extra == Extra::State { quote!(state) } else { quote!(context) });
                let parameters = names.clone().zip(&extras).map(|(name, extra)| (name, extra.of_type(schema)));
                let parameters = parameters.map(|(name, of_type)| quote!(#name: #of_type)).collect();
                let body = quote_spanned!(path.span()=> { #path(#(#names),*); });
                (extras, parameters, body)
            }
            Some(Function::Closure(closure)) => {
                let mismatch = || {
                    let error = Diagnostic::error("an event's closure can take only `state` and `context`")
                        .at(event.code.place);
                    error.with_help("no value has been made yet when an event happens")
                };
                let (extras, types) = Extra::of_parameters(schema, closure.inputs.iter(), event.code, &mismatch)?;
                let (parameters, body) = Function::parts(closure, types);
                (extras, parameters, body)
            }
        };
        let role = if event.is_completion { "completed" } else { "predicted" };
        let name = self.define(
            (schema, scope),
            (schema.grammar.model.rule(event.rule), role, event.code),
            quote!((#(#parameters),*)),
            body,
        );
        let arguments = extras.iter().map(|extra| extra.argument(schema, event.rule, event.alternative));
        Ok(quote!(LuifActions::#name(#(#arguments),*);))
    }

    fn add_matchers(&mut self, schema: &Schema<'_>, scope: &mut Scope, diagnostics: &mut Vec<Diagnostic>) {
        let mut arms = Vec::new();
        for (number, terminal) in (0..).map(Literal::u32_unsuffixed).zip(&schema.grammar.bnf.terminals) {
            let Origin::Rule(rule) = terminal.origin else { continue };
            let rule = schema.grammar.model.rule(rule);
            match rule.matcher().map(|code| self.matcher(schema, scope, rule, code)) {
                Some(Ok(call)) => arms.push(quote!(#number => #call,)),
                Some(Err(error)) => diagnostics.push(error),
                None => {}
            }
        }
        if arms.is_empty() {
            return;
        }
        let name = scope.claim("match_custom_token");
        let state = schema.code.lexer_state.as_ref().map(|state| &state.syntax).map_or(quote!(()), |it| quote!(#it));
        let number = schema.code.primitive("u32");
        let rest = quote! {
            (terminal: #number, state: &mut #state, candidate: ::luif::Candidate<'_>) -> ::luif::Match {
                _ = &state;
                match terminal { #(#arms)* _ => ::luif::Match::No }
            }
        };
        let function = function_with_input(&name, rest);
        self.definitions.push(quote! {
            /// Calls the `matcher` of a terminal.
            #function
        });
        self.matchers = Some(name);
    }

    /// Defines a custom token's function, and returns its call.
    fn matcher(
        &mut self,
        schema: &Schema<'_>,
        scope: &mut Scope,
        rule: &Rule,
        code: Code,
    ) -> Result<TokenStream, Diagnostic> {
        let state =
            schema.code.lexer_state.as_ref().map(|state| &state.syntax).map(|it| (quote!(state), quote!(&mut #it)));
        let mut passed: Vec<_> =
            state.into_iter().chain([(quote!(candidate), quote!(::luif::Candidate<'_>))]).collect();
        let (parameters, body) = match schema.code.functions.get(&code.place) {
            None => return Ok(quote!(::luif::Match::No)),
            Some(Function::Path(path)) => {
                let names = passed.iter().map(|(name, _)| name);
                (
                    passed.iter().map(|(name, of_type)| quote!(#name: #of_type)).collect(),
                    quote_spanned!(path.span()=> { #path(#(#names),*) }),
                )
            }
            Some(Function::Closure(closure)) if (1..=passed.len()).contains(&closure.inputs.len()) => {
                passed.drain(..passed.len() - closure.inputs.len());
                Function::parts(closure, passed.iter().map(|(_, of_type)| of_type.clone()).collect())
            }
            Some(Function::Closure(_)) => {
                let error = Diagnostic::error("a matcher takes one parameter, a `luif::Candidate`").at(code.place);
                return Err(error.with_help("with `:lexer_state -> Type`, it can take that state first"));
            }
        };
        let name =
            self.define((schema, scope), (rule, "matcher", code), quote!((#(#parameters),*) -> ::luif::Match), body);
        let arguments = passed.iter().map(|(name, _)| name);
        Ok(quote!(Self::#name(#(#arguments),*)))
    }
}
