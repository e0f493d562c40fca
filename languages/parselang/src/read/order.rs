//! Letting an earlier rule win where a later one matches more.
//!
//! Of two readings luif prefers the longer, and goes by the order of rules only for the same text. So each
//! node that an earlier rule could have beaten is put to the test. If that rule matches less, its text is
//! masked by a placeholder that only its symbol accepts, and all is parsed again. A placeholder is as long
//! as its text, so places stay the same. If nothing fits the rest then, the later rule stands.

use std::collections::HashSet;
use std::ops::Range;

use luif::syntax::Node;
use luif_gen::Grammar;

use super::Reader;
use super::lower::{Origin, is_filler};
use crate::Error;
use crate::code::CodeId;
use crate::grammar::{Contest, Dialect, FILLER, Meaning, Rank};

// These keep the time linear. Past one, the readings that are left stay as luif has them.
const MOST_PARSES: usize = 32;
const MOST_DEPTH: usize = 16;
const TRIAL_BYTES: usize = 1 << 16;
const TRIAL_BYTES_PER_BYTE: usize = 16;
/// Names often start with other names, and the shorter hardly ever fits there.
const MOST_FAILURES_IN_WORDS: usize = 4;

/// A text that an earlier rule matches.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Claim {
    range: Range<usize>,
    marker: char,
}

impl Claim {
    fn ends_in_word(&self, text: &str) -> bool {
        text.as_bytes()[self.range.end - 1..=self.range.end].iter().all(u8::is_ascii_alphanumeric)
    }
}

fn masked(text: &str, claims: &[Claim]) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for claim in claims {
        characters[claim.range.clone()].fill(FILLER);
        characters[claim.range.start] = claim.marker;
    }
    characters.into_iter().collect()
}

/// An earlier rule matches the start of every left-recursive one, which is meant to grow from it.
fn is_left_recursive(node: Node<'_>) -> bool {
    let first_children = std::iter::successors(Some(node), |node| node.children().find(|it| !it.span().is_empty()));
    first_children.skip(1).any(|inner| inner.rule() == node.rule())
}

/// The search for claims in one text.
struct Trials<'grammar> {
    grammar: &'grammar Grammar,
    bytes_left: usize,
    failed: HashSet<Claim>,
    failures_in_words: usize,
}

impl Reader<'_, '_> {
    /// The code of `root`, or of the reading of its text in which earlier rules win.
    pub(super) fn lower_in_order(&mut self, root: Node<'_>, origin: Origin<'_>) -> Result<CodeId, Error> {
        let (text, symbol) = (root.text(), root.rule().unwrap_or_default());
        let Some(dialect) = origin.dialect.filter(|_| origin.depth < MOST_DEPTH && text.is_ascii()) else {
            return self.lower(root, origin);
        };
        if self.doubtful_nodes(dialect, root).is_empty() {
            return self.lower(root, origin);
        }
        let offset = origin.offset + root.span().start();
        let grammar = self.compiler.with_placeholders(dialect, offset)?;
        let bytes_left = TRIAL_BYTES + TRIAL_BYTES_PER_BYTE * text.len();
        let mut trials = Trials { grammar: &grammar, bytes_left, failed: HashSet::new(), failures_in_words: 0 };
        let mut claims = self.claims(&mut trials, dialect, root);
        let mut settled = text.to_owned();
        for _ in 0..MOST_PARSES {
            if claims.is_empty() {
                break;
            }
            let attempt = masked(&settled, &claims);
            match self.compiler.parser(&grammar, symbol).parse(&attempt) {
                Ok(tree) => claims = self.claims(&mut trials, dialect, tree.root()),
                Err(error) if error.kind() == luif::ErrorKind::Limit => break,
                Err(error) => {
                    let reached = claims.partition_point(|claim| claim.range.start < error.span().start());
                    let failed = claims.remove(reached.saturating_sub(1));
                    trials.failures_in_words += usize::from(failed.ends_in_word(&settled));
                    trials.failed.insert(failed);
                    claims.retain(|claim| trials.is_worthwhile(claim, &settled));
                    continue;
                }
            }
            settled = attempt;
        }
        if settled == text {
            return self.lower(root, origin);
        }
        let tree = self.compiler.parser(&grammar, symbol).parse(&settled).map_err(Error::of_parser)?;
        self.lower(tree.root(), Origin { offset, ..origin })
    }

