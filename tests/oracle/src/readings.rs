//! Every way to cut an input into tokens, tried in order of preference by backtracking.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::grammar::{Grammar, Item, Rule};
use crate::lexer::{Lexer, Token};
use crate::precedence::mark_operands;
use crate::recognizer::{Lexeme, Recognizer, Text, spells};
use crate::{pratt, search};

/// What a grammar says about an input.
#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The tree is written like `(Sum 0..3 <0..1> <1..2> <2..3>)`. A count that overflows is `u128::MAX`.
    Accepted { count: u128, tree: String },
    /// The position is that of the first text that does not fit, or `None` at the end of the input.
    Rejected { position: Option<usize>, expected: BTreeSet<String> },
}

/// Judges inputs of up to 60 characters.
pub struct Oracle {
    grammar: Grammar,
    lexer: Lexer,
}

const START: Item = Item::Symbol(0);
pub(crate) const END: &str = "end of input";

impl Oracle {
    /// In edition 2, levels of precedence must be those of [`Family::OperatorTables`](crate::Family).
    pub fn new(grammar: &Grammar) -> Self {
        Self { grammar: mark_operands(grammar), lexer: Lexer::new(grammar) }
    }

    /// Whether a grammar of characters derives `input`.
    pub fn derives(&self, input: &str) -> bool {
        spells(&self.grammar, &START, input)
    }

    /// The verdict of a grammar of tokens.
    pub fn judge(&self, input: &str) -> Verdict {
        if self.grammar.is_second_edition && self.grammar.rules.iter().any(Rule::has_levels) {
            return pratt::judge(&self.grammar, input);
        }
        let mut reader = Reader {
            oracle: self,
            characters: input.chars().collect(),
            offsets: input.char_indices().map(|(offset, _)| offset).chain([input.len()]).collect(),
            tokens: Vec::new(),
            spans: Vec::new(),
            furthest: 0,
            expected: BTreeSet::new(),
        };
        reader.read_on(0, false).unwrap_or_else(|| Verdict::Rejected {
            position: Some(reader.offsets[reader.furthest]).filter(|&offset| offset < input.len()),
            expected: reader.expected,
        })
    }
}

struct Reader<'oracle> {
    oracle: &'oracle Oracle,
    characters: Vec<char>,
    offsets: Vec<usize>,
    /// The reading so far.
    tokens: Vec<Lexeme<'oracle>>,
    spans: Vec<Range<usize>>,
    /// Where the readings that got furthest stopped, and what they could have taken there.
    furthest: usize,
    expected: BTreeSet<String>,
}

impl<'oracle> Reader<'oracle> {
    /// The verdict of the best reading of the rest that leads to a parse.
    fn read_on(&mut self, start: usize, follows_gap: bool) -> Option<Verdict> {
        let Oracle { grammar, lexer } = self.oracle;
        let acceptable = self.acceptable(follows_gap);
        let readings = lexer.readings(&self.characters, start, &acceptable);
        let is_whole = Recognizer::new(grammar, Text::Tokens(&self.tokens)).matches(&START, 0, self.tokens.len());
        if let Some(end) = lexer.skip(&self.characters, start)
            && end > readings.first().map_or(start, |&(longest, _)| longest)
            && (is_whole || !self.acceptable(true).is_empty())
        {
            return self.read_on(end, true);
        }
        if is_whole && start == self.characters.len() {
            return search::accept(grammar, &self.tokens, &self.spans);
        }
        if start > self.furthest {
            (self.furthest, self.expected) = (start, BTreeSet::new());
        }
        if start == self.furthest {
            self.expected.extend(acceptable.iter().map(|token| token.display.clone()));
            if is_whole {
                self.expected.insert(END.to_owned());
            }
        }
        readings.into_iter().find_map(|(end, tied)| {
            self.tokens.push(Lexeme { tied, follows_gap });
            self.spans.push(self.offsets[start]..self.offsets[end]);
            let verdict = self.read_on(end, false);
            self.tokens.pop();
            self.spans.pop();
            verdict
        })
    }

    fn acceptable(&self, follows_gap: bool) -> Vec<&'oracle Token> {
        let may_follow = |token: &&'oracle Token| {
            let longer = [&self.tokens[..], &[Lexeme { tied: vec![&token.item], follows_gap }]].concat();
            Recognizer::new(&self.oracle.grammar, Text::Prefix(&longer)).matches(&START, 0, longer.len())
        };
        self.oracle.lexer.tokens.iter().filter(may_follow).collect()
    }
}
