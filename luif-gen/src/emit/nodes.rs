//! The tree: its types, its visitor, and the field lists that the runtime's macro works from.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::documentation::{doc_lines, inline_code, with_block, with_line};
use super::schema::{Field, Node, NodeId, Owner, Schema, Type, Variant};

pub(super) fn definitions(schema: &Schema<'_>) -> TokenStream {
    schema.nodes.iter().map(|node| definition(schema, node)).collect()
}

fn definition(schema: &Schema<'_>, node: &Node<'_>) -> TokenStream {
    let (grammar, name) = (schema.grammar, &node.name);
    let documentation = match node.owner {
        Owner::Rule(rule) => {
            let definitions = &grammar.model.rule(rule).definitions;
            let comment: Vec<String> =
                definitions.iter().flat_map(|definition| definition.documentation.clone()).collect();
            let texts: Vec<&str> =
                definitions.iter().map(|definition| grammar.sources.text(definition.place)).collect();
            with_block(&comment, &texts.join("\n"))
        }
        Owner::Group(group) => {
            let group = &grammar.bnf.groups[group.index()];
            let comment = format!("A group in {}.", inline_code(&grammar.model.rule(group.rule).name));
            with_block(&[comment], grammar.sources.text(group.place))
        }
    };
    let lifetime = node.borrows.then(|| quote!(<'input>));
    // Serde sees that a field borrows only if it is written as a reference.
    let is_deserialize = |path: &syn::Path| path.segments.last().is_some_and(|last| last.ident == "Deserialize");
    let serde_bound = (node.borrows && schema.code.derives.iter().any(is_deserialize))
        .then(|| quote!(#[serde(bound(deserialize = "'de: 'input"))]));
    let (derives, allowed) = (derives(schema, &["Debug", "Clone", "PartialEq"]), allowed_lints(schema, node));
    let body = if let [only] = node.variants.as_slice() {
        let fields = only.fields.iter().map(|field| named_field(schema, field, quote!(pub)));
        quote! { struct #name #lifetime { #(#fields,)* pub span: ::luif::Span } }
    } else {
        let variants = node.variants.iter().map(|variant| variant_definition(schema, variant));
        quote! { enum #name #lifetime { #(#variants,)* } }
    };
    quote! {
        #documentation
        #derives
        #serde_bound
        #[allow(#(#allowed),*)]
        pub #body
    }
}

/// The attribute that derives `always`, and the user's traits that are not among those.
pub(super) fn derives(schema: &Schema<'_>, always: &[&str]) -> TokenStream {
    let mut seen: Vec<String> = always.iter().map(|&name| name.to_owned()).collect();
    let is_new = |path: &&syn::Path| {
        let name = path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
        !seen.contains(&name) && {
            seen.push(name);
            true
        }
    };
    let (always, more) = (always.iter().map(|name| format_ident!("{name}")), schema.code.derives.iter().filter(is_new));
    quote!(#[derive(#(#always),* #(, #more)*)])
}

/// The lints that the grammar, rather than the generator, would be at fault for.
fn allowed_lints(schema: &Schema<'_>, node: &Node<'_>) -> Vec<TokenStream> {
    let mut allowed = vec![quote!(dead_code), quote!(missing_docs)];
    if !node.is_struct() {
        allowed.extend([quote!(clippy::enum_variant_names), quote!(clippy::large_enum_variant)]);
    }
    if node.variants.iter().map(|variant| &variant.name).chain([&node.name]).any(is_acronym) {
        allowed.push(quote!(clippy::upper_case_acronyms));
    }
    if schema.code.is_present() || node.fields().any(|field| field.of_type.depth() > 2) {
        allowed.push(quote!(clippy::type_complexity));
    }
    if schema.code.is_present() {
        allowed.extend([quote!(private_interfaces), quote!(clippy::vec_box)]);
    }
    allowed
}

pub(super) fn is_acronym(name: &Ident) -> bool {
    let name = name.to_string();
    name.len() > 2 && !name.contains(char::is_lowercase)
}

fn named_field(schema: &Schema<'_>, field: &Field, visibility: TokenStream) -> TokenStream {
    let (name, of_type) = (&field.name, schema.written(&field.of_type));
    quote!(#visibility #name: #of_type)
}

fn variant_definition(schema: &Schema<'_>, variant: &Variant<'_>) -> TokenStream {
    let documentation =
        with_line(&variant.shape.documentation, inline_code(schema.grammar.sources.text(variant.shape.place)));
    let name = &variant.name;
    if variant.is_wrapper {
        let of_type = schema.written(&variant.fields[0].of_type);
        return quote!(#documentation #name(#of_type));
    }
    let fields = variant.fields.iter().map(|field| named_field(schema, field, quote!()));
    quote!(#documentation #name { #(#fields,)* span: ::luif::Span })
}

fn visitor_methods(node: &Node<'_>) -> (Ident, Ident) {
    (format_ident!("enter_{}", node.word), format_ident!("leave_{}", node.word))
}

pub(super) fn visitor(schema: &Schema<'_>) -> Option<TokenStream> {
    let methods = schema.nodes.iter().enumerate().map(|(id, node)| {
        let (enter, leave) = visitor_methods(node);
        let of_type = schema.written(&Type::Node(NodeId::new(id)));
        quote! {
            fn #enter(&mut self, node: &'tree #of_type) -> ::luif::Walk { ::luif::Walk::Children }
            fn #leave(&mut self, node: &'tree #of_type) {}
        }
    });
    let documentation = doc_lines([
        "What a node's `walk` calls: `enter_*` before each node's children, `leave_*` after them, and",
        "`token` for each token that is a field. A walk does not recurse, so any depth is safe.",
    ]);
    (!schema.nodes.is_empty()).then(|| {
        quote! {
            #documentation
            #[allow(dead_code, missing_docs, unused_variables)]
            pub trait Visitor<'tree, 'input: 'tree> {
                fn token(&mut self, token: &'tree ::luif::Token<'input>) {}
                #(#methods)*
            }
        }
    })
}

pub(super) fn implementations(schema: &Schema<'_>) -> TokenStream {
    let field_list = |variant: &Variant<'_>| {
        let fields =
            variant.fields.iter().map(
                |Field { name, of_type, .. }| {
                    if of_type.is_tree() { quote!(#name: tree) } else { quote!(#name: plain) }
                },
            );
        quote!({ #(#fields),* })
    };
    let implementation = |(id, node): (usize, &Node<'_>)| {
        let of_type = schema.written(&Type::Node(NodeId::new(id)));
        let (enter, leave) = visitor_methods(node);
        let contents = if node.is_struct() {
            let fields = field_list(&node.variants[0]);
            quote!(struct #fields)
        } else {
            let wrappers = node.variants.iter().filter(|variant| variant.is_wrapper).map(|variant| &variant.name);
            let (names, fields): (Vec<_>, Vec<_>) = node
                .variants
                .iter()
                .filter(|variant| !variant.is_wrapper)
                .map(|variant| (&variant.name, field_list(variant)))
                .unzip();
            quote!(enum [#(#wrappers),*] #(, #names #fields)*)
        };
        quote! { runtime::node! { #of_type, Visitor<'input>, #enter, #leave, #contents } }
    };
    schema.nodes.iter().enumerate().map(implementation).collect()
}
