//! The `matcher`, `guard` and `taken` functions of tokens.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::Hooks;
use crate::diagnostic::Diagnostic;
use crate::emit::names::Scope;
use crate::emit::schema::Schema;
use crate::emit::user_code::{Function, function_with_input};
use crate::lower::Origin;
use crate::model::{Code, Rule};

/// One of the three adverbs, with the signature of its functions.
struct Role {
    adverb: &'static str,
    code: fn(&Rule) -> Option<Code>,
    /// The name of the function that calls that of any terminal.
    dispatcher: &'static str,
    /// How it borrows the state.
    borrow: TokenStream,
    /// The parameter after the state: its name, its type, and what messages call it.
    parameter: (TokenStream, TokenStream, &'static str),
    result: TokenStream,
    /// What a terminal with no function gives.
    default: TokenStream,
}

fn roles(schema: &Schema<'_>) -> [Role; 3] {
    let (text, flag) = (schema.code.primitive("str"), schema.code.primitive("bool"));
    let text = (quote!(text), quote!(&#text), "the token's text");
    [
        Role {
            adverb: "matcher",
            code: Rule::matcher,
            dispatcher: "match_custom_token",
            borrow: quote!(&mut),
            parameter: (quote!(candidate), quote!(::luif::Candidate<'_>), "a `luif::Candidate`"),
            result: quote!(-> ::luif::Match),
            default: quote!(::luif::Match::No),
        },
        Role {
            adverb: "guard",
            code: Rule::guard,
            dispatcher: "guard_token",
            borrow: quote!(&),
            parameter: text.clone(),
            result: quote!(-> #flag),
            default: quote!(true),
        },
        Role {
            adverb: "taken",
            code: Rule::taken,
            dispatcher: "take_token",
            borrow: quote!(&mut),
            parameter: text,
            result: quote!(),
            default: quote!({}),
        },
    ]
}

impl Hooks {
    pub(super) fn add_token_functions(
        &mut self,
        schema: &Schema<'_>,
        scope: &mut Scope,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let dispatchers = roles(schema).map(|role| (self.dispatcher(schema, scope, &role, diagnostics), role.default));
        self.has_guards = dispatchers[1..].iter().any(|(name, _)| name.is_some());
        let argument = |(name, default): &(Option<Ident>, TokenStream)| match name {
            Some(name) => quote!(LuifActions::#name),
            None => quote!(|_, _, _| #default),
        };
        let arguments = dispatchers.iter().map(argument);
        self.equipment = match &dispatchers[0] {
            _ if self.has_guards => Some((quote!(with_hooks), quote!(#(#arguments),*))),
            matcher @ (Some(_), _) => Some((quote!(with_matchers), argument(matcher))),
            (None, _) => None,
        };
    }

    /// Defines the functions of one role, and the function that calls them, unless there are none.
    fn dispatcher(
        &mut self,
        schema: &Schema<'_>,
        scope: &mut Scope,
        role: &Role,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Ident> {
        let mut arms = Vec::new();
        for (number, terminal) in (0..).map(Literal::u32_unsuffixed).zip(&schema.grammar.bnf.terminals) {
            // The runtime calls for a copy by the number of its original.
            let (&Origin::Rule(rule), None) = (&terminal.origin, terminal.adjacent_copy_of) else { continue };
            let rule = schema.grammar.model.rule(rule);
            match (role.code)(rule).map(|code| self.token_function(schema, scope, role, (rule, code))) {
                Some(Ok(call)) => arms.push(quote!(#number => #call,)),
                Some(Err(error)) => diagnostics.push(error),
                None => {}
            }
        }
        if arms.is_empty() {
            return None;
        }
        let Role { borrow, parameter: (parameter, of_type, _), result, default, .. } = role;
        let state = schema.code.lexer_state.as_ref().map(|state| &state.syntax).map_or(quote!(()), |it| quote!(#it));
        let (name, number) = (scope.claim(role.dispatcher), schema.code.primitive("u32"));
        let rest = quote! {
            (terminal: #number, state: #borrow #state, #parameter: #of_type) #result {
                _ = &state;
                match terminal { #(#arms)* _ => #default }
            }
        };
        let documentation = format!(" Calls the `{}` of a terminal.", role.adverb);
        let function = function_with_input(&name, rest);
        self.definitions.push(quote!(#[doc = #documentation] #function));
        Some(name)
    }

    /// Defines one token's function, and returns its call.
    fn token_function(
        &mut self,
        schema: &Schema<'_>,
        scope: &mut Scope,
        role: &Role,
        (rule, code): (&Rule, Code),
    ) -> Result<TokenStream, Diagnostic> {
        let Role { adverb, borrow, parameter: (parameter, of_type, described), result, default, .. } = role;
        let state =
            schema.code.lexer_state.as_ref().map(|state| &state.syntax).map(|it| (quote!(state), quote!(#borrow #it)));
        let mut passed: Vec<_> = state.into_iter().chain([(parameter.clone(), of_type.clone())]).collect();
        let (parameters, body) = match schema.code.functions.get(&code.place) {
            None => return Ok(default.clone()),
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
                let subject = if *adverb == "taken" { "`taken` function" } else { adverb };
                let error = Diagnostic::error(format!("a {subject} takes one parameter, {described}")).at(code.place);
                return Err(error.with_help("with `:lexer_state -> Type`, it can take that state first"));
            }
        };
        let name = self.define((schema, scope), (rule, adverb, code), quote!((#(#parameters),*) #result), body);
        let arguments = passed.iter().map(|(name, _)| name);
        Ok(quote!(Self::#name(#(#arguments),*)))
    }
}
