//! Advice for a grammar's author: ambiguity, the rules that leave the fast path, and doubtful tokens.
//!
//! An ambiguous input must pass through a conflict of the LALR automaton. So a grammar with no
//! conflict is proved unambiguous, and otherwise the search starts from the conflicts.

mod conflicts;
mod search;
mod sentences;
mod tokens;

use std::collections::{BTreeSet, VecDeque};

use luif::__internal::{ProductionId, Supplier, Symbol, Tables};
use luif::__v1::Job;

use crate::Grammar;
use crate::automaton::lookahead::Lookaheads;
use crate::automaton::states::{self, State};
use crate::diagnostic::{Diagnostic, Report, list_names};
use crate::lower::Effect;
use crate::model::RuleId;
use crate::source::Place;
use conflicts::{Choice, Conflict};
use sentences::Sentences;

/// The parser configurations that the search may visit, over all conflicts.
const SEARCH_BOUND: usize = 300_000;
/// For parsing examples, which are short.
const QUICKLY: luif::Options = luif::Options::new().max_work(100_000).max_memory(16 << 20);
const MOST_STATES: usize = 20_000;
const MOST_AMBIGUITIES: usize = 3;
const MOST_SLOW_RULES: usize = 10;

/// A grammar's LALR automaton, with the shortest ways through it.
struct Analysis<'grammar> {
    grammar: &'grammar Grammar,
    tables: &'grammar Tables,
    states: Vec<State>,
    lookaheads: Lookaheads,
    /// For each production, its rule, and the place of its alternative or else of the rule.
    origins: Vec<(RuleId, Place)>,
}

impl Grammar {
    /// Searches the grammar for ambiguity, and says which rules leave the fast path and which tokens
    /// may not do what was meant. This is what `luif check` adds to [`Grammar::warnings`].
    ///
    /// If the grammar is meant for Rust and generating its module would fail, the report has those errors instead.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let grammar = Grammar::load(Source::new("g.luif", "S ::= S S | 'a'", Notation::Luif), &Options::new())?;
    /// assert!(grammar.analyze().to_string().contains("\"aaa\" has more than one tree"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn analyze(&self) -> Report {
        #[cfg(feature = "emit")]
        if let Some(errors) = self.errors_in_rust() {
            return errors;
        }
        let mut diagnostics = Vec::new();
        for grammar in [self].into_iter().chain(&self.others).filter(|grammar| !grammar.tables.starts.is_empty()) {
            let mut found = match states::build(&grammar.tables, MOST_STATES) {
                None => vec![Diagnostic::note("the grammar is too large to search for ambiguity")],
                Some(states) => Analysis::new(grammar, states).run(),
            };
            for placeless in found.iter_mut().filter(|it| it.labels.is_empty() && !self.others.is_empty()) {
                placeless.message = format!("`{}`: {}", grammar.name, placeless.message);
            }
            diagnostics.append(&mut found);
        }
        Report { sources: self.sources.clone(), diagnostics }
    }
}

impl<'grammar> Analysis<'grammar> {
    fn new(grammar: &'grammar Grammar, states: Vec<State>) -> Self {
        let origins = grammar.bnf.productions().map(|(left, production)| {
            let rule = grammar.bnf.nonterminals[left.index()].rule;
            match production.effect {
                Effect::Alternative(rule, index) => (rule, grammar.bnf.rules[&rule][index].place),
                _ => (rule, grammar.model.rule(rule).place()),
            }
        });
        Self {
            grammar,
            tables: &grammar.tables,
            lookaheads: Lookaheads::new(&grammar.tables, &states),
            states,
            origins: origins.collect(),
        }
    }

