//! Plain BNF, in which each production remembers what it means.

use std::collections::BTreeMap;
use std::sync::Arc;

use luif::__internal::{Supplier, index_type};

use crate::graph::derivable;
use crate::model::{Alternative, RuleId, Word};
use crate::pattern::{Class, Pattern};
use crate::source::Place;

index_type!(pub(crate) TerminalId);
index_type!(pub(crate) NonterminalId);
index_type!(pub(crate) GroupId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Symbol {
    pub(crate) const END: Self = Self::Terminal(TerminalId(0));

    pub(crate) fn nonterminal(self) -> Option<NonterminalId> {
        if let Self::Nonterminal(id) = self { Some(id) } else { None }
    }
}

pub(crate) struct Bnf {
    /// The end of the input, then the tokens in the order of the text, their adjacent copies, and the skipped terminals.
    pub(crate) terminals: Vec<Terminal>,
    pub(crate) nonterminals: Vec<Nonterminal>,
    /// For each start rule `S`, the symbol of `S END`.
    pub(crate) roots: Vec<NonterminalId>,
    pub(crate) start_values: Vec<Value>,
    /// The alternatives of each rule that has a value of its own.
    pub(crate) rules: BTreeMap<RuleId, Vec<Shape>>,
    /// The groups that have a value of their own.
    pub(crate) groups: Vec<Group>,
}

#[derive(Clone)]
pub(crate) struct Terminal {
    pub(crate) pattern: Arc<Pattern>,
    pub(crate) origin: Origin,
    pub(crate) name: String,
    pub(crate) display: String,
    /// Its first mention.
    pub(crate) place: Place,
    pub(crate) skipped: bool,
    /// If a function matches it, `pattern` is only its opening.
    pub(crate) supplier: Supplier,
    pub(crate) priority: u32,
    /// The characters that must not follow it.
    pub(crate) boundary: Class,
    /// Whether it has no text, and only marks a point in the parse. Its pattern then matches nothing.
    pub(crate) is_marker: bool,
    /// The token that it is, where nothing may be skipped before it.
    pub(crate) adjacent_copy_of: Option<TerminalId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Literal(String),
    Rule(RuleId),
    /// A class, regex or exception that stands in a structural rule.
    Anonymous,
}

pub(crate) struct Nonterminal {
    /// The rule that it is, or that it helps.
    pub(crate) rule: RuleId,
    /// Whether it is the rule itself or one of its levels of precedence.
    pub(crate) is_rule: bool,
    pub(crate) productions: Vec<Production>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Production {
    pub(crate) children: Vec<Child>,
    pub(crate) effect: Effect,
    /// The lower is preferred. Productions of equal rank are compared by their children's lengths.
    pub(crate) rank: u32,
}

/// What a reduction does with the values of its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Effect {
    /// Makes the value of this alternative of a rule.
    Alternative(RuleId, usize),
    /// Runs the action of a token that has a type.
    Convert(RuleId),
    /// Makes the value of this alternative of a group.
    Group(GroupId, usize),
    /// Leaves them, as the items of a sequence.
    Items,
    /// Leaves the first as its own.
    Pass,
    /// Drops them.
    Discard,
    /// Takes the characters that they cover as one token, which may be a whole rule.
    Text(Option<RuleId>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Child {
    pub(crate) symbol: Symbol,
    pub(crate) value: Value,
    pub(crate) hidden: bool,
    pub(crate) label: Option<String>,
    /// Whether only its non-empty derivations count.
    pub(crate) non_empty: bool,
    /// Whether only its empty derivations count.
    pub(crate) only_empty: bool,
}

/// What a symbol leaves for its parent. Text is read from the symbol's span; the rest is stacked.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Nothing,
    /// Text that is known in advance, and so carries no information.
    Literal(String),
    /// Text, with the rule that names it.
    Text(Option<RuleId>),
    Rule(RuleId),
    Group(GroupId),
    Optional(Box<Value>),
    List {
        item: Box<Value>,
        separated: bool,
    },
}

/// Who receives a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Style {
    /// A generated node.
    Tree,
    /// An action.
    Action,
    /// Nobody.
    Hidden,
}

/// An alternative of a rule or a group.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) children: Vec<Child>,
    pub(crate) name: Option<Word>,
    pub(crate) place: Place,
    pub(crate) documentation: Vec<String>,
}

pub(crate) struct Group {
    /// The first rule that has it.
    pub(crate) rule: RuleId,
    pub(crate) label: Option<String>,
    pub(crate) place: Place,
    pub(crate) style: Style,
    pub(crate) shapes: Vec<Shape>,
}

