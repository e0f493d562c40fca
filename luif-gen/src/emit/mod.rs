//! Emitting a grammar as a Rust module.
//!
//! `schema` decides the types and their names. The other modules each write one part of the output,
//! in the order that a reader meets them: entry points, types, actions, and the private machinery.

mod actions;
mod builder;
mod documentation;
mod entry;
mod hooks;
mod lints;
mod names;
mod nodes;
mod printing;
mod scanner;
mod schema;
mod traits;
mod user_code;

use std::collections::BTreeSet;
use std::ops::Range;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::Grammar;
use crate::check::unrunnable_functions;
use crate::diagnostic::{Diagnostic, Report};
use crate::model::Rule;
use actions::Actions;
use hooks::Hooks;
use names::Scope;
use schema::Schema;
use user_code::{Destination, UserCode, for_each_name};

impl Grammar {
    /// The source of a Rust module with the grammar's types and its `parse` function.
    ///
    /// The module needs only the `luif` crate, and the same grammar always gives the same text.
    /// This fails if the grammar has actions that cannot be compiled as Rust, such as Lua's.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let grammar = Grammar::load(Source::new("g.luif", "Greeting ::= 'hello'", Notation::Luif), &Options::new())?;
    /// assert!(grammar.generate()?.contains("pub struct Greeting"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn generate(&self) -> Result<String, Report> {
        printing::print(&self.sources, self.modules(Destination::Text)?)
            .map_err(|error| Diagnostic::error(format!("the module is not valid Rust: {error}")).into())
    }

    /// Why no module can be generated, unless the grammar's functions may all be Lua's.
    pub(crate) fn errors_in_rust(&self) -> Option<Report> {
        let model = &self.model;
        let has_functions = model.rules.iter().flat_map(Rule::settings).any(|setting| setting.code().is_some());
        let may_be_lua = has_functions || !model.lua_statements.is_empty() || !unrunnable_functions(model).is_empty();
        let has_types = model.rules.iter().any(|rule| rule.value_type().is_some());
        (has_types || !may_be_lua).then(|| self.generate_tokens(&|_| None).err()).flatten()
    }

    /// The module as tokens, for `luif!`. `original` gives the user's own tokens for a range of the
    /// grammar's text, so that rustc's errors point at them.
    #[doc(hidden)]
    pub fn generate_tokens(
        &self,
        original: &dyn Fn(Range<usize>) -> Option<TokenStream>,
    ) -> Result<TokenStream, Report> {
        self.modules(Destination::Macro(original))
    }

    /// The items of this grammar, and a module for each other one of its file.
    fn modules(&self, destination: Destination<'_>) -> Result<TokenStream, Report> {
        let mut diagnostics = Vec::new();
        let mut module = self.module(destination, &quote!(super), &mut diagnostics);
        let mut scope = Scope::with(&["machinery"]);
        for other in &self.others {
            let (name, items) = (
                scope.claim(&names::field(&other.name)),
                other.module(destination, &quote!(super::super), &mut diagnostics),
            );
            let documentation = documentation::doc_lines([format!("The grammar `{}`.", other.name)]);
            module.extend(quote!(#documentation #[allow(clippy::module_inception)] pub mod #name { #items }));
        }
        if diagnostics.is_empty() { Ok(module) } else { Err(Report::new(&self.sources, diagnostics)) }
    }

    /// The items of one grammar. Its functions can use those of the module `outer`.
    fn module(
        &self,
        destination: Destination<'_>,
        outer: &TokenStream,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> TokenStream {
        let code = UserCode::new(self, destination, diagnostics);
        let schema = Schema::new(self, &code, diagnostics);
        let mut functions = Scope::default();
        let actions = Actions::new(&schema, &mut functions, diagnostics);
        let hooks = Hooks::new(&schema, &mut functions, diagnostics);
        if !diagnostics.is_empty() {
            return TokenStream::new();
        }
        let imports = code.needs_outer_names().then(|| quote!(::luif::__v2::import_all! { #outer }));
        let entry::EntryPoints { items: entry_points, mut uses } = entry::emit(&schema, &hooks);
        uses.extend([actions.uses(&schema, &hooks), nodes::uses(&schema)]);
        let types = nodes::definitions(&schema);
        let visitor = traits::visitor(&schema);
        let functions = actions.emit(&schema, &hooks);
        let builder = builder::emit(&schema, &actions, &hooks);
        let scanner = (!self.bnf.roots.is_empty()).then(|| scanner::emit(&self.tables));
        let implementations = traits::implementations(&schema);
        let tables = wrapped_literal(&builder::tables_with_rungs(&schema).encode());
        let machinery = quote!(#builder #scanner #implementations);
        let own_names = own_names(&schema, quote!(#machinery #uses));
        let allowed = lints::allow_in_machinery();
        quote! {
            #imports
            #entry_points
            #types
            #visitor
            #functions

            /// What the items above are built on.
            #allowed
            mod machinery {
                use ::luif::__v2 as runtime;
                #own_names
                #machinery

                pub(super) static PARSER: runtime::Parser = runtime::Parser::new(#tables);

                /// A program need not use all that the module offers.
                const _: () = { #uses };
            }
        }
    }
}

/// The import of the module's items that `machinery` mentions. A glob would bring the user's names too.
fn own_names(schema: &Schema<'_>, machinery: TokenStream) -> Option<TokenStream> {
    let aliases = schema.aliases.values().map(|(alias, _)| alias);
    let defined = schema.nodes.iter().map(|node| &node.name).chain(aliases).map(ToString::to_string);
    let mut unseen: BTreeSet<String> = defined.collect();
    unseen.extend(["LuifActions", "LuifState"].map(str::to_owned));
    let mut names = Vec::new();
    if !schema.nodes.is_empty() {
        names.push(format_ident!("Visitor"));
    }
    for_each_name(machinery, &mut |name, _| {
        if unseen.remove(&name.to_string()) {
            names.push(name);
        }
    });
    names.sort();
    match names.as_slice() {
        [] => None,
        [only] => Some(quote!(use super::#only;)),
        _ => Some(quote!(use super::{#(#names),*};)),
    }
}

/// A string literal that runs over lines of a readable length.
fn wrapped_literal(text: &str) -> Literal {
    let lines: Vec<_> = text.as_bytes().chunks(100).map(String::from_utf8_lossy).collect();
    format!("\"\\\n        {}\"", lines.join("\\\n        ")).parse().expect("the tables are letters, digits and signs")
}
