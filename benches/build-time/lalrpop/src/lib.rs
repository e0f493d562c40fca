lalrpop_util::lalrpop_mod!(json);

pub use json::ValueParser;

#[derive(Debug)]
pub enum Value<'input> {
    Null,
    Boolean(bool),
    Number(&'input str),
    String(&'input str),
    Array(Vec<Value<'input>>),
    Object(Vec<(&'input str, Value<'input>)>),
}
