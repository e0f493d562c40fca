//! Private modules of which nothing is used but `parse`. The crate of the 2021 edition has this file too.

luif::include_parser!(mod actions);
luif::include_parser!(mod characters);
luif::include_parser!(mod comments);
luif::include_parser!(mod lexer);
luif::include_parser!(mod names);
luif::include_parser!(mod one_literal);
luif::include_parser!(mod one_token);

/// Parses an input of each grammar.
pub fn parse_samples() -> Result<(), luif::Error> {
    actions::parse("new 1 ; from 2 3 ; ( a , b ) ; ! ; x = 1", &mut Vec::new())?;
    characters::parse("<a>b&c;<d></d></a>")?;
    comments::parse("*/ ``` \r \u{202e} x")?;
    names::parse("1 a 2 b c d e f g h i j k l m")?;
    one_literal::parse("a")?;
    one_token::parse("abc")?;
    Ok(())
}

#[test]
fn each_grammar_parses_its_sample() {
    assert_eq!(parse_samples().map_err(|error| error.to_string()), Ok(()));
}
