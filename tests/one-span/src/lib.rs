//! A stand-in for any macro that writes a call of `luif!` with `quote!`.

use proc_macro::{Group, Punct, Spacing, Span, TokenStream, TokenTree};

/// Its input, with the span of the call on every token.
#[proc_macro]
pub fn one_span(input: TokenStream) -> TokenStream {
    let mut output = Vec::new();
    for token in input {
        let mut token = match token {
            TokenTree::Group(group) => Group::new(group.delimiter(), one_span(group.stream())).into(),
            other => other,
        };
        token.set_span(Span::call_site());
        // `quote!` joins only the signs that are one operator of Rust's.
        if let (Some(TokenTree::Punct(last)), TokenTree::Punct(next)) = (output.last_mut(), &token)
            && !["::", "->", "||", "..", "==", "--"].contains(&format!("{last}{next}").as_str())
        {
            *last = Punct::new(last.as_char(), Spacing::Alone);
        }
        output.push(token);
    }
    output.into_iter().collect()
}
