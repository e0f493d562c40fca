//! The syntax of a call of the macro.

use luif_gen::{Notation, Options};
use proc_macro2::{Delimiter, Group, Ident};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, LitInt, LitStr, Result, Token, Visibility};

/// `#[attributes] pub mod name GRAMMAR, option = value, ...`
pub(crate) struct Invocation {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) visibility: Visibility,
    pub(crate) name: Ident,
    pub(crate) grammar: GrammarForm,
    pub(crate) options: Options,
}

pub(crate) enum GrammarForm {
    /// `{ ... }`
    Tokens(Group),
    /// `= "..."` or `= ebnf "..."`
    Text(LitStr, Notation),
    /// `= file "..."`
    File(LitStr),
}

impl Parse for Invocation {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let (attributes, visibility) = (Attribute::parse_outer(input)?, input.parse()?);
        if input.parse::<Option<Token![mod]>>()?.is_none() {
            return Err(
                input.error("expected `mod name { grammar }`, `mod name = \"grammar\"` or `mod name = file \"path\"`")
            );
        }
        let (name, grammar) = (input.parse()?, input.parse()?);
        let mut options = Options::new();
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            options = option(input, options)?;
        }
        input.parse::<Option<Token![;]>>()?;
        Ok(Self { attributes, visibility, name, grammar, options })
    }
}

impl Parse for GrammarForm {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if input.parse::<Option<Token![=]>>()?.is_none() {
            let error = input.error("expected a grammar in braces, or `=`");
            return input
                .parse::<Group>()
                .ok()
                .filter(|group| group.delimiter() == Delimiter::Brace)
                .map(Self::Tokens)
                .ok_or(error);
        }
        match input.parse::<Option<Ident>>()? {
            None => Ok(Self::Text(input.parse()?, Notation::Luif)),
            Some(word) if word == "ebnf" => Ok(Self::Text(input.parse()?, Notation::Ebnf)),
            Some(word) if word == "file" => Ok(Self::File(input.parse()?)),
            Some(word) => Err(Error::new(word.span(), "expected a string, `ebnf` or `file`")),
        }
    }
}

fn option(input: ParseStream<'_>, options: Options) -> Result<Options> {
    let name: Ident = input.parse()?;
    input.parse::<Token![=]>()?;
    let text = || input.parse::<LitStr>().map(|text| text.value());
    let number = || input.parse::<LitInt>();
    Ok(match name.to_string().as_str() {
        "start" => options.start(text()?),
        "tokens" => options.tokens(text()?),
        "skip" => options.skip(text()?),
        "ignore_case" => options.ignore_case(text()?),
        "grammar" => options.grammar(text()?),
        "derive" => options.derive(text()?),
        "edition" => options.edition(number()?.base10_parse()?),
        "engine" => options.engine(text()?.parse().map_err(|message: String| Error::new(name.span(), message))?),
        "max_nesting" => options.max_nesting(number()?.base10_parse()?),
        "max_repetition" => options.max_repetition(number()?.base10_parse()?),
        "max_automaton" => options.max_automaton(number()?.base10_parse()?),
        other => {
            let known = "`start`, `tokens`, `skip`, `ignore_case`, `grammar`, `derive`, `edition`, `engine`, \
                         `max_nesting`, `max_repetition` or `max_automaton`";
            return Err(Error::new(name.span(), format!("unknown option `{other}`: expected {known}")));
        }
    })
}
