//! The definitions of the tree's types.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::documentation::{doc_lines, inline_code, with_block, with_line};
use super::lints;
use super::schema::{Field, Generic, Node, NodeId, Owner, Schema, Type, Variant};
use crate::lower::Value;
use crate::model::RuleId;

pub(super) fn definitions(schema: &Schema<'_>) -> TokenStream {
    let mut items = TokenStream::new();
    for id in schema.node_ids().filter(|&id| schema.definer(id) == id) {
        items.extend(definition(schema, id));
        for (rung, name) in schema.rungs.iter().filter(|(rung, _)| schema.node_of[&Owner::Rule(*rung)] == id) {
            let (documentation, of_type) = (rule_documentation(schema, *rung, &[]), schema.written(&Type::Node(id)));
            let (lifetime, allowed) = (schema.node(id).borrows.then(|| quote!(<'input>)), lints::allow([]));
            items.extend(quote!(#documentation #allowed pub type #name #lifetime = #of_type;));
        }
    }
    items
}

/// A statement that uses each rung's alias, so that none is dead code in a private module.
pub(super) fn uses(schema: &Schema<'_>) -> TokenStream {
    let statement = |(rung, name): &(RuleId, _)| {
        let lifetime = schema.node(schema.node_of[&Owner::Rule(*rung)]).borrows.then(|| quote!(<'_>));
        quote!(let _: &super::#name #lifetime;)
    };
    schema.rungs.iter().map(statement).collect()
}

/// The author's comment, and the text of the rule and of the `others`.
fn rule_documentation(schema: &Schema<'_>, rule: RuleId, others: &[RuleId]) -> TokenStream {
    let (model, sources) = (&schema.grammar.model, &schema.grammar.sources);
    let comment: Vec<String> = model.rule(rule).definitions.iter().flat_map(|it| it.documentation.clone()).collect();
    let definitions = [rule].into_iter().chain(others.iter().copied()).flat_map(|rule| &model.rule(rule).definitions);
    with_block(&comment, &definitions.map(|definition| sources.text(definition.place)).collect::<Vec<_>>().join("\n"))
}

/// The lifetime and parameters of a node's definition, with their bounds.
pub(super) fn parameters(schema: &Schema<'_>, node: &Node<'_>) -> Vec<TokenStream> {
    let generic = schema.generic_of(node);
    let lifetime = generic.map_or(node.borrows, |generic| generic.borrows).then(|| quote!('input));
    let parameters = generic.into_iter().flat_map(|generic| generic.parameters.values()).map(|parameter| {
        let name = &parameter.name;
        match parameter.is_tree {
            true => quote!(#name: ::luif::TreePart),
            false => quote!(#name: ::core::fmt::Debug + ::core::clone::Clone + ::core::cmp::PartialEq),
        }
    });
    lifetime.into_iter().chain(parameters).collect()
}

fn definition(schema: &Schema<'_>, id: NodeId) -> TokenStream {
    let (grammar, node) = (schema.grammar, schema.node(id));
    let owner = inline_code(&grammar.model.rule(schema.rule_of(node.owner)).name);
    let documentation = match node.owner {
        Owner::Rule(rule) => rule_documentation(schema, rule, &schema.rungs_of(rule)[1..]),
        Owner::Item(_) => doc_lines([format!("An item of {owner}.")]),
        Owner::Group(group) => {
            with_block(&[format!("A group in {owner}.")], grammar.sources.text(grammar.bnf.groups[group.index()].place))
        }
    };
    let (name, parameters, generic) = (&node.name, parameters(schema, node), schema.generic_of(node));
    let generics = (!parameters.is_empty()).then(|| quote!(<#(#parameters),*>));
    let serde_bound = serde_bound(schema, node, generic);
    let (derives, allowed) = (derives(schema, &["Debug", "Clone", "PartialEq"]), allowed_lints(schema, node));
    let own_types: Vec<Type> = node.fields().map(|field| field.of_type.clone()).collect();
    let mut types = generic.map_or(&own_types, |generic| &generic.pattern).iter();
    let mut fields = |variant: &Variant<'_>| -> Vec<TypedField> {
        let typed = variant.fields.iter().zip(&mut types);
        typed.map(|(field, of_type)| TypedField::new(schema, field, of_type, generic)).collect()
    };
    let body = if let [only] = node.variants.as_slice() {
        let fields = named_fields(&fields(only), quote!(pub));
        quote! { struct #name #generics #fields }
    } else {
        let variants = node.variants.iter().map(|variant| variant_definition(schema, variant, &fields(variant)));
        quote! { enum #name #generics { #(#variants,)* } }
    };
    quote! {
        #documentation
        #derives
        #serde_bound
        #allowed
        pub #body
    }
}

/// Serde sees that a field borrows only if it is written as a reference.
fn serde_bound(schema: &Schema<'_>, node: &Node<'_>, generic: Option<&Generic>) -> Option<TokenStream> {
    let is_deserialize = |path: &&syn::Path| path.segments.last().is_some_and(|last| last.ident == "Deserialize");
    let path = schema.code.derives.iter().find(is_deserialize)?;
    let mut bound = "'de: 'input".to_owned();
    for parameter in generic.into_iter().flat_map(|generic| generic.parameters.values()) {
        bound += &format!(", {}: {}<'de>", parameter.name, quote!(#path));
    }
    generic.map_or(node.borrows, |generic| generic.borrows).then(|| quote!(#[serde(bound(deserialize = #bound))]))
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

/// A field as its definition has it.
struct TypedField {
    name: proc_macro2::Ident,
    of_type: TokenStream,
    description: String,
}

impl TypedField {
    fn new(schema: &Schema<'_>, field: &Field, of_type: &Type, generic: Option<&Generic>) -> Self {
        let written =
            generic.map_or_else(|| schema.written(of_type), |generic| schema.written_within(of_type, generic));
        let value = &field.part.child.value;
        let subject = match generic.and_then(|generic| generic.parameter_in(of_type)) {
            Some(parameter) => inline_code(&parameter.name.to_string()),
            None => subject(schema, value, schema.value_noun(&field.part.child)),
        };
        let description = match value {
            Value::Optional(item) if matches!(**item, Value::Literal(_)) => format!("Whether {subject} is there."),
            Value::Optional(_) => format!("The {subject}, if it is there."),
            Value::List { .. } => format!("Each {subject}, in order."),
            _ => format!("The {subject}."),
        };
        Self { name: field.name.clone(), of_type: written, description }
    }
}

/// What a value holds, in the grammar's words. `noun` is for what has no name.
fn subject(schema: &Schema<'_>, value: &Value, noun: &str) -> String {
    match value {
        Value::Nothing => "item".to_owned(),
        Value::Text(None) => noun.to_owned(),
        Value::Literal(text) => inline_code(&format!("'{}'", text.escape_debug())),
        Value::Text(Some(rule)) | Value::Rule(rule) => inline_code(&schema.grammar.model.rule(*rule).name),
        Value::Group(group) => match schema.only_value(*group).filter(|_| schema.is_second_edition()) {
            Some(only) => subject(schema, &only.value, noun),
            None => inline_code(&schema.grammar.sources.excerpt(schema.grammar.bnf.groups[group.index()].place)),
        },
        Value::Optional(item) | Value::List { item, .. } => subject(schema, item, noun),
    }
}

fn named_fields(fields: &[TypedField], visibility: TokenStream) -> TokenStream {
    let fields = fields.iter().map(|TypedField { name, of_type, description }| {
        let documentation = doc_lines([description]);
        quote!(#documentation #visibility #name: #of_type)
    });
    let documentation = doc_lines(["Where it is in the input."]);
    quote!({ #(#fields,)* #documentation #visibility span: ::luif::Span })
}

fn variant_definition(schema: &Schema<'_>, variant: &Variant<'_>, fields: &[TypedField]) -> TokenStream {
    let comment: Vec<String> = variant.shapes.iter().flat_map(|shape| shape.documentation.clone()).collect();
    let mut texts: Vec<String> =
        variant.shapes.iter().map(|it| inline_code(schema.grammar.sources.text(it.place))).collect();
    texts.dedup();
    let line = texts.join(" or ") + &variant.note.as_ref().map(|note| format!(", {note}")).unwrap_or_default();
    let (documentation, name) = (with_line(&comment, line), &variant.name);
    if let ([TypedField { of_type, .. }], true) = (fields, variant.is_wrapper) {
        return quote!(#documentation #name(#of_type));
    }
    let fields = named_fields(fields, quote!());
    quote!(#documentation #name #fields)
}
