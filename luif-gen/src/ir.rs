//! The lowered grammar as JSON.

use luif::__internal::Supplier;
use luif::__v1::Site;
use luif::Location;
use serde_json::{Value as Json, json};

use crate::Grammar;
use crate::lower::{Effect, NonterminalId, Origin, Production, Symbol, Terminal};
use crate::source::Place;

/// Raised when a field goes or changes its meaning; not when one is added.
const VERSION: u32 = 1;

impl Grammar {
    /// The grammar as the engines have it, in JSON: plain BNF, each production with its origin in the
    /// user's rules. This is what `luif gen --emit ir` prints.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let grammar = Grammar::load(Source::new("list", "List ::= 'a'+", Notation::Luif), &Options::new())?;
    /// assert!(grammar.ir().contains(r#""role": "sequence""#));
    /// # Ok::<(), luif_gen::Report>(())
    /// ```
    pub fn ir(&self) -> String {
        let grammars = [self].into_iter().chain(&self.others).map(Self::lowered);
        format!("{:#}\n", json!({ "version": VERSION, "grammars": Vec::from_iter(grammars) }))
    }

    fn lowered(&self) -> Json {
        let (bnf, sites) = (&self.bnf, self.model.sites());
        let terminals = bnf.terminals.iter().enumerate().map(|(id, terminal)| self.terminal(id, terminal));
        let nonterminals = bnf.nonterminals.iter().zip(bnf.terminals.len()..).map(|(nonterminal, id)| {
            let kind = if nonterminal.is_rule { "rule" } else { "helper" };
            let rule = self.model.rule(nonterminal.rule);
            let mut symbol = json!({ "id": id, "kind": kind, "name": rule.name });
            if rule.instance.is_some() {
                symbol["instance"] = json!(self.model.written_name(nonterminal.rule));
            }
            symbol
        });
        let symbols: Json = terminals.chain(nonterminals).collect();
        let productions: Json = bnf.productions().map(|(left, it)| self.production(left, it, &sites)).collect();
        let starts: Json = bnf.roots.iter().map(|&root| self.number(Symbol::Nonterminal(root))).collect();
        json!({ "name": self.name, "edition": self.model.edition.number(), "starts": starts, "symbols": symbols, "productions": productions })
    }

    /// A symbol's place in the one list of symbols, which has the terminals first.
    fn number(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(id) => id.index(),
            Symbol::Nonterminal(id) => self.bnf.terminals.len() + id.index(),
        }
    }

    fn production(&self, left: NonterminalId, production: &Production, sites: &[Vec<Site<'_>>]) -> Json {
        let rule = self.bnf.nonterminals[left.index()].rule;
        let mut origin = self.origin(self.place_of(production).unwrap_or(self.model.rule(rule).place()));
        origin["name"] = json!(self.model.rule(rule).name);
        origin["lhs"] = json!(sites[rule.index()][0].lhs);
        if let Effect::Alternative(rule, index) = production.effect {
            let site = sites[rule.index()][index];
            origin["rule"] = json!(site.rule);
            origin["alternative"] = json!(site.alternative);
            origin["precedence"] = json!(site.precedence);
        }
        let children = &production.children;
        json!({
            "left": self.number(Symbol::Nonterminal(left)),
            "right": Vec::from_iter(children.iter().map(|child| self.number(child.symbol))),
            "hidden": Vec::from_iter((0..children.len()).filter(|&place| children[place].hidden)),
            "rank": production.rank,
            "role": if self.bnf.roots.contains(&left) { "start" } else { role(production.effect) },
            "origin": origin,
        })
    }

    fn terminal(&self, id: usize, terminal: &Terminal) -> Json {
        let kind = match (terminal.supplier, &terminal.origin) {
            _ if id == 0 => return json!({ "id": id, "kind": "end", "name": terminal.name }),
            _ if terminal.is_marker => "marker",
            (Supplier::Matcher, _) => "custom",
            (Supplier::Layout, _) => "layout",
            (Supplier::Stream, _) => "external",
            (_, Origin::Literal(_)) => "literal",
            (_, Origin::Rule(_)) => "token",
            (_, Origin::Anonymous) => "pattern",
        };
        let place = if let Origin::Rule(rule) = terminal.origin {
            self.model.rule(rule).definitions[0].place
        } else {
            terminal.place
        };
        let Terminal { name, skipped, priority, .. } = terminal;
        let origin = self.origin(place);
        let mut symbol =
            json!({ "id": id, "kind": kind, "name": name, "skipped": skipped, "priority": priority, "origin": origin });
        if let Some(original) = terminal.adjacent_copy_of {
            symbol["adjacent_copy_of"] = json!(original.index());
        }
        symbol
    }

    fn place_of(&self, production: &Production) -> Option<Place> {
        match production.effect {
            Effect::Alternative(rule, index) => Some(self.bnf.rules[&rule][index].place),
            Effect::Group(group, index) => Some(self.bnf.groups[group.index()].shapes[index].place),
            _ => None,
        }
    }

    fn origin(&self, place: Place) -> Json {
        let (source, range) = self.sources.locate(place);
        let Location { line, column } = Location::of(&source.text, range.start);
        json!({ "file": source.name, "line": line, "column": column, "text": source.text[range] })
    }
}

fn role(effect: Effect) -> &'static str {
    match effect {
        Effect::Alternative(..) => "alternative",
        Effect::Convert(_) => "token",
        Effect::Group(..) | Effect::Discard => "group",
        Effect::Items => "sequence",
        Effect::Pass => "precedence",
        Effect::Text(_) => "characters",
    }
}
