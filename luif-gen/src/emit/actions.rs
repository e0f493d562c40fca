//! The user's actions, each as a function with its full signature, so that rustc's errors are plain.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::documentation::{doc_lines, inline_code};
use super::hooks::Hooks;
use super::lints;
use super::names::{self, Scope};
use super::schema::{Owner, Part, Schema, Type};
use super::user_code::{Function, function_with_input};
use crate::diagnostic::Diagnostic;
use crate::lower::{Effect, Shape, Style, Value};
use crate::model::{Code, RuleId};
use crate::source::Place;

/// A parameter that a closure can ask for before its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extra {
    State,
    Context,
}

impl Extra {
    /// What `parameters` ask for by their names, and the type of each.
    pub(super) fn of_parameters<'syntax>(
        schema: &Schema<'_>,
        parameters: impl Iterator<Item = &'syntax syn::Pat>,
        code: Code,
        mismatch: &dyn Fn() -> Diagnostic,
    ) -> Result<(Vec<Self>, Vec<TokenStream>), Diagnostic> {
        let mut extras = Vec::new();
        for parameter in parameters {
            let extra = match parameter_name(parameter).as_str() {
                "context" => Self::Context,
                "state" if schema.code.state.is_some() => Self::State,
                "state" => {
                    let error = Diagnostic::error("this closure takes `state`, but the grammar declares none");
                    return Err(error.at(code.place).with_help("add `:state -> Type`"));
                }
                _ => return Err(mismatch()),
            };
            if extras.contains(&extra) {
                return Err(mismatch());
            }
            extras.push(extra);
        }
        let types = extras.iter().map(|extra| extra.of_type(schema)).collect();
        Ok((extras, types))
    }

    pub(super) fn of_type(self, schema: &Schema<'_>) -> TokenStream {
        let state = schema.code.state.as_ref().map(|state| &state.syntax);
        if self == Self::State { quote!(&mut #state) } else { quote!(::luif::Context<'input>) }
    }

    /// The argument, in a method of the builder that has `span`.
    pub(super) fn argument(self, schema: &Schema<'_>, rule: RuleId, alternative: usize) -> TokenStream {
        if self == Self::State {
            return quote!(self.state);
        }
        let luif::__v2::Site { name, variant, lhs, rule, alternative, precedence } =
            schema.sites[rule.index()][alternative];
        let optional = |value: Option<Literal>| value.map_or(quote!(None), |it| quote!(Some(#it)));
        let (variant, precedence) =
            (optional(variant.map(Literal::string)), optional(precedence.map(Literal::u32_unsuffixed)));
        let [lhs, rule, alternative] = [lhs, rule, alternative].map(Literal::u32_unsuffixed);
        quote! {
            runtime::context(self.input, span, runtime::Site {
                name: #name, variant: #variant, lhs: #lhs, rule: #rule, alternative: #alternative, precedence: #precedence
            })
        }
    }
}

pub(super) struct Action {
    pub(super) name: Ident,
    pub(super) rule: RuleId,
    /// The alternative that it is written on.
    pub(super) alternative: usize,
    pub(super) extras: Vec<Extra>,
    /// The values that it takes.
    pub(super) parts: Vec<Part>,
    pub(super) fallible: bool,
    definition: TokenStream,
}

/// By rule and alternative. An alternative that just hands on a value of its own type has none.
pub(super) struct Actions(pub(super) BTreeMap<(RuleId, usize), Action>);

/// One alternative of a rule that has a type.
struct TypedAlternative<'grammar> {
    schema: &'grammar Schema<'grammar>,
    rule: RuleId,
    alternative: usize,
    shape: &'grammar Shape,
    name: Ident,
    /// Its action, or else the start of the alternative.
    origin: Place,
    parts: Vec<Part>,
    /// The names and types of those.
    values: Vec<(Ident, Type)>,
}

impl Actions {
    pub(super) fn new(schema: &Schema<'_>, scope: &mut Scope, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut actions = BTreeMap::new();
        for (&id, shapes) in schema.grammar.bnf.rules.iter().filter(|(rule, _)| schema.code.types.contains_key(rule)) {
            let rule = schema.grammar.model.rule(id);
            let mut given: Vec<Option<(Code, bool)>> =
                rule.alternatives().map(|alternative| alternative.action()).collect();
            // A token's action is for all its spellings.
            let skipped = given.iter().position(Option::is_some).filter(|_| rule.is_lexical()).unwrap_or(0);
            if rule.is_lexical() {
                given.retain(Option::is_some);
            }
            let variants = schema.variant_names(Owner::Rule(id), diagnostics);
            for (index, (shape, variant)) in shapes.iter().zip(variants).enumerate() {
                let name = scope.claim(&names::snake(&format!("{} {variant}", rule.name)));
                let code = given.get(index).copied().flatten();
                let parts = parts_for(schema, shape, code.map(|(code, _)| code));
                let value = |(part, number): (&Part, u32)| {
                    (quote::format_ident!("value_{number}"), schema.type_of(&part.child.value, Style::Action))
                };
                let values = parts.iter().zip(1..).map(value);
                let start = if rule.is_lexical() { rule.place().start } else { shape.place.start };
                let origin = code.map_or(Place { start, end: start }, |(code, _)| code.place);
                let (alternative, values) = (index + skipped, values.collect());
                let typed = TypedAlternative { schema, rule: id, alternative, shape, name, origin, parts, values };
                match typed.action(code) {
                    Ok(action) => actions.extend(action.map(|action| ((id, index), action))),
                    Err(error) => diagnostics.push(error),
                }
            }
        }
        Self(actions)
    }

    /// Statements that use each alias, and each action that no reduction calls: a cycle can leave an alternative no production.
    pub(super) fn uses(&self, schema: &Schema<'_>, hooks: &Hooks) -> TokenStream {
        let mut uses = TokenStream::new();
        for (alias, rule) in schema.aliases.values() {
            let lifetime = schema.code.types[rule].borrows.then(|| quote!(<'_>));
            uses.extend(quote!(let _: &[#alias #lifetime];));
        }
        if let Some(state) = &schema.code.state {
            let lifetime = state.borrows.then(|| quote!(<'_>));
            uses.extend(quote!(let _: &LuifState #lifetime;));
        }
        if !self.0.is_empty() || !hooks.definitions.is_empty() {
            uses.extend(quote!(_ = LuifActions;));
        }
        let mut uncalled: BTreeMap<_, _> = self.0.iter().collect();
        for (_, production) in schema.grammar.bnf.productions() {
            match production.effect {
                Effect::Alternative(rule, index) => uncalled.remove(&(rule, index)),
                Effect::Convert(rule) => uncalled.remove(&(rule, 0)),
                _ => None,
            };
        }
        let names = uncalled.values().map(|action| &action.name);
        quote!(#uses #(_ = LuifActions::#names;)*)
    }

    /// The user's functions, and the aliases of their types.
    pub(super) fn emit(&self, schema: &Schema<'_>, hooks: &Hooks) -> TokenStream {
        let types = schema.aliases.values().map(|(alias, rule)| (alias.to_token_stream(), &schema.code.types[rule]));
        let aliases =
            types.chain(schema.code.state.iter().map(|state| (quote!(LuifState), state))).map(|(alias, user_type)| {
                let (lifetime, syntax) = (user_type.borrows.then(|| quote!(<'input>)), &user_type.syntax);
                let origin = schema.code.origin(user_type.place);
                quote!(#origin type #alias #lifetime = #syntax;)
            });
        let definitions = self.0.values().map(|action| &action.definition).chain(&hooks.definitions);
        let functions = (!self.0.is_empty() || !hooks.definitions.is_empty()).then(|| {
            let allowed = lints::allow_in_signatures();
            quote! {
                /// The grammar's functions. As associated functions, they hide none of the names that they use.
                struct LuifActions;

                #allowed
                impl LuifActions { #(#definitions)* }
            }
        });
        quote!(#(#aliases)* #functions)
    }
}

/// The values that an action gets. A closure that has a parameter for both `X` and `(',' X)*` gets them apart, to fold.
fn parts_for(schema: &Schema<'_>, shape: &Shape, action: Option<Code>) -> Vec<Part> {
    let separate = schema.separate_parts(&shape.children);
    match action.and_then(|code| schema.code.functions.get(&code.place)) {
        Some(Function::Closure(closure))
            if closure
                .inputs
                .iter()
                .skip_while(|it| matches!(parameter_name(it).as_str(), "state" | "context"))
                .count()
                == separate.len() =>
        {
            separate
        }
        _ => schema.parts(&shape.children),
    }
}

/// The name of a closure's parameter, without its type or a leading `_`.
fn parameter_name(parameter: &syn::Pat) -> String {
    let pattern = if let syn::Pat::Type(typed) = parameter { &typed.pat } else { parameter };
    pattern.to_token_stream().to_string().trim_start_matches('_').to_owned()
}

impl TypedAlternative<'_> {
    fn result_type(&self) -> Type {
        self.schema.type_of(&Value::Rule(self.rule), Style::Action)
    }

    fn action(&self, given: Option<(Code, bool)>) -> Result<Option<Action>, Diagnostic> {
        let names: Vec<TokenStream> = self.values.iter().map(|(name, _)| name.to_token_stream()).collect();
        let parameters = self.values.iter().map(|(name, of_type)| {
            let of_type = self.schema.written(of_type);
            quote!(#name: #of_type)
        });
        let Some((code, fallible)) = given else {
            // The body is the user's type, as far as a mismatch is concerned.
            let place = self.schema.code.types[&self.rule].syntax.span();
            let is_unit = self.schema.code.types[&self.rule].text() == "()";
            return match self.values.as_slice() {
                [(_, only)] if *only == self.result_type() => Ok(None),
                [(only, _)] if !is_unit => {
                    let only = Ident::new(&only.to_string(), place);
                    Ok(Some(self.function(
                        Vec::new(),
                        parameters.collect(),
                        None,
                        quote_spanned!(place=> { #only }),
                        false,
                    )))
                }
                _ if is_unit => {
                    let ignored = self
                        .values
                        .iter()
                        .map(|(_, of_type)| self.schema.written(of_type))
                        .map(|of_type| quote!(_: #of_type));
                    Ok(Some(self.function(Vec::new(), ignored.collect(), None, quote!({}), false)))
                }
                _ => Err(Diagnostic::error("this alternative needs an action")
                    .label(self.shape.place, format!("it has {}", self.describe_values()))
                    .with_help("add `, action = |...| { ... }`; only a single value passes through without one")),
            };
        };
        match self.schema.code.functions.get(&code.place) {
            None => Ok(None),
            Some(Function::Path(path)) => {
                let convert = fallible.then(|| quote!(.map_err(::core::convert::Into::into)));
                let body = quote_spanned!(path.span()=> { #path(#(#names),*) #convert });
                Ok(Some(self.function(Vec::new(), parameters.collect(), None, body, fallible)))
            }
            Some(Function::Closure(closure)) => self.closure(closure, code, fallible).map(Some),
        }
    }

    fn closure(&self, closure: &syn::ExprClosure, code: Code, fallible: bool) -> Result<Action, Diagnostic> {
        let mismatch = || {
            let count = closure.inputs.len();
            let plural = if count == 1 { "" } else { "s" };
            Diagnostic::error(format!("this closure takes {count} parameter{plural}, but its alternative has {}", self.describe_values()))
                .at(code.place)
                .with_help("literals, separators and hidden symbols are not passed; `state` and `context` may come before the values")
        };
        let extra_count = closure.inputs.len().checked_sub(self.values.len()).ok_or_else(mismatch)?;
        let (extras, mut types) =
            Extra::of_parameters(self.schema, closure.inputs.iter().take(extra_count), code, &mismatch)?;
        types.extend(self.values.iter().map(|(_, of_type)| self.schema.written(of_type)));
        let (parameters, body) = Function::parts(closure, types);
        let declared = if let syn::ReturnType::Type(_, of_type) = &closure.output {
            Some(of_type.to_token_stream())
        } else {
            None
        };
        Ok(self.function(extras, parameters, declared, body, fallible))
    }

    fn function(
        &self,
        extras: Vec<Extra>,
        parameters: Vec<TokenStream>,
        declared: Option<TokenStream>,
        body: TokenStream,
        fallible: bool,
    ) -> Action {
        let value = &self.schema.code.types[&self.rule].syntax;
        let output = match declared {
            Some(declared) => declared,
            None if fallible => quote!(::core::result::Result<#value, ::luif::ActionError>),
            None => value.to_token_stream(),
        };
        let grammar = self.schema.grammar;
        let rule = grammar.model.rule(self.rule);
        let text = if rule.is_lexical() {
            rule.name.clone()
        } else {
            format!("{} ::= {}", rule.name, grammar.sources.text(self.shape.place))
        };
        let (documentation, name) = (doc_lines([inline_code(&text)]), self.name.clone());
        let origin = self.schema.code.origin(self.origin);
        let function = function_with_input(&name, quote!((#(#parameters),*) -> #output #body));
        let definition = quote!(#documentation #origin #[inline] #function);
        Action {
            name,
            rule: self.rule,
            alternative: self.alternative,
            extras,
            parts: self.parts.clone(),
            fallible,
            definition,
        }
    }

    fn describe_values(&self) -> String {
        let words: Vec<String> =
            self.parts.iter().map(|part| self.schema.child_word(&part.child).trim().to_owned()).collect();
        match words.len() {
            0 => "no value".to_owned(),
            1 => format!("1 value ({})", words[0]),
            count => format!("{count} values ({})", words.join(", ")),
        }
    }
}
