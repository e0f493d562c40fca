//! The builder's stacks, each named after its type.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::emit::names::{self, Scope};
use crate::emit::schema::{Schema, Type};
use crate::graph::Interner;

pub(super) struct Stacks<'schema> {
    schema: &'schema Schema<'schema>,
    types: Interner<Type>,
    names: Vec<Ident>,
    scope: Scope,
    has_open_lists: bool,
}

impl<'schema> Stacks<'schema> {
    pub(super) fn new(schema: &'schema Schema<'schema>) -> Self {
        Self {
            schema,
            types: Interner::new(),
            names: Vec::new(),
            scope: Scope::with(&["children", "open_lists"]),
            has_open_lists: false,
        }
    }

    /// The field of a type's stack, which is added if it is new.
    pub(super) fn name(&mut self, of_type: Type) -> Ident {
        let word = match &of_type {
            Type::Node(node) => &self.schema.node(*node).word,
            Type::User(rule) => &self.schema.grammar.model.rule(*rule).name,
            Type::Token => "token",
            _ => "group",
        };
        let number = self.types.intern(of_type);
        if number == self.names.len() {
            self.names.push(self.scope.claim(&names::field(word)));
        }
        self.names[number].clone()
    }

    /// The same, as a method of the builder writes it.
    pub(super) fn of(&mut self, of_type: Type) -> TokenStream {
        let name = self.name(of_type);
        quote!(self.stacks.#name)
    }

    /// The stack of the rules that are lists, and are not yet closed.
    pub(super) fn open_lists(&mut self) -> TokenStream {
        self.has_open_lists = true;
        quote!(self.stacks.open_lists)
    }

    /// The name of each, and the type of its values.
    pub(super) fn fields(&self) -> impl Iterator<Item = (Ident, TokenStream)> {
        let types = self.types.values.iter().map(|of_type| self.schema.written_below(of_type));
        let open_lists = self.has_open_lists.then(|| (format_ident!("open_lists"), quote!(runtime::OpenList)));
        self.names.iter().cloned().zip(types).chain(open_lists)
    }
}
