//! A visitor for any generated module, written from the module's own trait and documentation.

use quote::{ToTokens, quote};
use syn::{Attribute, Expr, ExprLit, Item, Lit, Meta, TraitItem};

/// The rule that a type's documentation shows; a group's shows none.
fn documented_rule(attributes: &[Attribute]) -> Option<String> {
    attributes.iter().find_map(|attribute| {
        let Meta::NameValue(pair) = &attribute.meta else { return None };
        let Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) = &pair.value else { return None };
        Some(line.value().split_once(" ::=")?.0.trim_matches([' ', '<', '>']).to_owned())
    })
}

/// The items that give a module a `trace` function.
pub fn tracer(module: &str) -> String {
    let (mut rules, mut signatures, mut root_is_token) = (Vec::new(), Vec::new(), false);
    for item in syn::parse_file(module).unwrap().items {
        match item {
            Item::Struct(node) => rules.push(documented_rule(&node.attrs)),
            Item::Enum(node) if node.ident != "TokenKind" => rules.push(documented_rule(&node.attrs)),
            Item::Fn(function) if function.sig.ident == "parse" => {
                root_is_token = function.sig.output.to_token_stream().to_string().contains("luif :: Token");
            }
            Item::Trait(visitor) => signatures.extend(visitor.items.into_iter().filter_map(|method| match method {
                TraitItem::Fn(method) if method.sig.ident != "token" => Some(method.sig),
                _ => None,
            })),
            _ => {}
        }
    }
    let methods = rules.iter().zip(signatures.chunks(2)).filter(|(rule, _)| rule.is_some()).map(|(rule, pair)| {
        let (enter, leave) = (&pair[0], &pair[1]);
        quote! { #enter { self.enter(#rule, node.span()) } #leave { self.leave(node.span()) } }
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
    let rules = rules.iter().flatten();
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
