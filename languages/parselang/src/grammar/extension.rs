//! Writing chosen rules as an extension of the base grammar.

use std::collections::{HashMap, HashSet};

use luif_gen::builder::{Builder, Item, Rule};

use super::pattern::{Element, Shape};
use super::rules::{Position, Right, RuleId, Rules};
use super::selection::Selection;
use super::symbols::SymbolId;
use crate::code::{FunctionId, ParameterId};

/// What an alternative that is not in the base grammar stands for. It travels as the alternative's name.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    /// Its children are the elements of this declaration's pattern.
    Call(FunctionId),
    Parameter(ParameterId),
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
    let mut writer = Writer { rules, defined, output: Vec::new(), terminals: HashMap::new(), size: 0 };
    writer.parameters(&selection.parameters);
    selection.rules.iter().for_each(|&rule| writer.rule(rule));
    (writer.output.into_iter().fold(Builder::new(), Builder::rule), writer.size)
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
    terminals: HashMap<&'rules str, Item>,
    size: usize,
}

impl<'rules> Writer<'rules> {
    /// A program can put any character in a name, and can use those of the base grammar's helpers.
    fn name(&self, symbol: SymbolId) -> String {
        if symbol.is_base() { self.rules.symbols.name(symbol).to_owned() } else { format!("declared {}", symbol.0) }
    }

    fn parameters(&mut self, names: &[String]) {
        let left = self.name(SymbolId::PARAMETER_NAME);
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
        let (items, meaning, priority) = match rule.right {
            Right::Pattern(function) => {
                let elements = &self.rules.pattern(function).elements;
                (elements.iter().map(|element| self.element(element)).collect(), Meaning::Call(function), 0)
            }
            Right::Link(symbol, position) => {
                let priority = if position == Position::First { id.0 as u32 + 1 } else { 0 };
                (vec![Item::symbol(&self.name(symbol))], Meaning::Children, priority)
            }
        };
        self.size += 1;
        let left = self.name(rule.left);
        let twin = match left.as_str() {
            "Declaration" => Some("Opening"),
            "MultiplicativeExpression" => Some("Factor"),
            _ => None,
        };
        for left in twin.into_iter().chain([left.as_str()]) {
            let written = alternative(left, items.clone(), meaning).priority(priority);
            let display = self.rules.symbols.name(rule.left);
            self.output.push(if rule.left.is_base() { written } else { written.display(display) });
        }
    }

    /// A rule of its own, so that each element is one node of the tree.
    fn helper(&mut self, items: Vec<Item>, meaning: Meaning, display: &str) -> Item {
        let name = format!("part {}", self.output.len());
        self.output.push(alternative(&name, items, meaning).display(display));
        Item::symbol(&name)
    }

    fn element(&mut self, element: &'rules Element) -> Item {
        self.size += 1;
        if !element.is_starred {
            return self.shape(&element.shape);
        }
        let display = self.display(&element.shape);
        if !self.can_match(&element.shape) {
            return self.helper(Vec::new(), Meaning::List, &display);
        }
        // A sequence would refuse an item that can be empty. Here an empty item makes a cycle, which does not count.
        let item = self.shape(&element.shape);
        let name = format!("items {}", self.output.len());
        self.output.push(Rule::structural(&name, [item, Item::symbol(&name)]).display(&display).or([]));
        self.helper(vec![Item::symbol(&name)], Meaning::List, &display)
    }

    fn shape(&mut self, shape: &'rules Shape) -> Item {
        match shape {
            Shape::Symbol(symbol) => Item::symbol(&self.name(*symbol)),
            Shape::Terminal(text) => self.terminals.get(text.as_str()).cloned().unwrap_or_else(|| {
                self.size += text.len();
                let item = self.helper(characters(text).collect(), Meaning::Text, &self.display(shape));
                self.terminals.insert(text, item.clone());
                item
            }),
            Shape::Group(elements) => {
                let items = elements.iter().map(|element| self.element(element)).collect();
                self.helper(items, Meaning::List, &self.display(shape))
            }
        }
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
            Shape::Terminal(text) => format!("`{}`", text.replace('\n', r"\n").replace('\r', r"\r")),
            Shape::Symbol(symbol) => self.rules.symbols.name(*symbol).to_owned(),
            Shape::Group(elements) => {
                let first = elements.iter().find(|element| !element.is_starred).or(elements.first());
                first.map_or_else(|| "nothing".to_owned(), |element| self.display(&element.shape))
            }
        }
    }
}
