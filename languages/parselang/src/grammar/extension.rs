//! Writing chosen rules as an extension of the base grammar.

use std::collections::{BTreeSet, HashMap, HashSet};

use luif_gen::builder::{Builder, Item, Rule};

use super::pattern::{Element, Shape};
use super::rivals::{Contests, FILLER};
use super::rules::{Position, Right, RuleId, Rules};
use super::selection::Selection;
use super::symbols::SymbolId;
use super::terminals::stems;
use crate::code::{FunctionId, ParameterId};

/// What an alternative that is not in the base grammar stands for. It travels as the alternative's name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    /// Its children are the elements of this declaration's pattern.
    Call(FunctionId),
    /// Its one child is the symbol that this rule links to.
    Link(RuleId),
    Parameter(ParameterId),
    /// A match of its symbol, whose text is masked.
    Placeholder,
    /// The text that it covers.
    Text,
    /// The list of its children.
    List,
    /// Its children, as if they were its parent's.
    Children,
}

impl Meaning {
    fn to_variant(self) -> String {
        match self {
            Self::Call(function) => format!("call {}", function.0),
            Self::Parameter(parameter) => format!("parameter {}", parameter.0),
            Self::Link(rule) => format!("link {}", rule.0),
            Self::Placeholder => "placeholder".to_owned(),
            Self::Text => "text".to_owned(),
            Self::List => "list".to_owned(),
            Self::Children => "children".to_owned(),
        }
    }

    /// `None` for an alternative of the base grammar.
    pub(crate) fn of(node: luif::syntax::Node<'_>) -> Option<Self> {
        let variant = node.variant()?;
        match variant.split_once(' ').unwrap_or((variant, "")) {
            ("call", number) => Some(Self::Call(FunctionId(number.parse().ok()?))),
            ("parameter", number) => Some(Self::Parameter(ParameterId(number.parse().ok()?))),
            ("link", number) => Some(Self::Link(RuleId(number.parse().ok()?))),
            ("placeholder", _) => Some(Self::Placeholder),
            ("text", _) => Some(Self::Text),
            ("list", _) => Some(Self::List),
            ("children", _) => Some(Self::Children),
            _ => None,
        }
    }
}

/// The rules of `selection`, and how many characters and symbols they have.
pub(super) fn write(rules: &Rules, selection: &Selection) -> (Builder, usize) {
    let mut defined: HashSet<SymbolId> = selection.rules.iter().map(|rule| rules.rules[rule.0].left).collect();
    defined.extend((!selection.parameters.is_empty()).then_some(SymbolId::PARAMETER_NAME));
    let mut writer =
        Writer { rules, defined, output: Vec::new(), terminals: HashMap::new(), helpers: HashMap::new(), size: 0 };
    writer.parameters(&selection.parameters);
    writer.terminals(selection);
    selection.rules.iter().for_each(|&rule| writer.rule(rule));
    (writer.output.into_iter().fold(Builder::new(), Builder::rule), writer.size)
}

/// Makes each contested symbol a start rule, and lets it match its placeholder.
pub(super) fn write_placeholders(contests: &Contests) -> Builder {
    contests.iter().fold(Builder::new(), |builder, (symbol, contest)| {
        let [marker, filler] = [contest.marker, FILLER].map(|character| Item::class([character..=character]));
        builder.start(symbol).rule(alternative(symbol, [marker, filler.repeat(0, None)], Meaning::Placeholder))
    })
}

/// A program can put any character in a name, and can use those of the base grammar's helpers.
pub(super) fn name(rules: &Rules, symbol: SymbolId) -> String {
    if symbol.is_base() { rules.symbols.name(symbol).to_owned() } else { format!("declared {}", symbol.0) }
}

fn symbols(names: &[String]) -> impl Iterator<Item = Item> {
    names.iter().map(|name| Item::symbol(name))
}

fn quoted(terminal: &str) -> String {
    format!("`{}`", terminal.replace('\n', r"\n").replace('\r', r"\r"))
}

/// Tokens compete on length, so a longer one would hide the rules that match only the start of it.
fn characters(text: &str) -> impl Iterator<Item = Item> {
    text.chars().map(|character| Item::literal(character.encode_utf8(&mut [0; 4])))
}

fn alternative(left: &str, items: impl IntoIterator<Item = Item>, meaning: Meaning) -> Rule {
    Rule::structural(left, items).name(&meaning.to_variant())
}

struct Writer<'rules> {
    rules: &'rules Rules,
    /// The declared symbols that have a chosen rule.
    defined: HashSet<SymbolId>,
    output: Vec<Rule>,
    /// The rule of each terminal.
    terminals: HashMap<&'rules str, String>,
    /// Equal stars and groups are one rule, which the parser then matches once for all patterns.
    helpers: HashMap<(Vec<String>, bool), String>,
    size: usize,
}

