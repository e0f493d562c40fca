//! How each terminal is matched: by the cheapest means that gives its longest match.
//!
//! | Means | For |
//! |---|---|
//! | The automaton alone | Nearly all; also `shortest`, and lookahead that the token's own text decides |
//! | A boundary | Lookahead that one letter decides, the same for every text |
//! | Conditions on the automaton's states | Other lookahead |
//! | A search, or a chart | `closed_by`, and recursion |

use std::sync::Arc;

use luif::__internal::Supplier;

use super::phrases;
use crate::diagnostic::Diagnostic;
use crate::lower::{Input, Origin, Terminal};
use crate::model::{Alternative, ClosingPart, RuleId};
use crate::pattern::{Construct, Lookahead, Narrower, Pattern};

pub(crate) struct Form {
    /// Its pattern leaves out the alternatives with `closed_by`, and looks ahead only if it is narrowed as a whole.
    pub(crate) terminal: Terminal,
    /// Whether the end of the input is part of its boundary.
    pub(super) refuses_end: bool,
    pub(super) closings: Vec<Closing>,
    /// For the matches that the automaton does not find: a pattern for no text, under their lookahead.
    pub(super) lookahead: Option<Arc<Pattern>>,
    /// Whether it is recursive and has `shortest`.
    pub(super) is_shortest: bool,
    /// These two are of the terminal as it was written.
    pub(super) spelling: Option<String>,
    pub(super) unbounded: bool,
}

/// An alternative with `closed_by`.
pub(super) struct Closing {
    pub(super) opening: Arc<Pattern>,
    /// The opening, cut before and after each item that the closing repeats.
    pub(super) segments: Vec<Arc<Pattern>>,
    pub(super) parts: Vec<luif::__internal::ClosingPart>,
}

pub(crate) fn forms(terminals: &[Terminal], input: Input<'_>) -> Result<Vec<Form>, Diagnostic> {
    let mut gap = phrases::Gap::new(terminals, input);
    let mut forms = Vec::new();
    for terminal in terminals {
        let locate = |error: Diagnostic| if error.labels.is_empty() { error.at(terminal.place) } else { error };
        let mut form = Form {
            terminal: terminal.clone(),
            refuses_end: false,
            closings: Vec::new(),
            lookahead: None,
            is_shortest: false,
            spelling: match &terminal.origin {
                Origin::Literal(text) => Some(text.clone()),
                _ => terminal.pattern.fixed_spelling().filter(|_| terminal.supplier == Supplier::Lexer),
            },
            unbounded: terminal.pattern.is_unbounded(),
        };
        if let Some(phrase) = gap.phrase(terminal).map_err(locate)? {
            form.terminal.pattern = phrase;
        }
        form.apply_adverbs(input).and_then(|()| form.simplify(input)).map_err(locate)?;
        forms.push(form);
    }
    Ok(forms)
}

/// The rule whose adverbs a terminal has. Skipped text is divided, and may be just a recursive rule's name.
pub(super) fn rule_of(terminal: &Terminal) -> Option<RuleId> {
    match (&terminal.origin, &terminal.pattern.construct) {
        (&Origin::Rule(id), _) | (_, &Construct::Recursion(id, _)) => Some(id),
        _ => None,
    }
}

/// What a terminal matches without its alternatives that have `closed_by`.
pub(super) fn spelled_pattern(terminal: &Terminal, input: Input<'_>) -> Result<Arc<Pattern>, Diagnostic> {
    let Some(id) = rule_of(terminal).filter(|&id| input.model.rule(id).has_closing()) else {
        return Ok(Arc::clone(&terminal.pattern));
    };
    let rule = input.model.rule(id);
    let spelled = rule.alternatives().filter(|alternative| alternative.closed_by().is_none());
    input.spellings.narrow((id, rule), input.spellings.choice(spelled), input.limits)
}

