//! Terminals: one for each distinct literal, class and token rule.

use std::sync::Arc;

use luif::__internal::Supplier;

use super::{Child, Lowering, Origin, Symbol, Terminal, TerminalId, Value};
use crate::diagnostic::Diagnostic;
use crate::model::{Expression, Form, RuleId, Setting, Supplied};
use crate::pattern::{Class, Construct, Narrower, Pattern, only_character, ranges_of};
use crate::source::Place;

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key {
    Literal {
        text: String,
        ignore_case: bool,
    },
    Rule {
        rule: RuleId,
        skipped: bool,
    },
    Class(Vec<(char, char)>),
    /// A regex or an exception, by its text.
    Written(String),
    Skipped(usize),
    /// A character of a recursive token that looks ahead, by its place among the terminals.
    Narrowed(usize),
}

/// A literal as messages show it.
pub(super) fn quoted(text: &str) -> String {
    let escape = |character: char| {
        if "\"'\\".contains(character) { character.to_string() } else { character.escape_debug().to_string() }
    };
    format!("`{}`", text.chars().map(escape).collect::<String>())
}

impl Lowering<'_> {
    pub(super) fn terminal(&mut self, key: Key, place: Place, make: impl FnOnce() -> Terminal) -> Symbol {
        let terminals = &mut self.bnf.terminals;
        let id = *self.terminals.entry(key).or_insert_with(|| {
            terminals.push(make());
            TerminalId::new(terminals.len() - 1)
        });
        terminals[id.index()].place = terminals[id.index()].place.min(place);
        Symbol::Terminal(id)
    }

    pub(super) fn literal(&mut self, text: &str, ignore_case: bool, place: Place) -> Symbol {
        let pattern = self.input.spellings.literal(text, ignore_case);
        if self.input.model.character_level {
            return self.spell_as_text(&pattern, place);
        }
        let key = Key::Literal { text: if ignore_case { text.to_lowercase() } else { text.to_owned() }, ignore_case };
        self.terminal(key, place, || Terminal::new(pattern, Origin::Literal(text.to_owned()), quoted(text), place))
    }

    pub(super) fn class_terminal(&mut self, class: &Class, name: Option<&str>, place: Place) -> Symbol {
        let rule = &self.input.model.rule(self.rule).name;
        self.terminal(Key::Class(ranges_of(class)), place, || {
            let pattern = Pattern::class(class.clone());
            match pattern.fixed_spelling().filter(|_| name.is_none() || only_character(class).is_some()) {
                Some(text) => Terminal::new(pattern, Origin::Literal(text.clone()), quoted(&text), place),
                None => Terminal::new(pattern, Origin::Anonymous, name.unwrap_or(rule).to_owned(), place),
            }
        })
    }

    pub(super) fn rule_terminal(&mut self, id: RuleId, place: Place, skipped: bool) -> Symbol {
        let (input, rule) = (self.input, self.input.model.rule(id));
        let pattern = match () {
            () if rule.is_marker() => Pattern::choice(Vec::new()),
            () if rule.has_closing() => input.spellings.outline(rule),
            () => input.spellings.rule(id),
        };
        self.terminal(Key::Rule { rule: id, skipped }, place, || {
            let supplier = match rule.supplied() {
                Some(Supplied::External) => Supplier::Stream,
                Some(_) => Supplier::Layout,
                None if rule.matcher().is_some() => Supplier::Matcher,
                None => Supplier::Lexer,
            };
            // A token with one spelling is best known by it.
            let spelling =
                pattern.fixed_spelling().filter(|spelling| spelling.len() <= 40 && supplier == Supplier::Lexer);
            let display = spelling.map_or_else(|| rule.name.clone(), |spelling| quoted(&spelling));
            let mut terminal = Terminal {
                skipped,
                supplier,
                is_marker: rule.is_marker(),
                name: rule.name.clone(),
                ..Terminal::new(pattern, Origin::Rule(id), display, place)
            };
            if let Some(surroundings) = input.spellings.surroundings(id) {
                terminal.boundary.union(&surroundings.boundary);
            }
            for setting in rule.settings() {
                match setting {
                    Setting::Display(display) => terminal.display.clone_from(display),
                    Setting::Priority(priority) => terminal.priority = *priority,
                    _ => {}
                }
            }
            terminal
        })
    }

    /// A class, regex or exception in a structural rule.
    pub(super) fn anonymous_token(&mut self, expression: &Expression) -> Child {
        let (pattern, place) = (self.input.spellings.expression(self.input, expression), expression.place);
        let display = self.input.sources.excerpt(place);
        let symbol = match pattern.as_class() {
            Some(class) => self.class_terminal(class, Some(&display), place),
            None => {
                let key = Key::Written(self.input.sources.text(place).to_owned());
                self.terminal(key, place, || Terminal::new(pattern, Origin::Anonymous, display, place))
            }
        };
        Child::new(symbol, Value::Text(None))
    }

    pub(super) fn discard(&mut self, discard: &Expression) -> Result<(), Diagnostic> {
        let (pattern, place) = (self.input.spellings.expression(self.input, discard), discard.place);
        // Layout must tell a comment from the white space around it.
        let has_layout = self.input.model.layout.is_some();
        let is_mixed = |pattern: &Pattern| match &pattern.construct {
            Construct::Repetition(item, _) => !pattern.regular || has_layout && item.as_class().is_none(),
            _ => !pattern.regular,
        };
        if let Form::Symbol(id) = discard.form {
            let rule = self.input.model.rule(id);
            let has_recursive_adverbs = !pattern.regular && (rule.is_shortest() || rule.lookaheads().next().is_some());
            // White space would be as slow as a comment that looks ahead, if the two were one terminal.
            let is_slowed = pattern.looks_ahead
                && matches!(pattern.construct, Construct::Choice(_))
                && rule.settings().next().is_none();
            if rule.matcher().is_some()
                || rule.has_closing()
                || has_recursive_adverbs
                || !is_mixed(&pattern) && !pattern.nullable && !is_slowed
            {
                self.rule_terminal(id, place, true);
                return Ok(());
            }
        }
        let mut pending = vec![pattern];
        while let Some(pattern) = pending.pop() {
            let pattern = match &pattern.construct {
                // Skipping repeats by itself. Taking the regular parts out of a recursive whole
                // leaves white space to the automaton.
                Construct::Choice(parts) if !pattern.regular || has_layout || pattern.looks_ahead => {
                    pending.extend(parts.iter().cloned());
                    continue;
                }
                Construct::Repetition(item, bounds)
                    if is_mixed(&pattern) && bounds.least <= 1 && bounds.most != Some(0) =>
                {
                    pending.push(Arc::clone(item));
                    continue;
                }
                _ if pattern.nullable && pattern.regular => {
                    let empty = Pattern::concatenation(Vec::new());
                    let narrower = Narrower::new([&pattern], "", self.input.limits);
                    narrower.without(&pattern, &empty).map_err(|error| error.at(place))?
                }
                _ => pattern,
            };
            // Messages name skipped text only when it is unterminated, which white space cannot be.
            let (name, display) = (self.input.sources.excerpt(place), "a comment".to_owned());
            let key = Key::Skipped(self.bnf.terminals.len());
            self.terminal(key, place, || Terminal {
                skipped: true,
                name,
                ..Terminal::new(pattern, Origin::Anonymous, display, place)
            });
        }
        Ok(())
    }
}
