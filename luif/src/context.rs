//! What an action or an event can ask about its match.

use crate::Span;

/// An alternative's place in its grammar. The fields are what [`Context`] gives under the same names.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "see `Context`")]
pub struct Site<'grammar> {
    pub name: &'grammar str,
    pub variant: Option<&'grammar str>,
    pub lhs: u32,
    pub rule: u32,
    pub alternative: u32,
    pub precedence: Option<u32>,
}

/// The match that an action or an event is called for. A closure gets it by naming a leading
/// parameter `context`.
///
/// ```
/// luif_macros::luif!(mod answer = "
///     Answer -> usize ::= 'yes', action = |context| { context.alternative() }
///       | 'no' '!'*, action = |context, _marks| { context.length() }
/// ");
///
/// assert_eq!((answer::parse("yes").unwrap(), answer::parse("no!!").unwrap()), (1, 4));
/// ```
#[derive(Clone, Copy)]
pub struct Context<'input> {
    pub(crate) input: &'input str,
    pub(crate) span: Span,
    pub(crate) site: Site<'input>,
}

impl<'input> Context<'input> {
    /// The name of the symbol on the left of the rule.
    pub fn name(&self) -> &'input str {
        self.site.name
    }

    /// The alternative's `name` adverb.
    pub fn variant(&self) -> Option<&'input str> {
        self.site.variant
    }

    /// The number of the symbol on the left. Symbols count from 1, in the order of their first rules.
    pub fn lhs(&self) -> usize {
        self.site.lhs as usize
    }

    /// The number of the rule. Rules, structural and lexical, count from 1 in the order of the text.
    pub fn rule(&self) -> usize {
        self.site.rule as usize
    }

    /// The number of the alternative in its rule, from 1.
    pub fn alternative(&self) -> usize {
        self.site.alternative as usize
    }

    /// The alternative's level of precedence: 0 for the loosest, and higher for a tighter one.
    /// It is `None` in a rule with neither `||` nor `assoc`.
    pub fn precedence(&self) -> Option<usize> {
        self.site.precedence.map(|level| level as usize)
    }

    /// The part of the input that the alternative covers.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The text that the alternative covers.
    pub fn literal(&self) -> &'input str {
        &self.input[self.span.range()]
    }

    /// The offset of that text, in bytes from 0.
    pub fn pos(&self) -> usize {
        self.span.start()
    }

    /// Its length in bytes.
    pub fn length(&self) -> usize {
        self.span.len()
    }

    /// Where `text` stands, if it is a slice of the input, as every token passed to an action is.
    pub fn span_of(&self, text: &str) -> Option<Span> {
        let start = text.as_ptr().addr().checked_sub(self.input.as_ptr().addr())?;
        (start + text.len() <= self.input.len()).then(|| Span::within_limit(start, start + text.len()))
    }
}

impl core::fmt::Debug for Context<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut fields = formatter.debug_struct("Context");
        fields.field("name", &self.site.name).field("alternative", &self.site.alternative).field("span", &self.span);
        fields.finish_non_exhaustive()
    }
}