impl Bnf {
    pub(super) fn new() -> Self {
        let end =
            Terminal::new(Pattern::choice(Vec::new()), Origin::Anonymous, "end of input".to_owned(), Place::default());
        Self {
            terminals: vec![end],
            nonterminals: Vec::new(),
            roots: Vec::new(),
            start_values: Vec::new(),
            rules: BTreeMap::new(),
            groups: Vec::new(),
        }
    }

    /// For each nonterminal, whether it derives any text.
    pub(super) fn productive(&self) -> Vec<bool> {
        derivable(self.nonterminals.len(), self.productions().map(|(left, it)| (left.index(), it.premises())))
    }

    /// For each nonterminal, whether it derives empty text. The `solid` one is taken not to.
    pub(super) fn nullable(&self, solid: Option<NonterminalId>) -> Vec<bool> {
        let may_be_empty = |child: &Child| !child.non_empty && child.symbol.nonterminal().is_some();
        let candidates =
            self.productions().filter(|&(left, it)| Some(left) != solid && it.children.iter().all(may_be_empty));
        derivable(self.nonterminals.len(), candidates.map(|(left, it)| (left.index(), it.premises())))
    }

    /// All productions with their left sides, in the order that the tables number them.
    pub(crate) fn productions(&self) -> impl Iterator<Item = (NonterminalId, &Production)> {
        let numbered = self.nonterminals.iter().enumerate();
        numbered
            .flat_map(|(id, left)| left.productions.iter().map(move |production| (NonterminalId::new(id), production)))
    }
}

impl Terminal {
    pub(super) fn new(pattern: Arc<Pattern>, origin: Origin, display: String, place: Place) -> Self {
        let name = if let Origin::Literal(text) = &origin { text.clone() } else { display.clone() };
        Self {
            pattern,
            origin,
            name,
            display,
            place,
            skipped: false,
            supplier: Supplier::Lexer,
            priority: 0,
            boundary: Class::empty(),
            is_marker: false,
            adjacent_copy_of: None,
        }
    }
}

impl Production {
    pub(super) fn new(children: Vec<Child>, effect: Effect) -> Self {
        Self { children, effect, rank: 0 }
    }

    /// The indexes of the nonterminals among its children.
    pub(super) fn premises(&self) -> Vec<usize> {
        self.children.iter().filter_map(|child| child.symbol.nonterminal()).map(NonterminalId::index).collect()
    }

    /// Whether reducing it changes nothing but the parser's state.
    pub(crate) fn is_transparent(&self) -> bool {
        match (self.effect, self.children.as_slice()) {
            (Effect::Pass, [_]) => true,
            (Effect::Items, [only]) => !only.hidden && only.value == Value::Nothing,
            (Effect::Discard, [only]) => !only.hidden && only.value == Value::Nothing,
            _ => false,
        }
    }
}

impl Child {
    /// The label of a child that is its group's whole value, even if it is a literal.
    pub(crate) const UNNAMED: &str = "";

    pub(super) fn new(symbol: Symbol, value: Value) -> Self {
        Self { symbol, value, hidden: false, label: None, non_empty: false, only_empty: false }
    }

    /// A child that its parent has nothing to take from.
    pub(super) fn plain(symbol: Symbol) -> Self {
        Self::new(symbol, Value::Nothing)
    }

    /// Whether it can be empty, given which nonterminals can.
    pub(super) fn is_nullable(&self, nullable: &[bool]) -> bool {
        !self.non_empty && self.symbol.nonterminal().is_some_and(|id| nullable[id.index()])
    }

    /// Whether it is a field of its node, or an argument of its action.
    pub(crate) fn is_informative(&self) -> bool {
        match self.value {
            _ if self.hidden => false,
            Value::Nothing => false,
            Value::Literal(_) => self.label.is_some(),
            _ => true,
        }
    }
}

impl Value {
    /// Whether it leaves values on a stack.
    pub(crate) fn is_stacked(&self) -> bool {
        match self {
            Self::Optional(item) => item.is_stacked(),
            Self::Rule(_) | Self::Group(_) | Self::List { .. } => true,
            Self::Nothing | Self::Literal(_) | Self::Text(_) => false,
        }
    }

    /// How many it leaves, if its symbol has this many items and separators.
    pub(crate) fn stacked_count(&self, count: usize) -> usize {
        match self {
            _ if !self.is_stacked() => 0,
            Self::List { separated: false, .. } => count,
            Self::List { .. } | Self::Optional(_) => count.div_ceil(2),
            _ => 1,
        }
    }

    /// Whether it is read from its symbol's span.
    pub(crate) fn is_text(&self) -> bool {
        matches!(self, Self::Literal(_) | Self::Text(_))
    }
}

impl Shape {
    pub(super) fn of(children: Vec<Child>, alternative: &Alternative) -> Self {
        let (name, documentation) = (alternative.name().cloned(), alternative.documentation.clone());
        Self { children, name, place: alternative.place, documentation }
    }
}
