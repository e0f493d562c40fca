//! The tree: its types, its visitor, and the field lists that the runtime's macro works from.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::documentation::{doc_lines, inline_code, with_block, with_line};
use super::lints;
use super::schema::{Field, Node, NodeId, Owner, Schema, Type, Variant};
use crate::lower::Value;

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
        let fields = only.fields.iter().map(|field| named_field(schema, only, field, quote!(pub)));
        let span = span_field(quote!(pub));
        quote! { struct #name #lifetime { #(#fields,)* #span } }
    } else {
        let variants = node.variants.iter().map(|variant| variant_definition(schema, variant));
        quote! { enum #name #lifetime { #(#variants,)* } }
    };
    quote! {
        #documentation
        #derives
        #serde_bound
        #allowed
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
    let path = |name: &&str| {
        let module = match *name {
            "Debug" => quote!(fmt),
            "Clone" => quote!(clone),
            "Copy" => quote!(marker),
            "Hash" => quote!(hash),
            _ => quote!(cmp),
        };
        let name = format_ident!("{name}");
        // The user may have imported another macro of the same name.
        if schema.code.needs_outer_names() { quote!(::core::#module::#name) } else { quote!(#name) }
    };
    let (always, more) = (always.iter().map(path), schema.code.derives.iter().filter(is_new));
    quote!(#[derive(#(#always),* #(, #more)*)])
}

/// The lints that the grammar, rather than the generator, would be at fault for.
fn allowed_lints(schema: &Schema<'_>, node: &Node<'_>) -> TokenStream {
    let mut allowed = Vec::new();
    if schema.code.is_present() {
        allowed.push(quote!(private_interfaces));
    }
    if !node.borrows && node.fields().all(|field| schema.may_be_copy(&field.of_type)) {
        allowed.push(quote!(missing_copy_implementations));
    }
    lints::allow(allowed)
}

fn named_field(schema: &Schema<'_>, variant: &Variant<'_>, field: &Field, visibility: TokenStream) -> TokenStream {
    let (name, of_type) = (&field.name, schema.written(&field.of_type));
    let documentation = doc_lines([description(schema, &variant.shape.children[field.child].value)]);
    quote!(#documentation #visibility #name: #of_type)
}

fn span_field(visibility: TokenStream) -> TokenStream {
    let documentation = doc_lines(["Where it is in the input."]);
    quote!(#documentation #visibility span: ::luif::Span)
}

/// What a field holds, in the grammar's words.
fn description(schema: &Schema<'_>, value: &Value) -> String {
    fn subject(schema: &Schema<'_>, value: &Value) -> String {
        match value {
            Value::Nothing | Value::Text(None) => "text".to_owned(),
            Value::Literal(text) => inline_code(&format!("'{}'", text.escape_debug())),
            Value::Text(Some(rule)) | Value::Rule(rule) => inline_code(&schema.grammar.model.rule(*rule).name),
            Value::Group(group) => {
                let text = schema.grammar.sources.excerpt(schema.grammar.bnf.groups[group.index()].place);
                inline_code(&text)
            }
            Value::Optional(item) | Value::List { item, .. } => subject(schema, item),
        }
    }
    let subject = subject(schema, value);
    match value {
        Value::Optional(item) if matches!(**item, Value::Literal(_)) => format!("Whether {subject} is there."),
        Value::Optional(_) => format!("The {subject}, if it is there."),
        Value::List { .. } => format!("Each {subject}, in order."),
        _ => format!("The {subject}."),
    }
}

fn variant_definition(schema: &Schema<'_>, variant: &Variant<'_>) -> TokenStream {
    let documentation =
        with_line(&variant.shape.documentation, inline_code(schema.grammar.sources.text(variant.shape.place)));
    let name = &variant.name;
    if variant.is_wrapper {
        let of_type = schema.written(&variant.fields[0].of_type);
        return quote!(#documentation #name(#of_type));
    }
    let fields = variant.fields.iter().map(|field| named_field(schema, variant, field, quote!()));
    let span = span_field(quote!());
    quote!(#documentation #name { #(#fields,)* #span })
}

fn visitor_methods(node: &Node<'_>) -> (Ident, Ident) {
    (format_ident!("enter_{}", node.word), format_ident!("leave_{}", node.word))
}

pub(super) fn visitor(schema: &Schema<'_>) -> Option<TokenStream> {
    let methods = schema.nodes.iter().enumerate().map(|(id, node)| {
        let (enter, leave) = visitor_methods(node);
        let of_type = schema.written(&Type::Node(NodeId::new(id)));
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
    let allowed = lints::allow([]);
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
    for (id, node) in schema.nodes.iter().enumerate() {
        let of_type = schema.written_below(&Type::Node(NodeId::new(id)));
        let ((enter, leave), contents) = (visitor_methods(node), contents(node));
        implementations.extend(quote! { runtime::node! { #of_type, Visitor<'input>, #enter, #leave, #contents } });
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
