//! The Rust type of each value.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{NodeId, Owner, Schema};
use crate::lower::{Style, Value};
use crate::model::RuleId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::emit) enum Type {
    Token,
    Str,
    Flag,
    Node(NodeId),
    /// The type that this rule declares; of rules with the same type, always the first.
    User(RuleId),
    Boxed(Box<Type>),
    Option(Box<Type>),
    List(Box<Type>),
    Vec(Box<Type>),
    Tuple(Vec<Type>),
}

impl Type {
    fn parts(&self) -> &[Self] {
        match self {
            Self::Boxed(inner) | Self::Option(inner) | Self::List(inner) | Self::Vec(inner) => {
                std::slice::from_ref(inner)
            }
            Self::Tuple(parts) => parts,
            _ => &[],
        }
    }

    pub(super) fn for_each_leaf(&self, visit: &mut impl FnMut(&Self)) {
        match self.parts() {
            [] => visit(self),
            parts => {
                for part in parts {
                    part.for_each_leaf(visit);
                }
            }
        }
    }

    /// Whether it is made of nodes and tokens, and so can be visited.
    pub(in crate::emit) fn is_tree(&self) -> bool {
        match self {
            Self::Token | Self::Node(_) | Self::Boxed(_) | Self::List(_) => true,
            Self::Option(inner) => inner.is_tree(),
            _ => false,
        }
    }

    pub(super) fn held_in_place(&self, visit: &mut impl FnMut(NodeId)) {
        match self {
            Self::Node(node) => visit(*node),
            Self::Option(inner) => inner.held_in_place(visit),
            _ => {}
        }
    }

    pub(super) fn box_where(&mut self, needs_box: &impl Fn(NodeId) -> bool) {
        match self {
            Self::Node(node) if needs_box(*node) => *self = Self::Boxed(Box::new(self.clone())),
            Self::Option(inner) => inner.box_where(needs_box),
            _ => {}
        }
    }
}

impl Schema<'_> {
    /// The type in which `style` receives a value, before any box is added.
    pub(in crate::emit) fn type_of(&self, value: &Value, style: Style) -> Type {
        match value {
            Value::Nothing => Type::Tuple(Vec::new()),
            Value::Literal(_) | Value::Text(_) if style == Style::Action => Type::Str,
            Value::Literal(_) | Value::Text(_) => Type::Token,
            Value::Rule(rule) => match self.code.types.get(rule) {
                Some(own) => {
                    let mut used = self.code.types.iter().filter(|(rule, _)| self.grammar.bnf.rules.contains_key(rule));
                    Type::User(used.find(|(_, other)| other.text() == own.text()).map_or(*rule, |(&first, _)| first))
                }
                None => Type::Node(self.node_of[&Owner::Rule(*rule)]),
            },
            Value::Group(id) => {
                let group = &self.grammar.bnf.groups[id.index()];
                let values = group.shapes[0].children.iter().filter(|child| child.is_informative());
                match (self.node_of.get(&Owner::Group(*id)), self.only_value(*id)) {
                    (Some(&node), _) => Type::Node(node),
                    (_, Some(only)) => self.type_of(&only.value, group.style),
                    _ => Type::Tuple(values.map(|child| self.type_of(&child.value, group.style)).collect()),
                }
            }
            Value::Optional(item) if matches!(**item, Value::Literal(_)) => Type::Flag,
            Value::Optional(item) => Type::Option(Box::new(self.type_of(item, style))),
            Value::List { item, .. } => match self.type_of(item, style) {
                item if style == Style::Tree && item.is_tree() => Type::List(Box::new(item)),
                item => Type::Vec(Box::new(item)),
            },
        }
    }

    /// Whether a type has the lifetime `'input`.
    pub(in crate::emit) fn borrows(&self, of_type: &Type) -> bool {
        match of_type {
            Type::Token | Type::Str => true,
            Type::Node(node) => self.node(*node).borrows,
            Type::User(rule) => self.code.types[rule].borrows,
            other => other.parts().iter().any(|part| self.borrows(part)),
        }
    }

    /// Whether it holds no node or container. No node is `Copy` unless the user derives that.
    pub(in crate::emit) fn may_be_copy(&self, of_type: &Type) -> bool {
        match of_type {
            Type::Boxed(_) | Type::List(_) | Type::Vec(_) | Type::Node(_) => false,
            other => other.parts().iter().all(|part| self.may_be_copy(part)),
        }
    }

    /// A type as the generated module's own items write it.
    pub(in crate::emit) fn written(&self, of_type: &Type) -> TokenStream {
        self.write(of_type, false)
    }

    /// A type as the machinery writes it.
    pub(in crate::emit) fn written_below(&self, of_type: &Type) -> TokenStream {
        self.write(of_type, true)
    }

    fn write(&self, of_type: &Type, uses_aliases: bool) -> TokenStream {
        let parts: Vec<TokenStream> = of_type.parts().iter().map(|part| self.write(part, uses_aliases)).collect();
        let lifetime = self.borrows(of_type).then(|| quote!(<'input>));
        match of_type {
            Type::Token => quote!(::luif::Token<'input>),
            Type::Str => {
                let text = self.code.primitive("str");
                quote!(&'input #text)
            }
            Type::Flag => self.code.primitive("bool"),
            Type::Node(node) => {
                let name = &self.node(*node).name;
                quote!(#name #lifetime)
            }
            Type::User(rule) if uses_aliases => {
                let (alias, _) = &self.aliases[&self.code.types[rule].text()];
                quote!(#alias #lifetime)
            }
            Type::User(rule) => self.code.types[rule].syntax.to_token_stream(),
            Type::Boxed(_) => quote!(::luif::Boxed<#(#parts)*>),
            Type::Option(_) => quote!(::core::option::Option<#(#parts)*>),
            Type::List(_) => quote!(::luif::List<#(#parts)*>),
            // By a path that needs no `std`.
            Type::Vec(_) => quote!(::luif::__v2::Vec<#(#parts)*>),
            Type::Tuple(_) => quote!((#(#parts),*)),
        }
    }
}
