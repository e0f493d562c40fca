//! A grammar as it is written.

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The first is the start rule.
    pub rules: Vec<Rule>,
    pub discards: Vec<Item>,
    pub state_type: Option<String>,
    /// Whether it is EBNF that describes characters. Otherwise it is LUIF.
    pub is_ebnf: bool,
    pub is_second_edition: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub name: String,
    pub alternatives: Vec<Alternative>,
    pub is_lexical: bool,
    pub value_type: Option<String>,
    pub(crate) priority: i32,
    pub(crate) boundary: Option<String>,
    pub(crate) keywords: Option<Keywords>,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub items: Vec<Item>,
    /// Adverbs that do not change the language, as they are written.
    pub adverbs: Vec<String>,
    /// The tightest is 0.
    pub(crate) level: usize,
    pub(crate) associativity: Option<Associativity>,
    /// Whether it has `skip = none`.
    pub(crate) is_adjacent: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Symbol(usize),
    /// A rule's own symbol, once precedence has said which alternatives it allows.
    Operand(usize, Level),
    Literal(String),
    LiteralInAnyCase(String),
    Class(String),
    Group {
        alternatives: Vec<Vec<Item>>,
        hidden: bool,
    },
    Sequence(Box<Sequence>),
    Exception(Box<Item>, Box<Item>),
    Labelled(String, Box<Item>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequence {
    pub item: Item,
    pub least: usize,
    pub most: Option<usize>,
    pub separator: Option<(Item, Trailing)>,
}

/// Whether a separator follows the last item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trailing {
    Never,
    Optionally,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    Group,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keywords {
    Soft,
    Reserved,
}

/// Which alternatives of a rule are allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// Those of the tightest level that neither start nor end with an operand.
    Atoms,
    UpTo(usize),
    All,
}

impl Item {
    pub(crate) fn literal(text: impl Into<String>) -> Self {
        Self::Literal(text.into())
    }

    pub(crate) fn group(alternatives: Vec<Vec<Self>>) -> Self {
        Self::Group { alternatives, hidden: false }
    }

    pub(crate) fn repeated(self, least: usize, most: Option<usize>) -> Self {
        Self::Sequence(Box::new(Sequence { item: self, least, most, separator: None }))
    }

    /// The rule that it refers to.
    pub(crate) fn reference(&self) -> Option<(usize, Level)> {
        match *self {
            Self::Symbol(rule) => Some((rule, Level::All)),
            Self::Operand(rule, level) => Some((rule, level)),
            _ => None,
        }
    }

    /// The items directly inside it.
    pub(crate) fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Group { alternatives, .. } => alternatives.iter().flatten().collect(),
            Self::Sequence(sequence) => {
                [&sequence.item].into_iter().chain(sequence.separator.iter().map(|(separator, _)| separator)).collect()
            }
            Self::Exception(base, excluded) => vec![base, excluded],
            Self::Labelled(_, item) => vec![item],
            _ => Vec::new(),
        }
    }

    pub fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Group { alternatives, .. } => alternatives.iter_mut().flatten().collect(),
            Self::Sequence(sequence) => {
                [&mut sequence.item].into_iter().chain(sequence.separator.iter_mut().map(|(it, _)| it)).collect()
            }
            Self::Exception(base, excluded) => vec![base, excluded],
            Self::Labelled(_, item) => vec![item],
            _ => Vec::new(),
        }
    }
}

impl Rule {
    pub fn new(name: String, alternatives: Vec<Vec<Item>>) -> Self {
        let alternatives = alternatives.into_iter().map(|items| Alternative { items, ..Alternative::default() });
        Self { name, alternatives: alternatives.collect(), ..Self::default() }
    }

    /// Whether it has `||` or `assoc`.
    pub(crate) fn has_levels(&self) -> bool {
        self.alternatives.iter().any(|alternative| alternative.level > 0 || alternative.associativity.is_some())
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &Item> {
        self.alternatives.iter().flat_map(|alternative| &alternative.items)
    }
}

impl Grammar {
    /// The same rules as plain BNF.
    pub fn without_levels(&self) -> Self {
        let mut plain = self.clone();
        for alternative in plain.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            (alternative.level, alternative.associativity) = (0, None);
        }
        plain
    }

    /// Whether an item of a structural rule is one token.
    pub(crate) fn is_token(&self, item: &Item) -> bool {
        match item {
            Item::Symbol(rule) => self.rules[*rule].is_lexical,
            Item::Literal(_) | Item::LiteralInAnyCase(_) | Item::Class(_) | Item::Exception(..) => true,
            _ => false,
        }
    }

    /// The structural rules that the start rule reaches, and their tokens.
    pub(crate) fn reachable(&self) -> (Vec<usize>, Vec<Item>) {
        let (mut rules, mut tokens) = (vec![0], Vec::new());
        let mut pending: Vec<&Item> = self.rules[0].items().collect();
        while let Some(item) = pending.pop() {
            match item.reference() {
                _ if self.is_token(item) => tokens.extend((!tokens.contains(item)).then(|| item.clone())),
                Some((rule, _)) if !rules.contains(&rule) => {
                    rules.push(rule);
                    pending.extend(self.rules[rule].items());
                }
                _ => pending.extend(item.parts()),
            }
        }
        (rules, tokens)
    }
}
