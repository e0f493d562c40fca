//! Finding inputs that have several trees. Three ways propose them, and the real parser has the last word.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

use luif::__internal::StateId;

use super::search::Search;
use crate::analysis::Analysis;
use crate::analysis::conflicts::Conflict;
use crate::analysis::examples::{Example, Sentence, StartId};
use crate::model::RuleId;

/// The parser configurations that the search may visit, over all conflicts.
pub(super) const SEARCH_BOUND: usize = 300_000;
/// The inputs that each other way, or round, may try.
const MOST_TEXTS: usize = 5000;
/// A small grammar has few kinds of ambiguity, however many conflicts. So it gets fewer inputs, and once
/// it is known to be ambiguous, fewer steps.
const TEXTS_PER_STATE: usize = 4;
const STEPS_PER_STATE: usize = 400;
/// For one conflict: the paths to its state that are tried, those that are followed, and the tokens after each.
const MOST_PATHS_TRIED: usize = 32;
const MOST_PATHS: usize = 4;
const MOST_NEXT_TOKENS: usize = 8;

pub(super) struct Candidates<'analysis> {
    analysis: &'analysis Analysis<'analysis>,
    tried: HashMap<Example, Option<bool>>,
    /// The rules of the conflicts that the search has shown to be ambiguities.
    pub(super) explained: BTreeSet<BTreeSet<RuleId>>,
}

impl<'analysis> Candidates<'analysis> {
    pub(super) fn find(analysis: &'analysis Analysis<'analysis>, conflicts: &[Conflict]) -> Self {
        let mut candidates = Self { analysis, tried: HashMap::new(), explained: BTreeSet::new() };
        let mut groups: BTreeMap<_, Vec<Conflict>> = BTreeMap::new();
        for conflict in conflicts {
            groups.entry(analysis.productions_of(conflict)).or_default().push(*conflict);
        }
        let mut groups: Vec<Vec<Conflict>> = groups.into_values().collect();
        for group in &mut groups {
            group.sort_by_key(|conflict| analysis.ways[conflict.state.index()].cost);
        }
        candidates.finish_each_side(&groups);
        candidates.search(groups);
        if candidates.ambiguous().next().is_none() {
            candidates.try_short_texts();
        }
        candidates
    }

    /// Takes both sides of a conflict and ends the input as soon as one side can. Often the other can follow:
    /// the shortest declaration of C that starts `a (` is also a call. A second round first gives both sides one
    /// more token, which makes the cast `(a) - a` of `(a)`.
    fn finish_each_side(&mut self, groups: &[Vec<Conflict>]) {
        let analysis = self.analysis;
        let most = groups.iter().map(Vec::len).max().unwrap_or(0);
        let budget = (MOST_TEXTS / 2).min(TEXTS_PER_STATE * analysis.states.len());
        let by_turns = (0..most).flat_map(|turn| groups.iter().filter_map(move |group| group.get(turn)));
        let forks = by_turns.take(2 * budget).flat_map(|conflict| {
            let fork = move |(path, stack): (Sentence, Vec<StateId>)| {
                let [one, other] = conflict.sides.map(|side| analysis.take(&stack, side.terminal, Some(side.choice)));
                Some((conflict, path.with(&[], &[conflict.sides[0].terminal]), [one?, other?]))
            };
            analysis.paths_to(conflict.state).take(MOST_PATHS_TRIED).filter_map(fork).take(MOST_PATHS)
        });
        let forks: Vec<_> = forks.take(budget).collect();
        for (conflict, start, stacks) in &forks {
            self.finish(conflict, start, stacks);
        }
        let longer = forks.iter().filter(|(.., [one, other])| one != other).flat_map(|(conflict, start, stacks)| {
            let take = move |next| {
                Some((next, [analysis.take(&stacks[0], next, None)?, analysis.take(&stacks[1], next, None)?]))
            };
            let both_take = analysis.tokens().filter_map(take).take(MOST_NEXT_TOKENS);
            both_take.map(move |(next, stacks)| (conflict, start, next, stacks))
        });
        for (conflict, start, next, stacks) in longer.take(budget) {
            self.finish(conflict, &Sentence { after: [&start.after[..], &[next]].concat(), ..start.clone() }, &stacks);
        }
    }

