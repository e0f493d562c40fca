//! The page of railroad diagrams that `luif doc` writes.
//!
//! Postcondition: all of the grammar's text has gone through `html::escaped` or through the
//! `railroad` crate, which escapes its labels. The page has no script, and loads nothing.

mod html;
mod page;
mod track;

use crate::Grammar;

impl Grammar {
    /// One self-contained HTML page, with an index and a linked railroad diagram of each rule.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let source = Source::new("list.luif", "--- Digits in a row.\nList ::= [0-9]+ % ','", Notation::Luif);
    /// let page = Grammar::load(source, &Options::new())?.diagrams();
    /// assert!(page.contains("<p>Digits in a row.</p>") && page.contains("<svg"));
    /// # Ok::<(), luif_gen::Report>(())
    /// ```
    pub fn diagrams(&self) -> String {
        page::Page::new(self.written(), &self.sources, self.others.iter().map(|other| other.name.as_str()).collect())
            .to_string()
    }
}
