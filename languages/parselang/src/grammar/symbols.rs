//! The names of nonterminals.

use indexmap::IndexSet;

use crate::index::index_type;

index_type!(SymbolId);

/// The symbols of the base grammar that the text up to a declaration's `{` is made of.
const IN_HEADS: [&str; 19] = [
    "BracketToken",
    "Declaration",
    "GTorLT",
    "LowerCase",
    "NonTerminal",
    "NonZeroNumber",
    "Number",
    "PotentialLazy",
    "PotentialStar",
    "PotentialVariable",
    "SafeChar",
    "SafeSpecial",
    "StringLiteral",
    "Token",
    "UpperCase",
    "UpperOrLowerCase",
    "UpperOrLowerCaseOrNumber",
    "Variable",
    "WhiteSpace",
];

/// The other symbols of the base grammar that a program can name.
const ELSEWHERE: [&str; 21] = [
    "AdditiveExpression",
    "BooleanLiteral",
    "Comparator",
    "ComparitiveExpression",
    "Data",
    "DeclarationContent",
    "DelimitedSentence",
    "Expression",
    "HighLevel",
    "ListLiteral",
    "MultiplicativeExpression",
    "NumberLiteral",
    "OptionalAssignment",
    "OptionalDecimalPlaces",
    "OptionalExpression",
    "OptionalMinus",
    "PlusOrMinus",
    "Sentence",
    "SimpleExpression",
    "SingleExpression",
    "TimesDivisionOrModulo",
];

impl SymbolId {
    /// It is no part of the base grammar, since its rules are the parameters in scope.
    pub(super) const PARAMETER_NAME: Self = Self(IN_HEADS.len() + ELSEWHERE.len());

    pub(super) fn is_base(self) -> bool {
        self < Self::PARAMETER_NAME
    }

    pub(super) fn is_in_heads(self) -> bool {
        self.0 < IN_HEADS.len()
    }
}

pub(crate) struct Symbols(IndexSet<String>);

impl Symbols {
    pub(super) fn new() -> Self {
        Self(IN_HEADS.into_iter().chain(ELSEWHERE).chain(["ParameterName"]).map(str::to_owned).collect())
    }

    pub(crate) fn named(&mut self, name: &str) -> SymbolId {
        SymbolId(self.0.insert_full(name.to_owned()).0)
    }

    pub(super) fn name(&self, symbol: SymbolId) -> &str {
        &self.0[symbol.0]
    }
}