    /// The code of the text that a placeholder for `symbol` masks.
    pub(super) fn unmask(&mut self, symbol: &str, range: Range<usize>, origin: Origin<'_>) -> Result<CodeId, Error> {
        let dialect = origin.dialect.expect("only a dialect has placeholders");
        let grammar = self.compiler.with_placeholders(dialect, range.start)?;
        let parser = self.compiler.parser(&grammar, symbol).starting_at(range.start);
        let tree = parser.parse(&self.program[..range.end]).map_err(Error::of_parser)?;
        self.lower_in_order(tree.root(), Origin { offset: 0, depth: origin.depth + 1, ..origin })
    }

    /// The nodes that an earlier rule may beat, from the left and from the outside.
    fn doubtful_nodes<'tree, 'dialect>(
        &self,
        dialect: &'dialect Dialect,
        root: Node<'tree>,
    ) -> Vec<(Node<'tree>, &'dialect Contest)> {
        let mut pending = Vec::from_iter((!dialect.contests.is_empty()).then_some(root));
        let mut doubtful = Vec::new();
        while let Some(node) = pending.pop() {
            let meaning = Meaning::of(node);
            if let Some(contest) = node.rule().and_then(|symbol| dialect.contests.get(symbol))
                && !matches!(meaning, Some(Meaning::Placeholder))
                && contest.may_beat(self.rules.rank(meaning), node.text())
                && !is_left_recursive(node)
            {
                doubtful.push((node, contest));
            }
            pending.extend(node.children().rev().filter(|child| child.rule().is_some() && !is_filler(*child)));
        }
        doubtful
    }

    /// Claims that do not overlap, in order. Their places count from the start of `root`.
    fn claims(&self, trials: &mut Trials<'_>, dialect: &Dialect, root: Node<'_>) -> Vec<Claim> {
        let (mut claims, mut claimed_to) = (Vec::new(), 0);
        for (node, contest) in self.doubtful_nodes(dialect, root) {
            if node.span().start() < claimed_to {
                continue;
            }
            let Some(length) = self.earlier_match(trials, node, contest) else { continue };
            let start = node.span().start() - root.span().start();
            let claim = Claim { range: start..start + length, marker: contest.marker };
            if trials.is_worthwhile(&claim, root.text()) {
                claimed_to = node.span().start() + length;
                claims.push(claim);
            }
        }
        claims
    }

    /// The length of the longest match of the earliest rule that matches less than `node`, and comes before it.
    fn earlier_match(&self, trials: &mut Trials<'_>, node: Node<'_>, contest: &Contest) -> Option<usize> {
        let (text, parser) = (node.text(), self.compiler.parser(trials.grammar, node.rule()?));
        let (mut best, mut length): (Rank, _) = (self.rules.rank(Meaning::of(node)), None);
        let mut end = text.len();
        while contest.may_beat(best, &text[..end]) {
            let shorter = text[..end].trim_end_matches(FILLER).len() - 1;
            trials.bytes_left = trials.bytes_left.checked_sub(shorter)?;
            let Ok(tree) = parser.parse_prefix(&text[..shorter]) else { break };
            let meaning = Meaning::of(tree.root());
            end = tree.root().span().end();
            if end > 0 && !matches!(meaning, Some(Meaning::Placeholder)) && self.rules.rank(meaning) < best {
                (best, length) = (self.rules.rank(meaning), Some(end));
            }
        }
        length
    }
}

impl Trials<'_> {
    fn is_worthwhile(&self, claim: &Claim, text: &str) -> bool {
        !self.failed.contains(claim) && (self.failures_in_words < MOST_FAILURES_IN_WORDS || !claim.ends_in_word(text))
    }
}
