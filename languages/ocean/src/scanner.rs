//! A configuration that is known to be sound.

use std::collections::BTreeSet;

use crate::{Configuration, ConfigurationError, Source, Tokens};

/// Scans any number of inputs with one [`Configuration`].
#[derive(Clone, Debug)]
pub struct Scanner {
    configuration: Configuration,
    symbols: BTreeSet<String>,
}

impl Scanner {
    /// A scanner with this configuration, or the first thing in it that Ocean's rules forbid.
    pub fn new(configuration: Configuration) -> Result<Self, ConfigurationError> {
        configuration.check()?;
        Ok(Self::unchecked(configuration))
    }

    fn unchecked(configuration: Configuration) -> Self {
        Self { symbols: configuration.all_symbols(), configuration }
    }

    /// The tokens of `source`, each read when it is asked for. An error is the last item.
    pub fn scan<'scan>(&'scan self, source: &'scan Source<'_>) -> Tokens<'scan> {
        Tokens::new(&self.configuration, self.configuration.setting(&self.symbols, source.block_ends()), source)
    }
}

impl Default for Scanner {
    fn default() -> Self {
        Self::unchecked(Configuration::default())
    }
}
