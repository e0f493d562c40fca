//! pest, stopping at its pairs: a typed tree would cost it a second pass.

use pest::Parser;
use pest::error::Error;
use pest::iterators::Pairs;

#[derive(pest_derive::Parser)]
#[grammar = "peers/json/grammar.pest"]
struct JsonParser;

pub fn parse(text: &str) -> Result<Pairs<'_, Rule>, Error<Rule>> {
    JsonParser::parse(Rule::document, text)
}

pub fn count_nodes(pairs: Pairs<Rule>) -> usize {
    pairs.flatten().filter(|pair| !matches!(pair.as_rule(), Rule::key | Rule::EOI)).count()
}
