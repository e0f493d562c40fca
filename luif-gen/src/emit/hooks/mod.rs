//! The user's functions that are called while the input is read: events, and those of tokens.

mod tokens;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::actions::Extra;
use super::documentation::{doc_lines, inline_code};
use super::names::{self, Scope};
use super::schema::Schema;
use super::user_code::{Function, function_with_input};
use crate::diagnostic::Diagnostic;
use crate::model::{Code, Event, Rule};

#[derive(Default)]
pub(super) struct Hooks {
    pub(super) definitions: Vec<TokenStream>,
    /// The builder's items for events.
    pub(super) events: Option<TokenStream>,
    /// The method of a job that gives it the tokens' functions, and the arguments after their state.
    pub(super) equipment: Option<(TokenStream, TokenStream)>,
    /// Whether some token has a `guard` or a `taken` function, which another lexer's tokens need too.
    pub(super) has_guards: bool,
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
        hooks.add_token_functions(schema, scope, diagnostics);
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
}
