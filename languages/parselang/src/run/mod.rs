//! Evaluating code.

mod arithmetic;
mod budget;
mod compare;
mod decimal;
mod machine;
mod operations;
mod print;
mod value;

pub(crate) use machine::Machine;
pub(crate) use value::Value;
