//! The visitor, and the calls of the runtime's macros that give each node its traits.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::documentation::doc_lines;
use super::schema::{Field, Node, NodeId, Schema, Type, Variant};
use super::{lints, nodes};

/// A node of each Rust type. Instances whose arguments are all tokens are one type, and have one word.
fn distinct(schema: &Schema<'_>) -> Vec<NodeId> {
    let mut words = BTreeSet::new();
    schema.node_ids().filter(|&id| words.insert(&schema.node(id).word)).collect()
}

fn visitor_methods(node: &Node<'_>) -> (Ident, Ident) {
    (format_ident!("enter_{}", node.word), format_ident!("leave_{}", node.word))
}

pub(super) fn visitor(schema: &Schema<'_>) -> Option<TokenStream> {
    let methods = distinct(schema).into_iter().map(|id| {
        let node = schema.node(id);
        let (enter, leave) = visitor_methods(node);
        let of_type = schema.written(&Type::Node(id));
        let [before, after] =
            ["Before", "After"].map(|when| doc_lines([format!("{when} the children of each [`{}`].", node.name)]));
        quote! {
            #before
            fn #enter(&mut self, node: &'tree #of_type) -> ::luif::Walk { _ = node; ::luif::Walk::Children }
            #after
            fn #leave(&mut self, node: &'tree #of_type) { _ = node; }
        }
    });
    let documentation = doc_lines([
        "What a node's `walk` calls: `enter_*` before each node's children, `leave_*` after them, and",
        "`token` for each token that is a field. A walk does not recurse, so any depth is safe.",
    ]);
    let allowed =
        lints::allow((!schema.generics.is_empty() && schema.code.is_present()).then(|| quote!(private_interfaces)));
    (!schema.nodes.is_empty()).then(|| {
        quote! {
            #documentation
            #allowed
            pub trait Visitor<'tree, 'input: 'tree> {
                /// For each token that is a field.
                fn token(&mut self, token: &'tree ::luif::Token<'input>) { _ = token; }
                #(#methods)*
            }
        }
    })
}

pub(super) fn implementations(schema: &Schema<'_>) -> TokenStream {
    let mut implementations = TokenStream::new();
    for generic in schema.generics.iter().filter(|generic| !generic.parameters.is_empty()) {
        let node = schema.node(generic.model);
        let (name, parameters, contents) = (&node.name, nodes::parameters(schema, node), contents(node));
        let lifetime = generic.borrows.then(|| quote!('input,));
        let arguments = generic.parameters.values().map(|parameter| &parameter.name);
        // A tuple variant has the span of what it holds.
        let spanned = generic.parameters.values().filter(|it| it.is_tree && !node.is_struct()).map(|it| &it.name);
        implementations.extend(quote! {
            runtime::generic_node! {
                #name, impl [#(#parameters),*] for #name<#lifetime #(#arguments),*>, spanned [#(#spanned),*], #contents
            }
        });
    }
    for id in distinct(schema) {
        let (node, of_type) = (schema.node(id), schema.written_below(&Type::Node(id)));
        let ((enter, leave), contents) = (visitor_methods(node), contents(node));
        let is_generic = schema.generic_of(node).is_some_and(|generic| !generic.parameters.is_empty());
        let name = if is_generic { quote!(visited) } else { quote!(node) };
        implementations.extend(quote! { runtime::#name! { #of_type, Visitor<'input>, #enter, #leave, #contents } });
    }
    for cut in schema.cuts() {
        let (of_type, contents) = (schema.written_below(&Type::Node(cut.node)), contents(schema.node(cut.node)));
        let held = cut.user_types.iter().map(|&rule| schema.written_below(&Type::User(rule)));
        implementations.extend(quote! { runtime::auto_traits! { #of_type, where [#(#held),*], #contents } });
    }
    implementations
}

/// A node's variants and fields, as the runtime's macros take them.
fn contents(node: &Node<'_>) -> TokenStream {
    let field_list = |variant: &Variant<'_>| {
        let fields = variant.fields.iter().map(|Field { name, of_type, .. }| match of_type.is_tree() {
            true => quote!(#name: tree),
            false => quote!(#name: plain),
        });
        quote!({ #(#fields),* })
    };
    if let [only] = node.variants.as_slice() {
        let fields = field_list(only);
        return quote!(struct #fields);
    }
    let (wrappers, others): (Vec<_>, Vec<_>) = node.variants.iter().partition(|variant| variant.is_wrapper);
    let (wrappers, names) = (wrappers.iter().map(|it| &it.name), others.iter().map(|it| &it.name));
    let fields = others.iter().map(|variant| field_list(variant));
    quote!(enum [#(#wrappers),*] #(, #names #fields)*)
}
