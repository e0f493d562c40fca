//! From lowered BNF to the tables that the runtime loads.

use luif::__internal::{Event, Layout, Production, ProductionId, Rule, Supplier, Symbol, Tables};

use crate::diagnostic::Diagnostic;
use crate::graph::{Components, Interner, derivable, reachable};
use crate::lower::{self, Bnf, Effect, Input, Origin};
use crate::model::{self, Edition, LayoutRule, RuleId, Setting, Supplied};
use crate::options::Engine;
use crate::{automaton, lexer};

pub(crate) fn build(bnf: &Bnf, input: Input<'_>, engine: Engine) -> Result<Tables, Diagnostic> {
    let mut tables = build_engines(bnf, input, engine)?;
    if let Some((rule, _)) = input.model.layout {
        tables.layouts = layouts(&tables, bnf, input, rule);
    }
    for model::Event { rule, alternative, is_completion, .. } in input.model.events() {
        let numbered = (0..).map(ProductionId).zip(bnf.productions());
        let own = numbered.filter(|(_, (_, production))| production.effect == Effect::Alternative(rule, alternative));
        let productions: Vec<ProductionId> = own.map(|(id, _)| id).collect();
        // Leo's items would skip the completions that the event is for.
        for id in &productions {
            tables.productions[id.index()].right_recursive &= !is_completion;
        }
        tables.events.push(Event { is_completion, productions, terminal: terminal_where(bnf, |other| other == rule) });
    }
    Ok(tables)
}

/// A start rule such as an expression's has no use for the NEWLINE that ends its input.
fn layouts(tables: &Tables, bnf: &Bnf, input: Input<'_>, rule: LayoutRule) -> Vec<Layout> {
    let token = |supplied: Supplied| terminal_where(bnf, |rule| input.model.rule(rule).supplied() == Some(supplied));
    let tokens = [Supplied::Indent, Supplied::Undent, Supplied::Newline].map(token);
    let layout = |[indent, undent, newline]: [Option<Symbol>; 3]| Layout {
        delays_newline: rule == LayoutRule::Ocean,
        indent,
        undent,
        newline,
    };
    if tables.starts.is_empty() {
        return vec![layout(tokens)];
    }
    let mut children = vec![Vec::new(); tables.symbol_count as usize];
    for production in &tables.productions {
        for &child in &production.right {
            let is_terminal = child.index() < tables.terminals.len();
            children[production.left.index()].push(if is_terminal { tables.original(child) } else { child }.index());
        }
    }
    let of_start = |start: &ProductionId| {
        let is_used = reachable(&children, [tables.productions[start.index()].left.index()]);
        layout(tokens.map(|token| token.filter(|token| is_used[token.index()])))
    };
    tables.starts.iter().map(of_start).collect()
}

/// The token of the first lexical rule that `is_wanted`.
fn terminal_where(bnf: &Bnf, is_wanted: impl Fn(RuleId) -> bool) -> Option<Symbol> {
    let is_token = |terminal: &lower::Terminal| {
        !terminal.skipped && matches!(terminal.origin, Origin::Rule(rule) if is_wanted(rule))
    };
    bnf.terminals.iter().position(is_token).map(Symbol::new)
}

/// The tables of the lexer and of both engines.
fn build_engines(bnf: &Bnf, input: Input<'_>, engine: Engine) -> Result<Tables, Diagnostic> {
    let mut recursive = None;
    if let Some(custom) = bnf.terminals.iter().find(|it| !it.pattern.regular && it.supplier == Supplier::Matcher) {
        return Err(Diagnostic::error("the opening of a custom token cannot be recursive").at(custom.place));
    }
    let forms = lexer::forms(&bnf.terminals, input)?;
    let lexing = lexer::build(&forms, input.spellings, input.limits)?;
    let matched: Vec<lower::Terminal> = forms.into_iter().map(|form| form.terminal).collect();
    if matched.iter().any(|terminal| !terminal.pattern.regular) {
        recursive = Some(Box::new(build_engines(&lower::lower_recursive(input, &matched)?, input, Engine::Earley)?));
    }
    let number = |symbol: lower::Symbol| match symbol {
        lower::Symbol::Terminal(id) => Symbol(id.0),
        lower::Symbol::Nonterminal(id) => Symbol::new(bnf.terminals.len() + id.index()),
    };
    let mut rules = Interner::new();
    let mut starts = vec![ProductionId::default(); bnf.roots.len()];
    let mut productions = Vec::new();
    for (left, production) in bnf.productions() {
        if let Some(start) = bnf.roots.iter().position(|&root| root == left) {
            starts[start] = ProductionId::new(productions.len());
        }
        productions.push(Production {
            left: number(lower::Symbol::Nonterminal(left)),
            right: production.children.iter().map(|child| number(child.symbol)).collect(),
            rank: production.rank,
            repeats: production.effect == Effect::Items,
            transparent: production.is_transparent(),
            right_recursive: false,
            rule: rules.intern(bnf.nonterminals[left.index()].rule) as u32,
            alternative: match production.effect {
                Effect::Alternative(_, index) => index as u32 + 1,
                Effect::Text(Some(_)) => 1,
                _ => 0,
            },
            variant: match production.effect {
                Effect::Alternative(rule, index) => {
                    bnf.rules.get(&rule).and_then(|shapes| Some(shapes[index].name.clone()?.text))
                }
                _ => None,
            },
            hidden: (0..).zip(&production.children).filter(|(_, child)| child.hidden).map(|(place, _)| place).collect(),
            is_text: matches!(production.effect, Effect::Text(_)),
            is_rung: false,
        });
    }
    let mut tables = Tables {
        terminals: lexing.terminals,
        symbol_count: (bnf.terminals.len() + bnf.nonterminals.len()) as u32,
        productions,
        starts,
        rules: rules.values.iter().map(|&rule| described(input.model.rule(rule))).collect(),
        is_character_level: input.model.character_level,
        lexer: lexing.lexer,
        recursive,
        layouts: Vec::new(),
        events: Vec::new(),
        fast: None,
        tries_other_tokens: input.model.edition == Edition::Second && !input.model.character_level,
    };
    for (terminal, lowered) in tables.terminals.iter_mut().zip(&bnf.terminals) {
        if let Origin::Rule(rule) = lowered.origin {
            terminal.has_guard = input.model.rule(rule).guard().is_some();
            terminal.has_listener = input.model.rule(rule).taken().is_some();
        }
    }
    mark_right_recursion(&mut tables);
    mark_operators(&mut tables);
    if engine == Engine::Auto && !tables.starts.is_empty() {
        tables.fast = automaton::build(&tables, &lexing.automaton);
    }
    Ok(tables)
}

