//! A function for each reduction that makes a value, and the `match` that calls them.
//!
//! In a large grammar, reductions that differ only in the variant that they make share one:
//!
//! ```text
//! Sum ::= Sum '+' Term | Sum '-' Term        let child_2 = self.stacks.term.pop();
//!                                            let child_0 = self.arena.boxed(self.stacks.sum.pop());
//!                                            let value = match production {
//!                                                7 => Sum::Plus { sum: child_0, term: child_2, span },
//!                                                _ => Sum::Minus { sum: child_0, term: child_2, span },
//!                                            };
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::reductions::{Reduction, Work};
use crate::emit::names::Scope;
use crate::graph::Interner;

pub(super) struct Functions {
    /// The body of `reduce`.
    pub(super) dispatch: TokenStream,
    pub(super) definitions: TokenStream,
}

/// Reductions with something in common, and the numbers of their productions.
struct Class<'list> {
    members: Vec<(usize, &'list Reduction)>,
}

/// Without optimization, each inlined call would add its variables to the caller's frame.
pub(super) fn inline_if_optimized() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

/// Whether `code` has this text, spacing apart. A mere name could also be one of the user's fields.
pub(super) fn spells(code: &TokenStream, text: &str) -> bool {
    code.to_string().replace(char::is_whitespace, "").contains(text)
}

/// How many functions there would be if none were shared.
pub(super) fn count(reductions: &[Reduction]) -> usize {
    classes(reductions.iter().enumerate().filter(|(_, it)| !it.only_joins()), |it| it.text(true)).len()
}

/// Divides `members` by `key`, in the order of first appearance.
fn classes<'list>(
    members: impl Iterator<Item = (usize, &'list Reduction)>,
    key: impl Fn(&Reduction) -> String,
) -> Vec<Class<'list>> {
    let (mut keys, mut classes) = (Interner::new(), Vec::new());
    for member in members {
        let class = keys.intern(key(member.1));
        if class == classes.len() {
            classes.push(Class { members: Vec::new() });
        }
        classes[class].members.push(member);
    }
    classes
}

/// The expression that gives each class's outcome. The largest class need not list its productions.
fn choose(mut arms: Vec<(&Class<'_>, TokenStream)>) -> TokenStream {
    arms.sort_by_key(|(class, _)| class.members.len());
    let (_, rest) = arms.pop().expect("there is a production");
    if arms.is_empty() {
        return rest;
    }
    let arms = arms.into_iter().map(|(class, outcome)| {
        let numbers = class.members.iter().map(|&(number, _)| Literal::usize_unsuffixed(number));
        quote!(#(#numbers)|* => #outcome,)
    });
    quote!(match production { #(#arms)* _ => #rest })
}

impl Functions {
    pub(super) fn new(reductions: &[Reduction], is_large: bool) -> Self {
        let classes = classes(reductions.iter().enumerate(), |it| it.text(!is_large || it.work.action.is_some()));
        let (mut scope, mut definitions, mut arms) = (Scope::default(), TokenStream::new(), Vec::new());
        for class in &classes {
            let first = class.members[0].1;
            let (length, items) = (Literal::usize_unsuffixed(first.length), first.is_items);
            if first.only_joins() {
                // Sequences and single symbols are most of what is reduced, and quick to compile.
                let call = match is_large && !items && first.length > 1 {
                    true => quote!(_ = runtime::join_frames::<#length>(frames)),
                    false => quote!(_ = frames.join(#length, #items)),
                };
                arms.push((class, call));
                continue;
            }
            let name = scope.claim(&format!("reduce_{}", first.work.word));
            let body = class.body(is_large);
            let chooses = class.variants().len() > 1;
            let (parameter, argument) = chooses.then(|| (quote!(production: u32,), quote!(production,))).unzip();
            let inline = if is_large { quote!(#[inline(never)]) } else { inline_if_optimized() };
            let is_fallible = first.work.action == Some(true);
            let (output, success) =
                is_fallible.then(|| (quote!(-> Result<(), ::luif::ActionError>), quote!(Ok(())))).unzip();
            definitions.extend(quote! {
                #inline
                fn #name(&mut self, #parameter frames: &mut runtime::Frames<'_>) #output { #body #success }
            });
            let returns = is_fallible.then(|| quote!(return));
            arms.push((class, quote!(#returns self.#name(#argument frames))));
        }
        let ignored = (arms.len() == 1).then(|| quote!(_ = production;));
        let choice = choose(arms);
        let end = (classes.len() == 1).then(|| quote!(;));
        Self { dispatch: quote!(#ignored #choice #end Ok(())), definitions }
    }
}

impl Class<'_> {
    /// Its members, divided by the value that they make.
    fn variants(&self) -> Vec<Class<'_>> {
        classes(self.members.iter().copied(), |it| it.text(true))
    }

    fn body(&self, is_large: bool) -> TokenStream {
        let Reduction { length, is_items, work: Work { statements, made, .. } } = self.members[0].1;
        let mut body = statements.clone();
        if let Some(made) = made {
            let variants = self.variants();
            let value_of = |class: &Class<'_>| class.members[0].1.work.made.as_ref().map(|made| made.value.clone());
            let value = choose(variants.iter().filter_map(|class| Some((class, value_of(class)?))).collect());
            let stack = &made.stack;
            body.extend(quote! { let value = #value; #stack.push(value); });
        }
        let length = Literal::usize_unsuffixed(*length);
        let span = if self.members.iter().any(|(_, it)| it.work.has_span) { quote!(span) } else { quote!(_) };
        let opening = match (spells(&body, "children."), is_large && !is_items) {
            (true, true) => quote!(let (children, #span) = runtime::reduce_frames::<#length>(frames);),
            (true, false) => quote!(let (children, #span) = frames.reduce::<#length>(#is_items);),
            (false, true) => quote!(let #span = runtime::join_frames::<#length>(frames);),
            (false, false) => quote!(let #span = frames.join(#length, #is_items);),
        };
        quote!(#opening #body)
    }
}
