//! The `luif!` macro. The code that it generates needs the `luif` crate.

mod inline;
mod invocation;

use std::path::PathBuf;

use inline::Transcript;
use invocation::{GrammarForm, Invocation};
use luif_gen::{Diagnostic, Grammar, Report, Severity, Source};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// Declares a module with the parser of a grammar.
///
/// The grammar can be Rust tokens, in which case errors in it and in its actions point at them:
///
/// ```
/// luif_macros::luif! {
///     mod sums {
///         Sum -> u32 ::= Number || Sum '+' Sum, action = |a, b| { a + b }
///         Number -> u32 ~ [0-9]+, try_action = str::parse::<u32>
///         :discard ~ r"\s+"
///     }
/// }
///
/// assert_eq!(sums::parse("1 + 2").unwrap(), 3);
/// ```
///
/// Rust must be able to split it into tokens. So a literal of several characters takes double
/// quotes, a class with a backslash, quote or bracket in it is written as a regex, and comments are
/// Rust's. A class that would change its meaning is an error: `[^'\n']`, whose quotes would be members, or one
/// whose spaces are lost because another macro put it together. A string has no such limits, and can be EBNF:
///
/// ```
/// luif_macros::luif!(mod list = r"List ::= [%a]+ % ', '");
/// luif_macros::luif!(mod request = ebnf "Request ::= 'GET' PATH  PATH ::= [a-z/]+", tokens = "[A-Z]+", skip = " +");
///
/// assert!(list::parse("a, b").is_ok());
/// assert_eq!(request::parse("GET /index").unwrap().path, "/index");
/// ```
///
/// `mod json = file "src/json.luif"` reads a file, from the folder of the crate's `Cargo.toml`, and
/// the crate is rebuilt when the file or one that it imports changes. The imports of a grammar that is
/// not a file start from that folder too.
///
/// The options after the grammar are those of `luif_gen::Options`: `start`, `tokens`, `skip`,
/// `ignore_case`, `grammar`, `derive`, `edition`, `engine`, `max_nesting`, `max_repetition` and `max_automaton`.
///
/// Actions can use the items of the module that holds the macro. A stable macro has no way to warn
/// but through a deprecation, so that is how the grammar's warnings appear.
#[proc_macro]
pub fn luif(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let invocation = syn::parse_macro_input!(input as Invocation);
    let Invocation { attributes, visibility, name, .. } = &invocation;
    let contents = expand(&invocation).unwrap_or_else(|errors| errors);
    quote!(#(#attributes)* #visibility mod #name { #contents }).into()
}

fn expand(invocation: &Invocation) -> Result<TokenStream, TokenStream> {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let (source, origin) = match &invocation.grammar {
        GrammarForm::Tokens(group) => {
            let transcript = Transcript::new(group, &folder, &invocation.options)?;
            (transcript.source(&folder), Origin::Tokens(transcript))
        }
        GrammarForm::Text(text, notation) => {
            (Source::new("<grammar>", text.value(), *notation).with_folder(folder), Origin::Literal(text.span()))
        }
        GrammarForm::File(path) => {
            let origin = Origin::Literal(path.span());
            let source = Source::read(folder.join(path.value())).map_err(|report| origin.show(&report))?;
            (source.with_name(path.value()), origin)
        }
    };
    let grammar = Grammar::load(source, &invocation.options).map_err(|report| origin.show(&report))?;
    let original = |range| if let Origin::Tokens(transcript) = &origin { transcript.tokens(range) } else { None };
    let module = grammar.generate_tokens(&original).map_err(|report| origin.show(&report))?;
    let warnings = origin.show(grammar.warnings());
    // Including a file is what makes cargo watch it.
    let files = grammar.files().map(|file| file.to_string_lossy());
    Ok(quote!(#module #(const _: &[u8] = ::core::include_bytes!(#files);)* #warnings))
}

/// An error from the start of one span to the end of another.
fn error((first, last): (Span, Span), message: &str) -> TokenStream {
    // rustc joins the spans of the two halves.
    let (name, arguments) = (quote_spanned!(first=> ::core::compile_error!), quote_spanned!(last=> { #message }));
    quote!(#name #arguments)
}

/// What the grammar's diagnostics can point at.
enum Origin {
    Tokens(Transcript),
    /// A stable macro cannot point into a string or another file, so the message has a snippet.
    Literal(Span),
}

impl Origin {
    fn show(&self, report: &Report) -> TokenStream {
        let show = |diagnostic: &Diagnostic| {
            let ((first, last), message) = self.describe(report, diagnostic);
            if diagnostic.severity() == Severity::Error {
                return error((first, last), &message);
            }
            let mention = proc_macro2::Ident::new("grammar_warning", first);
            quote! { const _: () = { #[deprecated(note = #message)] const fn grammar_warning() {} #mention() }; }
        };
        report.diagnostics().iter().map(show).collect()
    }

    fn describe(&self, report: &Report, diagnostic: &Diagnostic) -> ((Span, Span), String) {
        let span = match (self, report.position(diagnostic)) {
            (Self::Tokens(transcript), Some(position)) if position.file == inline::NAME => {
                let help = diagnostic.help().iter().map(|help| format!("\nhelp: {help}"));
                return (
                    transcript.spans(position.range),
                    [diagnostic.message().to_owned()].into_iter().chain(help).collect(),
                );
            }
            (Self::Tokens(_), _) => Span::call_site(),
            (Self::Literal(span), _) => *span,
        };
        let rendered = report.render_one(diagnostic);
        ((span, span), rendered.split_once(": ").map_or(rendered.as_str(), |(_, rest)| rest).to_owned())
    }
}
