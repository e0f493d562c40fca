//! From lowered BNF to the tables that the runtime loads.

use luif::__internal::{Production, ProductionId, Symbol, Tables};

use crate::diagnostic::Diagnostic;
use crate::graph::{Components, Interner, derivable};
use crate::lower::{self, Bnf, Effect, Input};
use crate::options::Engine;
use crate::{automaton, lexer};

pub(crate) fn build(bnf: &Bnf, input: Input<'_>, engine: Engine) -> Result<Tables, Diagnostic> {
    let lexing = lexer::build(&bnf.terminals, input.spellings, input.limits)?;
    let recursive =
        match bnf.terminals.iter().find(|terminal| !terminal.pattern.regular && !terminal.boundary.ranges().is_empty())
        {
            Some(terminal) => {
                return Err(Diagnostic::error("a recursive token cannot have a `boundary`").at(terminal.place));
            }
            None if bnf.terminals.iter().all(|terminal| terminal.pattern.regular) => None,
            None => Some(Box::new(build(&lower::lower_recursive(input, &bnf.terminals)?, input, Engine::Earley)?)),
        };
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
            alternative: if let Effect::Alternative(_, index) = production.effect { index as u32 + 1 } else { 0 },
        });
    }
    let mut tables = Tables {
        terminals: lexing.terminals,
        symbol_count: (bnf.terminals.len() + bnf.nonterminals.len()) as u32,
        productions,
        starts,
        rule_names: rules.values.iter().map(|&rule| input.model.rule(rule).name.clone()).collect(),
        lexer: lexing.lexer,
        recursive,
        fast: None,
    };
    mark_right_recursion(&mut tables);
    if engine == Engine::Auto && !tables.starts.is_empty() {
        tables.fast = automaton::build(&tables, &lexing.automaton);
    }
    Ok(tables)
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
    tables.productions.iter().for_each(|production| endings[production.left.index()].extend(last(production)));
    let components = Components::new(&endings);
    for production in &mut tables.productions {
        production.right_recursive =
            last(production).is_some_and(|last| components.share_cycle(production.left.index(), last));
    }
}