impl<'rules> Writer<'rules> {
    fn terminals(&mut self, selection: &Selection) {
        let mut terminals = BTreeSet::new();
        for rule in &selection.rules {
            if let Right::Pattern(function) = self.rules.rules[rule.0].right {
                terminals.extend(self.rules.pattern(function).leaves().filter_map(|(leaf, _)| match leaf {
                    Shape::Terminal(text) => Some(text.as_str()),
                    _ => None,
                }));
            }
        }
        for (text, stem) in stems(&terminals) {
            let (name, rest) = (format!("text {}", self.output.len()), &text[stem.map_or(0, str::len)..]);
            let items = stem.map(|stem| Item::symbol(&self.terminals[stem])).into_iter().chain(characters(rest));
            self.output.push(alternative(&name, items, Meaning::Text).display(&quoted(text)));
            self.terminals.insert(text, name);
            self.size += rest.len();
        }
    }

    fn parameters(&mut self, names: &[String]) {
        let left = name(self.rules, SymbolId::PARAMETER_NAME);
        // Of two parameters with one name, the later hides the earlier.
        for (place, name) in names.iter().enumerate().rev() {
            self.size += name.len();
            let rule = alternative(&left, characters(name), Meaning::Parameter(ParameterId(place)));
            self.output.push(rule.display("a parameter"));
        }
        if self.defined.contains(&SymbolId::PARAMETER_NAME) {
            let items = [Item::symbol(&left), Item::symbol("Space")];
            self.output.push(alternative("SimpleExpression", items, Meaning::Children));
        }
    }

    fn rule(&mut self, id: RuleId) {
        let rule = &self.rules.rules[id.0];
        let (parts, meaning, priority) = match rule.right {
            Right::Pattern(function) => {
                let elements = &self.rules.pattern(function).elements;
                (elements.iter().map(|element| self.element(element)).collect(), Meaning::Call(function), 0)
            }
            Right::Link(symbol, position) => {
                let priority = if position == Position::First { id.0 as u32 + 1 } else { 0 };
                (vec![name(self.rules, symbol)], Meaning::Link(id), priority)
            }
        };
        self.size += 1;
        let left = name(self.rules, rule.left);
        let twin = match left.as_str() {
            "Declaration" => Some("Opening"),
            "MultiplicativeExpression" => Some("Factor"),
            _ => None,
        };
        for left in twin.into_iter().chain([left.as_str()]) {
            let written = alternative(left, symbols(&parts), meaning).priority(priority);
            let display = self.rules.symbols.name(rule.left);
            self.output.push(if rule.left.is_base() { written } else { written.display(display) });
        }
    }

    /// A rule whose value is a list: of `parts`, or of any number of rounds of its one part.
    fn list(&mut self, parts: Vec<String>, repeats: bool, shape: &Shape) -> String {
        let key = (parts, repeats);
        if let Some(name) = self.helpers.get(&key) {
            return name.clone();
        }
        let (name, display) = (format!("list {}", self.output.len()), self.display(shape));
        let mut items: Vec<Item> = symbols(&key.0).collect();
        if repeats {
            // A sequence would refuse an item that can be empty. Here that makes a cycle, which does not count.
            let rounds = format!("rounds {}", self.output.len());
            items.push(Item::symbol(&rounds));
            self.output.push(Rule::structural(&rounds, items).display(&display).or([]));
            items = vec![Item::symbol(&rounds)];
        }
        self.output.push(alternative(&name, items, Meaning::List).display(&display));
        self.helpers.insert(key, name.clone());
        name
    }

    /// The name of a rule, so that each element is one node of the tree.
    fn element(&mut self, element: &Element) -> String {
        self.size += 1;
        if element.is_starred && !self.can_match(&element.shape) {
            return self.list(Vec::new(), false, &element.shape);
        }
        let once = match &element.shape {
            Shape::Symbol(symbol) => name(self.rules, *symbol),
            Shape::Terminal(text) => self.terminals[text.as_str()].clone(),
            Shape::Group(elements) => {
                let parts = elements.iter().map(|element| self.element(element)).collect();
                self.list(parts, false, &element.shape)
            }
        };
        if element.is_starred { self.list(vec![once], true, &element.shape) } else { once }
    }

    fn can_match(&self, shape: &Shape) -> bool {
        match shape {
            Shape::Terminal(_) => true,
            Shape::Symbol(symbol) => symbol.is_base() || self.defined.contains(symbol),
            Shape::Group(elements) => elements.iter().all(|it| it.is_starred || self.can_match(&it.shape)),
        }
    }

    /// What an error says was expected. A group goes by the first thing that it must have.
    fn display(&self, shape: &Shape) -> String {
        match shape {
            Shape::Terminal(text) => quoted(text),
            Shape::Symbol(symbol) => self.rules.symbols.name(*symbol).to_owned(),
            Shape::Group(elements) => {
                let first = elements.iter().find(|element| !element.is_starred).or(elements.first());
                first.map_or_else(|| "nothing".to_owned(), |element| self.display(&element.shape))
            }
        }
    }
}
