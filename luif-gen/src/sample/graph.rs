//! A grammar as one graph of choices, from its start rule down to single characters.
//!
//! The rules come from plain BNF, where precedence and reserved words are already worked out.

use std::collections::HashMap;
use std::sync::Arc;

use luif::__internal::{Supplier, index_type};

use crate::Grammar;
use crate::lower::{Origin, Spellings, Symbol, TerminalId};
use crate::model::{Bounds, ClosingPart, Rule};
use crate::pattern::{Class, ClassAutomaton, Construct, Pattern, class_of};

index_type!(pub(super) NodeId);

pub(super) enum Node {
    Character(Class),
    /// The end of the input.
    End,
    Sequence(Vec<NodeId>),
    Choice(Vec<NodeId>),
    Repetition(NodeId, Bounds),
    /// A token, and its spelling.
    Token(TerminalId, NodeId),
}

pub(super) struct Graph {
    nodes: Vec<Node>,
    /// The nodes from here on are parts of tokens.
    first_spelling: NodeId,
    pub(super) root: NodeId,
    /// Each kind of skipped text, and its spelling.
    pub(super) skipped: Vec<(TerminalId, NodeId)>,
    /// The parts of closings that repeat their openings. Each has the text from the start of one node to that of another.
    pub(super) echoes: HashMap<NodeId, (NodeId, NodeId)>,
}

impl Node {
    pub(super) fn children(&self) -> &[NodeId] {
        match self {
            Self::Character(_) | Self::End | Self::Repetition(_, Bounds { most: Some(0), .. }) => &[],
            Self::Sequence(children) | Self::Choice(children) => children,
            Self::Repetition(child, _) | Self::Token(_, child) => std::slice::from_ref(child),
        }
    }
}

impl Graph {
    /// The grammar must have a start rule.
    pub(super) fn new(grammar: &Grammar) -> Self {
        let bnf = &grammar.bnf;
        let token_node = |terminal: TerminalId| NodeId::new(bnf.nonterminals.len() + terminal.index());
        let mut builder =
            Builder { nodes: Vec::new(), known: HashMap::new(), pending: Vec::new(), echoes: HashMap::new() };
        builder.nodes.resize_with(bnf.nonterminals.len() + bnf.terminals.len(), || Node::Choice(Vec::new()));
        for (left, production) in bnf.productions() {
            let symbols = production.children.iter().map(|child| child.symbol).filter(|&symbol| symbol != Symbol::END);
            let children = symbols.map(|symbol| match symbol {
                Symbol::Terminal(terminal) => token_node(terminal),
                Symbol::Nonterminal(nonterminal) => NodeId::new(nonterminal.index()),
            });
            builder.add_alternative(NodeId::new(left.index()), children.collect());
        }
        let (first_spelling, mut skipped) = (NodeId::new(builder.nodes.len()), Vec::new());
        for (index, terminal) in bnf.terminals.iter().enumerate() {
            let id = TerminalId::new(index);
            let spelling = match terminal.supplier {
                _ if terminal.is_marker => builder.add(Node::Sequence(Vec::new())),
                Supplier::Lexer => match terminal.origin {
                    Origin::Rule(rule) if grammar.model.rule(rule).has_closing() => {
                        builder.closed(grammar.model.rule(rule), &grammar.spellings)
                    }
                    _ => builder.node_of(&terminal.pattern),
                },
                // A stand-in, until the sentence is laid out.
                Supplier::Layout => builder.add(Node::Character(class_of([('\n', '\n')]))),
                Supplier::Matcher | Supplier::Stream => builder.add(Node::Choice(Vec::new())),
            };
            builder.nodes[token_node(id).index()] = Node::Token(id, spelling);
            skipped.extend((terminal.skipped && terminal.supplier == Supplier::Lexer).then_some((id, spelling)));
        }
        while let Some((id, pattern)) = builder.pending.pop() {
            builder.nodes[id.index()] = builder.convert(&pattern, &grammar.spellings);
        }
        Self {
            nodes: builder.nodes,
            first_spelling,
            root: NodeId::new(bnf.roots[0].index()),
            skipped,
            echoes: builder.echoes,
        }
    }

    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    /// Whether a node is an alternative that starts with its own rule, as the longer form of a list does.
    pub(super) fn extends_list(&self, id: NodeId) -> bool {
        let Node::Sequence(children) = self.node(id) else { return false };
        children.first().is_some_and(|&first| matches!(self.node(first), Node::Choice(all) if all.contains(&id)))
    }

