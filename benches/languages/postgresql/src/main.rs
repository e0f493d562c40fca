use std::process::ExitCode;

use common::{Contestant, Inputs, Language, accepts};
use sqlparser::dialect::PostgreSqlDialect;
use sqlparser::parser::Parser;

luif::include_parser!(mod grammar);

fn main() -> ExitCode {
    common::main(&Language {
        inputs: Inputs::Cases,
        short_input: "select 1;",
        join: |statements| statements.join("\n;\n"),
        peers: &[Contestant::new("sqlparser", |text| accepts(Parser::parse_sql(&PostgreSqlDialect {}, text)))],
        ours: &[Contestant::new("luif", |text| accepts(grammar::parse(text)))],
    })
}
