#[rustfmt::skip]
#[path = "../../../../generated/src/json.rs"]
pub mod json;
