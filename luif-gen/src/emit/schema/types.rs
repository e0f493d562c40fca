//! The Rust type of each value.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{Generic, GenericId, Node, NodeId, Owner, Schema};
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
    /// In the pattern of a generic type, the parameter at this place in its rule.
    Parameter(usize),
    /// In such a pattern, a generic type with all its rule's arguments.
    Applied(GenericId, Vec<Type>),
}

impl Type {
    pub(super) fn parts(&self) -> &[Self] {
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

    /// The same containers, around what `change` makes of what is in them.
    pub(super) fn map_leaves(&self, change: &mut dyn FnMut(&Self) -> Self) -> Self {
        let mut inside = |inner: &Self| Box::new(inner.map_leaves(change));
        match self {
            Self::Boxed(inner) => Self::Boxed(inside(inner)),
            Self::Option(inner) => Self::Option(inside(inner)),
            Self::List(inner) => Self::List(inside(inner)),
            Self::Vec(inner) => Self::Vec(inside(inner)),
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(|part| *inside(part)).collect()),
            leaf => change(leaf),
        }
    }

    /// A pattern with `()` for each parameter.
    pub(super) fn without_parameters(&self) -> Self {
        self.map_leaves(&mut |leaf| match leaf {
            Self::Parameter(_) => Self::Tuple(Vec::new()),
            Self::Applied(generic, arguments) => {
                Self::Applied(*generic, arguments.iter().map(Self::without_parameters).collect())
            }
            other => other.clone(),
        })
    }

    pub(super) fn is_sequence(&self) -> bool {
        matches!(self, Self::List(_) | Self::Vec(_)) || self.parts().iter().any(Self::is_sequence)
    }

    /// Whether it is made of nodes and tokens, and so can be visited.
    pub(in crate::emit) fn is_tree(&self) -> bool {
        match self {
            Self::Token | Self::Node(_) | Self::Boxed(_) | Self::List(_) => true,
            Self::Option(inner) => inner.is_tree(),
            _ => false,
        }
    }

    pub(super) fn held_in_place(&self) -> Option<NodeId> {
        match self {
            Self::Node(node) => Some(*node),
            Self::Option(inner) => inner.held_in_place(),
            _ => None,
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
                match (self.node_of.get(&Owner::Group(*id)), self.only_value(*id)) {
                    (Some(&node), _) => Type::Node(node),
                    (_, Some(only)) => self.type_of(&only.value, group.style),
                    _ => {
                        let parts = self.parts(&group.shapes[0].children);
                        Type::Tuple(parts.iter().map(|part| self.type_of(&part.child.value, group.style)).collect())
                    }
                }
            }
            Value::Optional(item) if matches!(**item, Value::Literal(_)) => Type::Flag,
            Value::Optional(item) => match self.type_of(item, style) {
                inner @ Type::Option(_) if self.is_second_edition() => inner,
                inner => Type::Option(Box::new(inner)),
            },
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
            Type::Applied(generic, _) if self.generic(*generic).borrows => true,
            other => self.written_parts(other).into_iter().any(|part| self.borrows(part)),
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
        self.write(of_type, false, None)
    }

    /// A type as the machinery writes it.
    pub(in crate::emit) fn written_below(&self, of_type: &Type) -> TokenStream {
        self.write(of_type, true, None)
    }

    /// A type in the definition of `generic`.
    pub(in crate::emit) fn written_within(&self, of_type: &Type, generic: &Generic) -> TokenStream {
        self.write(of_type, false, Some(generic))
    }

    /// The types that stand between a type's angle brackets.
    pub(super) fn written_parts<'types>(&'types self, of_type: &'types Type) -> Vec<&'types Type> {
        let (generic, arguments) = match of_type {
            Type::Applied(generic, arguments) => (*generic, arguments),
            Type::Node(node) => match &self.node(*node).membership {
                Some(membership) => (membership.generic, &membership.arguments),
                None => return Vec::new(),
            },
            other => return other.parts().iter().collect(),
        };
        self.generic(generic).parameters.keys().map(|&place| &arguments[place]).collect()
    }

    fn write(&self, of_type: &Type, uses_aliases: bool, within: Option<&Generic>) -> TokenStream {
        let parts = self.written_parts(of_type).into_iter();
        let parts: Vec<TokenStream> = parts.map(|part| self.write(part, uses_aliases, within)).collect();
        let lifetime = self.borrows(of_type).then(|| quote!(<'input>));
        let applied = |generic: &Generic| {
            let name = &self.node(generic.model).name;
            let arguments: Vec<_> =
                generic.borrows.then(|| quote!('input)).into_iter().chain(parts.iter().cloned()).collect();
            if arguments.is_empty() { quote!(#name) } else { quote!(#name<#(#arguments),*>) }
        };
        match of_type {
            Type::Parameter(place) => within.map(|generic| &generic.parameters[place].name).to_token_stream(),
            Type::Applied(generic, _) => applied(self.generic(*generic)),
            Type::Token => quote!(::luif::Token<'input>),
            Type::Str => {
                let text = self.code.primitive("str");
                quote!(&'input #text)
            }
            Type::Flag => self.code.primitive("bool"),
            Type::Node(node) => {
                let Node { name, membership, .. } = self.node(*node);
                membership.as_ref().map_or(quote!(#name #lifetime), |it| applied(self.generic(it.generic)))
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
