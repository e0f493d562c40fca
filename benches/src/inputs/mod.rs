//! Generated texts, and Lua files from a folder.
//!
//! Each generator takes a size in bytes and returns a valid document that passes that size by at
//! most one record. The seed is fixed, so a size always gives the same text.

mod calculator;
mod grammar;
mod json;
mod lua;
mod lua_files;
mod lua_mutations;
mod random;
mod turtle;
mod xml;

pub use calculator::calculator;
pub use grammar::large_grammar;
pub use json::{json_numbers, json_strings};
pub use lua::lua;
pub use lua_files::lua_files;
pub use lua_mutations::LuaMutator;
pub use turtle::turtle;
pub use xml::xml;

use random::Random;

/// The letter `a`, `size` times.
pub fn letters(size: usize) -> String {
    "a".repeat(size)
}

/// What surrounds the records of a document.
struct Frame {
    header: &'static str,
    separator: &'static str,
    footer: &'static str,
}

impl Frame {
    fn fill(&self, size: usize, record: fn(&mut Random) -> String) -> String {
        let mut random = Random::new();
        let mut document = self.header.to_owned();
        loop {
            document += &record(&mut random);
            if document.len() + self.footer.len() >= size {
                return document + self.footer;
            }
            document += self.separator;
        }
    }
}
