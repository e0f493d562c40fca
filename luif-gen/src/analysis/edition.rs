//! Text that a grammar of edition 1 rejects, and would accept in edition 2.

use std::collections::{BTreeMap, HashMap, HashSet};

use luif::__internal::{ProductionId, Symbol};

use super::Analysis;
use super::examples::{Draft, Example, QUICKLY, Sentence, StartId};
use super::surroundings::{Descents, Position, Surroundings, Use};
use crate::diagnostic::Diagnostic;
use crate::model::{Edition, RuleId, Setting};

/// The inputs that each of the three searches may parse.
const MOST_INPUTS: usize = 8000;
/// The examples that one warning shows.
const MOST_EXAMPLES: usize = 6;

/// Two tokens whose texts, with nothing between them, start with a longer token.
struct Collision {
    first: Symbol,
    second: Symbol,
    longer: Symbol,
}

impl Analysis<'_> {
    pub(super) fn edition_warnings(&self, surroundings: &Surroundings<'_>) -> Vec<Diagnostic> {
        if self.grammar.model.edition != Edition::First {
            return Vec::new();
        }
        let mut warnings = self.precedence_warnings(surroundings);
        if !self.tables.is_character_level {
            warnings.extend(self.tokens().filter_map(|name| self.soft_keyword_warning(name)));
            if let Some(warning) = self.longer_token_warning(surroundings) {
                warnings.push(warning);
            }
        }
        warnings
    }

    /// The example of a draft, if only edition 2 accepts it.
    fn gained(&self, draft: &Draft) -> Option<Example> {
        let example = self.is_spelled(draft).then(|| self.write(draft))?;
        self.rejection(&example)?;
        let job = self.grammar.in_second_edition()?.machine().job(example.start.index(), &example.text, &QUICKLY);
        job.recognize().is_ok().then(|| example.clone())
    }

    /// `subject` is what rejects the `texts`, the first of them from `start`.
    fn rejects(&self, subject: &str, texts: &[String], start: StartId) -> Diagnostic {
        let mut warning = Diagnostic::warning(format!("{subject} rejects {:?}, which edition 2 accepts", texts[0]));
        warning = self.naming_start(warning, start);
        if texts.len() > 1 {
            warning =
                warning.with_note(format!("likewise {}", super::quoted(&texts[1..texts.len().min(MOST_EXAMPLES)])));
        }
        warning.with_help(self.grammar.way_to_second_edition())
    }

    /// Puts each alternative of a rule with levels in the place of each operand that does not allow it.
    fn precedence_warnings(&self, surroundings: &Surroundings<'_>) -> Vec<Diagnostic> {
        let level_of = |symbol: Symbol| {
            let nonterminal = (!self.is_terminal(symbol)).then(|| self.nonterminal(symbol))?;
            (nonterminal.is_rule && self.grammar.model.rule(nonterminal.rule).is_precedenced())
                .then_some(nonterminal.rule)
        };
        let mut operands: BTreeMap<RuleId, Vec<Use>> = BTreeMap::new();
        for place in surroundings.all_uses() {
            let origin = self.origin(place.production);
            // Brackets that lack `assoc = group` have a warning of their own.
            let is_reported = || {
                self.grammar
                    .warnings()
                    .diagnostics
                    .iter()
                    .any(|it| it.labels.first().is_some_and(|it| it.0 == origin.place))
            };
            if level_of(surroundings.child(place)) == Some(origin.rule)
                && !self.production(place.production).transparent
                && !is_reported()
            {
                operands.entry(origin.rule).or_default().push(place);
            }
        }
        let (mut warnings, share) = (Vec::new(), MOST_INPUTS / operands.len().max(1));
        for (rule, mut places) in operands {
            places.sort();
            let mut operators: Vec<ProductionId> = places.iter().map(|place| place.production).collect();
            operators.retain(|&it| level_of(self.production(it).left) == Some(rule));
            operators.dedup();
            let (mut texts, mut first) = (Vec::new(), None);
            for &place in &places {
                let Some(outer) = surroundings.of_use(place) else { continue };
                let found = operators.iter().take(share / places.len() + 1).find_map(|&inner| {
                    Some((inner, self.gained(&self.draft(&outer.with(&[], &self.production(inner).right))?)?))
                });
                if let Some((inner, example)) = found.filter(|(_, example)| !texts.contains(&example.text)) {
                    first = first.or(Some((place.production, inner, example.start)));
                    texts.push(example.text);
                }
            }
            if let Some((outer, inner, start)) = first {
                let mut warning = self.rejects(&format!("the precedence of `{}`", self.name(rule)), &texts, start);
                if self.origin(outer).place == self.origin(inner).place {
                    warning = warning.label(self.origin(outer).place, "this cannot be its own operand");
                } else {
                    warning = warning.label(self.origin(outer).place, "an operand of this");
                    warning = warning.label(self.origin(inner).place, "cannot be this");
                }
                warnings.push(warning);
            }
        }
        warnings
    }

    /// Spells a name as each keyword that fits in its place. Only with `keywords` is one surely meant as a name.
    fn soft_keyword_warning(&self, name: Symbol) -> Option<Diagnostic> {
        const MOST_STATES: usize = 24;
        let has_keywords = self.rule_of_token(name)?.settings().any(|it| matches!(it, Setting::Keywords { .. }));
        if !has_keywords || self.tables.original(name) != name {
            return None;
        }
        let (states, mut sentences) = (self.states_where(|state| self.is_possible(state, name)), HashMap::new());
        let (mut texts, mut first, mut inputs) = (Vec::new(), None, 0);
        for keyword in self.tokens().filter(|&it| self.tables.original(it) == it) {
            let Some(spelling) = &self.terminal(keyword).spelling else { continue };
            if !self.words.matches(spelling).contains(&(name, spelling.len())) {
                continue;
            }
            let mut shared = states.iter().filter(|&&state| self.is_possible(state, keyword)).take(MOST_STATES);
            let found = shared.find_map(|&state| {
                sentences.entry(state).or_insert_with(|| self.sentences_through(state, name)).iter().find_map(
                    |sentence| {
                        let mut draft = self.draft(sentence)?;
                        draft.pieces[draft.point].text = spelling.clone();
                        inputs += 1;
                        self.gained(&draft)
                    },
                )
            });
            if let Some(example) = found {
                first = first.or(Some((keyword, example.start)));
                texts.push(example.text);
            }
            if texts.len() == MOST_EXAMPLES || inputs > MOST_INPUTS {
                break;
            }
        }
        let (keyword, start) = first.map(|(keyword, start)| (self.lowered(keyword), start))?;
        let label = format!("where this fits it is never {}, even if only that leads on", self.terminal(name).display);
        Some(self.rejects(&format!("the soft keyword {}", keyword.display), &texts, start).label(keyword.place, label))
    }

    fn collisions(&self) -> Vec<Collision> {
        let spelled =
            self.tokens().filter_map(|token| Some((token, self.words.of(token).filter(|it| !it.is_empty())?)));
        let mut collisions = Vec::new();
        for (first, head) in spelled.clone() {
            // No edition splits a word.
            let is_split =
                |tail: &str| head.ends_with(char::is_alphanumeric) && tail.starts_with(char::is_alphanumeric);
            for (second, tail) in spelled.clone().filter(|(_, tail)| !is_split(tail)) {
                let matches = self.words.matches(&format!("{head}{tail}"));
                let mut longer =
                    matches.iter().filter(|&&(other, length)| length > head.len() && !self.terminal(other).skipped);
                if !longer.clone().any(|&(other, _)| other == first)
                    && let Some(&(longer, _)) = longer.next()
                {
                    collisions.push(Collision { first, second, longer: self.tables.original(longer) });
                }
            }
        }
        collisions
    }

    /// Writes two tokens with nothing between them, in more and more surroundings. It may take many: Java's
    /// `a<b<c>>` is a type unless it follows a `(`, where it could be an expression too.
    fn longer_token_warning(&self, surroundings: &Surroundings<'_>) -> Option<Diagnostic> {
        let mut descents = HashMap::new();
        let mut meetings = Vec::new();
        for collision in self.collisions().into_iter().take(MOST_INPUTS / 8) {
            let keys = [(collision.first, Position::Last), (collision.second, Position::First)];
            for (token, position) in keys {
                descents.entry((token, position)).or_insert_with(|| surroundings.descents_to(token, position));
            }
            for (symbol, inner) in self.meetings(surroundings, &descents[&keys[0]], &descents[&keys[1]]) {
                meetings.push((collision.longer, symbol, inner.with(&[collision.first], &[collision.second])));
            }
        }
        let share = MOST_INPUTS / meetings.len().max(1) + 1;
        let mut found: Vec<(Symbol, Example, usize)> = Vec::new();
        for (longer, symbol, inner) in meetings {
            if found.len() == MOST_EXAMPLES || found.iter().any(|(known, ..)| *known == longer) {
                continue;
            }
            let descents = descents
                .entry((symbol, Position::Anywhere))
                .or_insert_with(|| surroundings.descents_to(symbol, Position::Anywhere));
            let cost =
                |place| Some(descents.cost(surroundings.child(place))?.saturating_add(surroundings.cost_of_use(place)));
            let mut places: Vec<_> = surroundings.all_uses().filter_map(|place| Some((cost(place)?, place))).collect();
            places.sort_unstable();
            let mut seen = HashSet::new();
            let outers = places.into_iter().filter_map(|(_, place)| surroundings.through(place, descents));
            for outer in outers.filter(|outer| seen.insert(outer.clone())).take(share) {
                let Some(mut draft) = self.draft(&outer.around(&inner)) else { break };
                draft.pieces[draft.point].gap.clear();
                if let Some(example) = self.gained(&draft) {
                    found.push((longer, example, draft.point));
                    break;
                }
            }
        }
        // A sign makes a plainer example than `1.` does.
        found.sort_by_key(|&(longer, ..)| self.terminal(longer).unbounded);
        let texts: Vec<String> = found.iter().map(|(_, example, _)| example.text.clone()).collect();
        let (longer, example, point) = found.first()?;
        let (longer, shorter) = (self.lowered(*longer), &example.text[example.spans[point - 1].clone()]);
        let label = format!("this wins over {shorter:?}, even if only that leads on");
        Some(
            self.rejects(&format!("the longer token {}", longer.display), &texts, example.start)
                .label(longer.place, label),
        )
    }

    /// The few cheapest productions in which one token can end a child and another start the next: each one's
    /// symbol, and what stands around the two in it.
    fn meetings(
        &self,
        surroundings: &Surroundings<'_>,
        first: &Descents,
        second: &Descents,
    ) -> Vec<(Symbol, Sentence)> {
        const MOST: usize = 3;
        let mut meetings = Vec::new();
        for place in surroundings.all_uses() {
            let Some(head) = first.cost(surroundings.child(place)) else { continue };
            let (_, after) = surroundings.beside(place);
            for (skipped, &next) in after.iter().enumerate() {
                if let Some(tail) = second.cost(next) {
                    meetings.push((
                        surroundings.cost_of_use(place).saturating_add(head).saturating_add(tail),
                        place,
                        skipped,
                    ));
                }
                if self.shortest.cost(&[next]) > 0 {
                    break;
                }
            }
        }
        meetings.sort_unstable();
        let around = |(_, place, skipped): (_, Use, usize)| {
            let (before, after) = surroundings.beside(place);
            let (head, tail) =
                (surroundings.within(first, surroundings.child(place))?, surroundings.within(second, after[skipped])?);
            let inner = Sentence::default().with(before, &after[skipped + 1..]).with(&head.before, &tail.after);
            Some((self.production(place.production).left, inner))
        };
        meetings.into_iter().take(MOST).filter_map(around).collect()
    }
}
