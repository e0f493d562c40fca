//! The functions of a grammar's tokens, for a parser at run time.

use std::sync::Arc;

use luif::{Candidate, Match};

use super::Parser;

/// A lexer's state, with what its `matcher`, `guard` and `taken` adverbs do. Tokens go by their rules' names.
///
/// ```
/// use luif_gen::{Grammar, LexerState, Notation, Options, Source};
///
/// #[derive(Clone, Default, PartialEq)]
/// struct Declared(Vec<String>);
///
/// impl LexerState for Declared {
///     fn guard(&self, _token: &str, text: &str) -> bool {
///         self.0.iter().any(|name| name == text)
///     }
///
///     fn taken(&mut self, _token: &str, text: &str) {
///         self.0.push(text.to_owned());
///     }
/// }
///
/// let text = "Program ::= ('+' New | '?' Known)*  New ~ [a-z], taken = declare  Known ~ [a-z], guard = is_declared";
/// let grammar = Grammar::load(Source::new("g.luif", text, Notation::Luif), &Options::new())?;
/// let parser = grammar.parser()?.with_lexer_state(Declared::default());
/// assert!(parser.parse("+a?a").is_ok() && parser.parse("+a?b").is_err());
/// # Ok::<(), luif_gen::Report>(())
/// ```
pub trait LexerState: Clone + PartialEq + Send + Sync + 'static {
    /// How far a custom token goes.
    fn matcher(&mut self, candidate: Candidate<'_>) -> Match {
        Match::Malformed(
            0,
            format!("`{}` is a custom token, and this parser does not have its function", candidate.token()),
        )
    }

    /// Whether `text` can be this token, after all that has been taken.
    fn guard(&self, _token: &str, _text: &str) -> bool {
        true
    }

    /// The parser has taken `text` as this token.
    fn taken(&mut self, _token: &str, _text: &str) {}
}

impl Parser<'_> {
    /// Starts each parse with a copy of `state`, and calls its functions. It replaces [`Parser::with_matchers`].
    #[must_use]
    pub fn with_lexer_state<State: LexerState>(self, state: State) -> Self {
        let names: Arc<[String]> = self.grammar.tables.terminals.iter().map(|terminal| terminal.name.clone()).collect();
        Self {
            matchers: Some(Arc::new(move |job| {
                let (guarded, heard) = (Arc::clone(&names), Arc::clone(&names));
                job.with_hooks(
                    state.clone(),
                    |_, state: &mut State, candidate| state.matcher(candidate),
                    move |terminal, state, text| state.guard(&guarded[terminal as usize], text),
                    move |terminal, state, text| state.taken(&heard[terminal as usize], text),
                )
            })),
            ..self
        }
    }
}