impl Form {
    /// Applies those that are not already in its pattern.
    fn apply_adverbs(&mut self, input: Input<'_>) -> Result<(), Diagnostic> {
        let Some(id) = rule_of(&self.terminal) else { return Ok(()) };
        let rule = input.model.rule(id);
        self.terminal.pattern = spelled_pattern(&self.terminal, input)?;
        for alternative in rule.alternatives() {
            if let Some(parts) = alternative.closed_by() {
                self.closings.push(Closing::new(alternative, parts, input)?);
            }
        }
        self.is_shortest = rule.is_shortest() && !self.terminal.pattern.regular;
        if let Some(surroundings) = input.spellings.surroundings(id)
            && (!self.terminal.pattern.regular || !self.closings.is_empty())
        {
            let (nothing, mut lookahead) = (Pattern::concatenation(Vec::new()), surroundings.lookahead.clone());
            lookahead.refused.push(Pattern::class(surroundings.boundary.clone()));
            self.lookahead = Some(Narrower::new(lookahead.patterns(), "", input.limits).before(&nothing, &lookahead)?);
        }
        Ok(())
    }

    fn simplify(&mut self, input: Input<'_>) -> Result<(), Diagnostic> {
        let Terminal { pattern, boundary, display, supplier, .. } = &mut self.terminal;
        let lookahead = Lookahead { wanted: None, refused: vec![Pattern::class(boundary.clone())] };
        if !pattern.regular {
            *pattern = input.spellings.for_chart(pattern, input.limits)?;
            if self.lookahead.is_none() && !boundary.ranges().is_empty() {
                let narrower = Narrower::new(lookahead.patterns(), "", input.limits);
                self.lookahead = Some(narrower.before(&Pattern::concatenation(Vec::new()), &lookahead)?);
            }
        } else if pattern.looks_ahead {
            let narrower = Narrower::new(lookahead.patterns().chain([&*pattern]), display, input.limits);
            *pattern = narrower.before(pattern, &lookahead)?;
            // A boundary is for a whole token, and the pattern of a custom one is only its opening.
            let narrowing = pattern.narrowing.as_ref().filter(|_| *supplier == Supplier::Lexer);
            if let Some(simple) = narrowing.and_then(|it| it.marked.as_boundary(input.limits)) {
                (*pattern, *boundary, self.refuses_end) = (pattern.unnarrowed(), simple.characters, simple.has_end);
            }
        }
        Ok(())
    }
}

impl Closing {
    fn new(alternative: &Alternative, closing: &[ClosingPart], input: Input<'_>) -> Result<Self, Diagnostic> {
        use luif::__internal::ClosingPart as Stored;
        let items = input.spellings.items(alternative);
        if let Some(item) = items.iter().position(|item| !item.regular || item.mentions_end()) {
            let fault = if items[item].regular { "this matches the end of the input" } else { "this is recursive" };
            let error = Diagnostic::error("the opening of a token with `closed_by` must be regular");
            return Err(error.label(alternative.items[item].place, fault));
        }
        let item_of = |part: &ClosingPart| match part {
            ClosingPart::Label(label) => alternative.labelled(&label.text),
            ClosingPart::Literal(_) => None,
        };
        let mut cuts: Vec<usize> = closing.iter().filter_map(item_of).flat_map(|item| [item, item + 1]).collect();
        cuts.extend([0, items.len()]);
        cuts.sort_unstable();
        cuts.dedup();
        let stored = |part: &ClosingPart| match part {
            ClosingPart::Literal(text) => Stored::Text(text.clone()),
            ClosingPart::Label(_) => Stored::Segment(cuts.partition_point(|&cut| Some(cut) < item_of(part)) as u32),
        };
        Ok(Self {
            segments: cuts.windows(2).map(|cut| Pattern::concatenation(items[cut[0]..cut[1]].to_vec())).collect(),
            parts: closing.iter().map(stored).collect(),
            opening: Pattern::concatenation(items),
        })
    }
}