    pub(super) fn is_spelling(&self, id: NodeId) -> bool {
        id >= self.first_spelling
    }
}

struct Builder {
    nodes: Vec<Node>,
    /// Patterns share their parts, so a copy for each use could take exponential space.
    /// Each is kept, so that its address is not used again.
    known: HashMap<*const Pattern, (NodeId, Arc<Pattern>)>,
    /// The patterns whose nodes are still blank.
    pending: Vec<(NodeId, Arc<Pattern>)>,
    echoes: HashMap<NodeId, (NodeId, NodeId)>,
}

impl Builder {
    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    fn add_alternative(&mut self, choice: NodeId, children: Vec<NodeId>) {
        let alternative = self.add(Node::Sequence(children));
        if let Node::Choice(alternatives) = &mut self.nodes[choice.index()] {
            alternatives.push(alternative);
        }
    }

    fn node_of(&mut self, pattern: &Arc<Pattern>) -> NodeId {
        self.known.get(&Arc::as_ptr(pattern)).map(|&(id, _)| id).unwrap_or_else(|| {
            let id = self.add(Node::Choice(Vec::new()));
            self.known.insert(Arc::as_ptr(pattern), (id, Arc::clone(pattern)));
            self.pending.push((id, Arc::clone(pattern)));
            id
        })
    }

    /// The spelling of a rule with `closed_by`.
    fn closed(&mut self, rule: &Rule, spellings: &Spellings) -> NodeId {
        let choice = self.add(Node::Choice(Vec::new()));
        for alternative in rule.alternatives() {
            let mut patterns = spellings.items(alternative);
            if alternative.closed_by().is_some() {
                patterns.push(Pattern::anything());
            }
            // A node of its own for each, since an echo goes by where they start.
            let mut parts = Vec::new();
            for pattern in &patterns {
                let shared = self.node_of(pattern);
                parts.push(self.add(Node::Sequence(vec![shared])));
            }
            for part in alternative.closed_by().unwrap_or_default() {
                let node = match part {
                    ClosingPart::Literal(text) => self.node_of(&Pattern::literal(text, false)),
                    ClosingPart::Label(label) => {
                        let echo = self.add(Node::Sequence(Vec::new()));
                        if let Some(item) = alternative.labelled(&label.text) {
                            self.echoes.insert(echo, (parts[item], parts[item + 1]));
                        }
                        echo
                    }
                };
                parts.push(node);
            }
            self.add_alternative(choice, parts);
        }
        choice
    }

    fn convert(&mut self, pattern: &Pattern, spellings: &Spellings) -> Node {
        match &pattern.construct {
            Construct::Class(class, _) if class.ranges().is_empty() => Node::Choice(Vec::new()),
            Construct::Class(class, _) => Node::Character(class.clone()),
            Construct::End => Node::End,
            Construct::Concatenation(parts) => Node::Sequence(parts.iter().map(|part| self.node_of(part)).collect()),
            Construct::Choice(parts) => Node::Choice(parts.iter().map(|part| self.node_of(part)).collect()),
            Construct::Repetition(item, bounds) => Node::Repetition(self.node_of(item), *bounds),
            Construct::Automaton(automaton, _) => Node::Sequence(vec![self.automaton(automaton)]),
            Construct::Recursion(rule, _) => Node::Sequence(vec![self.node_of(spellings.body(*rule))]),
        }
    }

    /// Each state is a choice of the ways to go on from it.
    fn automaton(&mut self, automaton: &ClassAutomaton) -> NodeId {
        let states: Vec<NodeId> = automaton.states.iter().map(|_| self.add(Node::Choice(Vec::new()))).collect();
        for (state, &id) in automaton.states.iter().zip(&states) {
            if state.accepting {
                self.add_alternative(id, Vec::new());
            }
            for (class, next) in &state.edges {
                let character = self.add(Node::Character(class.clone()));
                self.add_alternative(id, vec![character, states[*next]]);
            }
        }
        states[0]
    }
}