/// A rule as messages call it: `IfStatement` is "an if statement".
fn described(rule: &model::Rule) -> Rule {
    let given = rule
        .settings()
        .find_map(|setting| if let Setting::Display(display) = setting { Some(display.clone()) } else { None });
    let mut words = String::new();
    let mut follows_lower_case = false;
    for character in rule.name.chars() {
        words.extend((follows_lower_case && character.is_uppercase()).then_some(' '));
        words.push(if character.is_alphanumeric() { character } else { ' ' });
        follows_lower_case = character.is_lowercase();
    }
    let is_acronym = |word: &str| word.chars().filter(|letter| letter.is_uppercase()).count() > 1;
    let words: Vec<String> = words
        .split_whitespace()
        .map(|word| if is_acronym(word) { word.to_owned() } else { word.to_lowercase() })
        .collect();
    let words = words.join(" ");
    let has_vowel_sound = words.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O'])
        || words.starts_with("un") && !words.starts_with("uni") && !words.starts_with("unary")
        || words.starts_with("up");
    let is_plural = words.ends_with('s') && !words.ends_with("ss") && !words.ends_with("us") && !words.ends_with("as");
    let display = match words.chars().count() {
        0..=2 => rule.name.clone(),
        _ if is_plural => words,
        _ => format!("{} {words}", if has_vowel_sound { "an" } else { "a" }),
    };
    Rule { name: rule.name.clone(), has_display: given.is_some(), display: given.unwrap_or(display) }
}

/// An operator is a fixed token between two operands, the first of them its rule's own.
fn mark_operators(tables: &mut Tables) {
    let mut rule_of = vec![None; tables.symbol_count as usize];
    let mut choices: Vec<Vec<Symbol>> = vec![Vec::new(); rule_of.len()];
    for production in &tables.productions {
        if production.alternative > 0 {
            rule_of[production.left.index()] = Some(production.rule);
        }
        choices[production.left.index()].extend(production.right.first().filter(|_| production.right.len() == 1));
    }
    for production in tables.productions.iter().filter(|production| production.alternative > 0) {
        let &[first, sign, last] = production.right.as_slice() else { continue };
        if rule_of[first.index()] == Some(production.rule) && rule_of[last.index()].is_some() {
            for symbol in choices[sign.index()].iter().chain([&sign]) {
                if let Some(terminal) = tables.terminals.get_mut(symbol.index()) {
                    terminal.is_operator |=
                        terminal.spelling.as_ref().is_some_and(|spelling| spelling != "," && spelling != ";");
                }
            }
        }
    }
}

/// Leo's items pay only where recursion can make their chains long.
fn mark_right_recursion(tables: &mut Tables) {
    let count = tables.symbol_count as usize;
    let terminals = (0..tables.terminals.len()).map(|terminal| (terminal, Vec::new()));
    let parents =
        tables.productions.iter().flat_map(|it| it.right.iter().map(|child| (it.left.index(), vec![child.index()])));
    let substantial = derivable(count, terminals.chain(parents));
    let last = |production: &Production| {
        production.right.iter().rev().map(|child| child.index()).find(|&child| substantial[child])
    };
    let mut endings = vec![Vec::new(); count];
    for production in &tables.productions {
        endings[production.left.index()].extend(last(production));
    }
    let components = Components::new(&endings);
    for production in &mut tables.productions {
        production.right_recursive =
            last(production).is_some_and(|last| components.share_cycle(production.left.index(), last));
    }
}