    /// Tries each stack's shortest ending after `start`.
    fn finish(&mut self, conflict: &Conflict, start: &Sentence, stacks: &[Vec<StateId>; 2]) {
        let ending = |stack: &Vec<StateId>| self.analysis.ending(stack);
        for ending in stacks.each_ref().map(ending) {
            self.confirm(conflict, &Sentence { after: [&start.after[..], &ending].concat(), ..start.clone() });
        }
    }

    /// Each group of conflicts has its share of the bound, so that none starves the rest. What the
    /// easy ones leave in the first round goes to the others in the second.
    fn search(&mut self, mut groups: Vec<Vec<Conflict>>) {
        let mut left = SEARCH_BOUND;
        for fraction in [4, 1] {
            if self.ambiguous().next().is_some() {
                left = left.min(STEPS_PER_STATE * self.analysis.states.len());
            }
            let share = left / fraction / groups.len().max(1);
            groups.retain(|group| {
                let mut search = Search::new(self.analysis, group, share);
                let mut found = std::iter::from_fn(|| search.next());
                let confirmed = found.find(|(conflict, sentence)| self.confirm(conflict, sentence));
                left = left.saturating_sub(search.steps());
                if let Some((conflict, _)) = confirmed {
                    self.explained.insert(self.analysis.rules_of(conflict));
                }
                confirmed.is_none() && search.steps() >= share / 4
            });
        }
    }

    /// Whether some way to write a sentence has several trees.
    fn confirm(&mut self, conflict: &Conflict, sentence: &Sentence) -> bool {
        let analysis = self.analysis;
        let Some(mut draft) = analysis.draft(sentence) else { return false };
        let [own, rival] = conflict.sides.map(|side| side.terminal);
        if own != rival
            && let Some(piece) = draft.pieces.get_mut(draft.point)
            && let Some(shared) = analysis.words.texts_where(|it| it.contains(&own) && it.contains(&rival)).next()
        {
            piece.text = shared.to_owned();
        }
        if !analysis.is_spelled(&draft) {
            return self.has_several_trees(analysis.write_names(&draft)) == Some(true);
        }
        // The white space may be what the lexer stumbles on, or may part tokens that tie only where they touch.
        match self.has_several_trees(analysis.write(&draft)) {
            Some(true) => true,
            Some(false) if analysis.twins.is_empty() => false,
            _ => {
                for piece in &mut draft.pieces {
                    piece.gap.clear();
                }
                self.has_several_trees(analysis.write(&draft)) == Some(true)
            }
        }
    }

    /// `None` if the example has no tree.
    fn has_several_trees(&mut self, example: Example) -> Option<bool> {
        *self.tried.entry(example).or_insert_with_key(|example| {
            Some(!self.analysis.job(example).untyped_forest().ok()?.ambiguities().is_empty())
        })
    }

    pub(super) fn ambiguous(&self) -> impl Iterator<Item = &Example> {
        self.tried.iter().filter(|&(_, &verdict)| verdict == Some(true)).map(|(example, _)| example)
    }

    /// Tries every text of a few tokens. The other ways spell each sentence as is likeliest, which
    /// the lexer may read otherwise, and empty symbols can use up the search's bound.
    fn try_short_texts(&mut self) {
        const LONGEST: usize = 40;
        let analysis = self.analysis;
        let mut sets = HashSet::new();
        let words: Vec<&str> = analysis.words.texts_where(|accepts| sets.insert(accepts)).collect();
        let example = |start, text| Example { start, text, spans: Vec::new(), stream: None };
        let mut queue: VecDeque<Example> =
            (0..analysis.tables.starts.len()).map(|start| example(StartId::new(start), String::new())).collect();
        let mut seen = HashSet::new();
        while let Some(prefix) = queue.pop_front() {
            let Ok(completion) = analysis.job(&prefix).complete() else { continue };
            if completion.is_complete && self.has_several_trees(prefix.clone()) == Some(true) {
                return;
            }
            for word in &words {
                let longer = example(prefix.start, format!("{}{word}", prefix.text));
                if longer.text.len() <= LONGEST && seen.len() < MOST_TEXTS && seen.insert(longer.clone()) {
                    queue.push_back(longer);
                }
            }
        }
    }
}