    fn run(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.token_warnings();
        let conflicts = self.conflicts();
        if conflicts.is_empty() {
            let proof = "proved unambiguous: one token of lookahead always decides, so no rule leaves the fast path";
            diagnostics.push(Diagnostic::note(proof));
            return diagnostics;
        }
        let sentences = Sentences::new(self);
        let (mut ambiguous, mut seen) = (BTreeSet::new(), BTreeSet::new());
        let mut search = search::Search::new(self, &sentences, &conflicts, SEARCH_BOUND);
        while seen.len() < MOST_AMBIGUITIES
            && let Some((conflict, start, symbols)) =
                search.next(&|conflict| !ambiguous.contains(&self.rules_of(conflict)))
        {
            // The search knows nothing of the lexer, so the parser has the last word.
            if let Some((text, warning)) = self.confirm(&sentences, conflict, start, &symbols) {
                ambiguous.insert(self.rules_of(conflict));
                diagnostics.extend(seen.insert(text).then_some(warning));
            }
        }
        let mut reported = ambiguous.clone();
        let slow: Vec<&Conflict> =
            conflicts.iter().filter(|conflict| reported.insert(self.rules_of(conflict))).collect();
        diagnostics.extend(slow.iter().take(MOST_SLOW_RULES).map(|conflict| self.slow_path_note(&sentences, conflict)));
        if slow.len() > MOST_SLOW_RULES {
            diagnostics
                .push(Diagnostic::note(format!("{} more choices leave the fast path", slow.len() - MOST_SLOW_RULES)));
        }
        if ambiguous.is_empty()
            && let Some(warning) = self.try_short_texts(&sentences)
        {
            diagnostics.push(warning);
        } else if ambiguous.is_empty() {
            let note = format!(
                "found no ambiguity within the search's bound of {SEARCH_BOUND} steps; that is not a proof that there is none"
            );
            diagnostics.push(Diagnostic::note(note));
        }
        diagnostics
    }

    /// The productions that the two sides of a conflict would go on with.
    fn productions_of(&self, conflict: &Conflict) -> [ProductionId; 2] {
        let state = &self.states[conflict.state.index()];
        conflict.sides.map(|(terminal, choice)| match choice {
            Choice::Reduce(production) => production,
            Choice::Shift => {
                state.after(terminal).map_or(state.kernel[0].0, |next| self.states[next.index()].kernel[0].0)
            }
        })
    }

    fn rules_of(&self, conflict: &Conflict) -> BTreeSet<RuleId> {
        self.productions_of(conflict).iter().map(|production| self.origins[production.index()].0).collect()
    }

    fn names_of(&self, conflict: &Conflict) -> String {
        list_names(
            &self
                .rules_of(conflict)
                .into_iter()
                .map(|rule| self.grammar.model.rule(rule).name.as_str())
                .collect::<Vec<_>>(),
        )
    }

    fn pointing_at(&self, diagnostic: Diagnostic, conflict: &Conflict) -> Diagnostic {
        let places: BTreeSet<Place> =
            self.productions_of(conflict).iter().map(|production| self.origins[production.index()].1).collect();
        places.into_iter().fold(diagnostic, Diagnostic::at)
    }

    fn confirm(
        &self,
        sentences: &Sentences<'_>,
        conflict: &Conflict,
        start: usize,
        symbols: &[Symbol],
    ) -> Option<(String, Diagnostic)> {
        let (terminals, rules) = (sentences.expand(symbols)?, self.names_of(conflict));
        let is_spelled = |terminal: &Symbol| self.tables.terminals[terminal.index()].supplier == Supplier::Lexer;
        let (text, warning) = if terminals.iter().all(is_spelled) && self.tables.layouts.is_empty() {
            let mut texts = sentences.spellings(&terminals, conflict).into_iter();
            texts.find_map(|text| {
                self.both_trees(self.job(start, &text), &text, &rules).map(|warning| (text, warning))
            })?
        } else {
            self.confirm_as_stream(start, &terminals, &rules)?
        };
        Some((text, self.pointing_at(warning, conflict).with_help(self.cure(conflict))))
    }

    /// Where some tokens have no spelling, each stands for its name, and the lexer is left out.
    fn confirm_as_stream(&self, start: usize, terminals: &[Symbol], rules: &str) -> Option<(String, Diagnostic)> {
        let (mut text, mut tokens) = (String::new(), Vec::new());
        for terminal in terminals {
            let from = text.len();
            text.extend([&self.tables.terminals[terminal.index()].name, " "]);
            tokens.push((Some(terminal.0), from..text.len() - 1));
        }
        text.pop();
        let warning = self.both_trees(self.job(start, &text).with_tokens(tokens.into_iter()), &text, rules)?;
        Some((
            text,
            warning.with_note("these are the names of tokens; it matters only if some input gives them in this order"),
        ))
    }

    fn job<'text>(&'text self, start: usize, text: &'text str) -> Job<'text> {
        self.grammar.machine().job(start, text, &QUICKLY)
    }

