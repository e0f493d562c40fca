//! A visitor for any generated module, written from the module's own trait and documentation.

use std::collections::BTreeMap;

use quote::{ToTokens, quote};
use syn::{Attribute, Expr, ExprLit, FnArg, Ident, Item, Lit, Meta, Signature, TraitItem, Type};

/// The rules that a type's documentation shows: none for a group, and all the rungs for a ladder.
fn documented_rules(attributes: &[Attribute]) -> Vec<String> {
    let rule = |attribute: &Attribute| {
        let Meta::NameValue(pair) = &attribute.meta else { return None };
        let Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) = &pair.value else { return None };
        Some(line.value().split_once(" ::=")?.0.split('(').next()?.trim_matches([' ', '<', '>']).to_owned())
    };
    attributes.iter().filter_map(rule).collect()
}

/// The name of the type that a visitor's method takes.
fn visited_type(method: &Signature) -> Option<&Ident> {
    let FnArg::Typed(node) = method.inputs.last()? else { return None };
    let Type::Reference(reference) = &*node.ty else { return None };
    let Type::Path(path) = &*reference.elem else { return None };
    Some(&path.path.segments.last()?.ident)
}

/// The items that give a module a `trace` function.
pub fn tracer(module: &str) -> String {
    let (mut rules, mut signatures, mut root_is_token) = (BTreeMap::new(), Vec::new(), false);
    for item in syn::parse_file(module).unwrap().items {
        match item {
            Item::Struct(node) => _ = rules.insert(node.ident, documented_rules(&node.attrs)),
            Item::Enum(node) if node.ident != "TokenKind" => {
                _ = rules.insert(node.ident, documented_rules(&node.attrs))
            }
            Item::Fn(function) if function.sig.ident == "parse" => {
                root_is_token = function.sig.output.to_token_stream().to_string().contains("Result < :: luif :: Token");
            }
            Item::Trait(visitor) => signatures.extend(visitor.items.into_iter().filter_map(|method| match method {
                TraitItem::Fn(method) if method.sig.ident != "token" => Some(method.sig),
                _ => None,
            })),
            _ => {}
        }
    }
    let methods = signatures.chunks(2).filter_map(|pair| {
        let (enter, leave, rules) = (&pair[0], &pair[1], &rules[visited_type(&pair[0]).unwrap()]);
        let rule = rules.first()?;
        Some(quote! { #enter { self.enter(#rule, node.span()) } #leave { self.leave(node.span()) } })
    });
    let visitor = (!root_is_token).then(|| {
        quote! {
            impl<'tree, 'input: 'tree> Visitor<'tree, 'input> for super::trees::Trace {
                fn token(&mut self, token: &'tree ::luif::Token<'input>) { self.add_token(token) }
                #(#methods)*
            }
        }
    });
    let walk = if root_is_token { quote!(trace.add_token(&tree)) } else { quote!(tree.walk(&mut trace)) };
    let rules = rules.values().map(|rules| quote!(&[#(#rules),*]));
    let items = quote! {
        #visitor
        pub fn trace(input: &str, options: &::luif::Options) -> Result<super::trees::Trace, ::luif::Error> {
            let (tree, mut trace) = (parse_with(input, options)?, super::trees::Trace::new(&[#(#rules),*]));
            super::trees::check_clone(&tree);
            #walk;
            Ok(trace)
        }
    };
    items.to_string()
}