    /// A warning that `text`, which `job` reads, has two trees, if it has.
    fn both_trees(&self, job: Job<'_>, text: &str, rules: &str) -> Option<Diagnostic> {
        let mut forest = job.untyped_forest().ok()?;
        let mut trees = forest.trees();
        let trees = [trees.next()?.ok()?, trees.next()?.ok()?];
        let [first, second] = trees.map(|tree| tree.to_string());
        let warning =
            Diagnostic::warning(format!("the grammar is ambiguous in {rules}: {text:?} has more than one tree"));
        let warning = warning.with_note(format!("`parse` gives {first}")).with_note(format!("another is    {second}"));
        Some(if first == second {
            warning.with_note("they differ in which alternative, token or repetition matches")
        } else {
            warning
        })
    }

    /// Tries every text of a few tokens. The guided search spells each sentence in just one way, which
    /// the lexer may read otherwise, and empty symbols can use up its bound.
    fn try_short_texts(&self, sentences: &Sentences<'_>) -> Option<Diagnostic> {
        const MOST_TEXTS: usize = 5000;
        const LONGEST: usize = 40;
        let words = sentences.words();
        let mut queue: VecDeque<(usize, String)> =
            (0..self.tables.starts.len()).map(|start| (start, String::new())).collect();
        let mut seen = BTreeSet::new();
        while let Some((start, text)) = queue.pop_front() {
            let Ok(completion) = self.job(start, &text).complete() else { continue };
            let rule = self.grammar.model.rule(self.origins[self.tables.starts[start].index()].0);
            if completion.is_complete
                && let Some(warning) = self.both_trees(self.job(start, &text), &text, &list_names(&[&rule.name]))
            {
                return Some(
                    warning
                        .at(rule.place())
                        .with_help("`luif parse --strict` on this text names the alternatives that compete"),
                );
            }
            let longer =
                words.iter().map(|word| (start, format!("{text}{word}"))).filter(|(_, text)| text.len() <= LONGEST);
            queue.extend(longer.filter(|longer| seen.len() < MOST_TEXTS && seen.insert(longer.clone())));
        }
        None
    }

    fn cure(&self, conflict: &Conflict) -> &'static str {
        let [first, second] =
            self.productions_of(conflict).map(|production| &self.tables.productions[production.index()]);
        let is_own = |symbol: Option<&Symbol>| symbol == Some(&first.left) || symbol == Some(&second.left);
        let extends = |short: &[Symbol], long: &[Symbol]| {
            short.len() < long.len() && long.starts_with(short) && is_own(short.last())
        };
        let is_operator = |end: fn(&[Symbol]) -> Option<&Symbol>| {
            [first, second].iter().any(|it| it.alternative > 0 && is_own(end(&it.right)))
        };
        if conflict.sides[0].0 != conflict.sides[1].0 {
            "two tokens match the same text; give one a higher `priority`, or make them disjoint"
        } else if extends(&first.right, &second.right) || extends(&second.right, &first.right) {
            "this is a dangling `else`: put the shorter alternative first to bind it to the nearest opening, or require a closing token"
        } else if is_operator(<[Symbol]>::first) && is_operator(<[Symbol]>::last) {
            "give the operators levels with `||`, and `assoc = left` or `right`; for a list, write a sequence such as `Item+`"
        } else if first.repeats || second.repeats {
            "the same text can be split into items in several ways; add a separator, or let only one part match it"
        } else {
            "make the alternatives match different text; as it is, the earliest wins"
        }
    }

    fn slow_path_note(&self, sentences: &Sentences<'_>, conflict: &Conflict) -> Diagnostic {
        let verb = if self.rules_of(conflict).len() == 1 { "leaves" } else { "leave" };
        let note =
            self.pointing_at(Diagnostic::note(format!("{} {verb} the fast path", self.names_of(conflict))), conflict);
        let next = &self.tables.terminals[conflict.sides[0].0.index()].display;
        let before = sentences
            .expand(&sentences.path_to(conflict.state).1)
            .map(|terminals| sentences.spellings(&terminals, conflict).swap_remove(0));
        note.with_note(match before.as_deref() {
            None | Some("") => format!("seeing {next} is not enough to choose; only input that reaches this is slower"),
            Some(before) => format!(
                "after {before:?}, seeing {next} is not enough to choose; only input that reaches this is slower"
            ),
        })
    }
}
