//! Rules as railroad tracks. This recurses on expressions, whose depth the readers limit.

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, SimpleEnd, SimpleStart,
    Stack, Terminal,
};

use super::html::{anchor, visible};
use crate::model::{
    Alternative, Associativity, Bounds, ClosingPart, Definition, Edition, Expression, Form, Model, Punctuation, Rule,
    RuleId, Sequence, Setting,
};
use crate::source::Sources;

type Track = Box<dyn Node>;

/// The pixels after which a row goes on below, so that most diagrams fit the page.
const WIDEST_ROW: i64 = 760;

#[derive(Clone, Copy)]
pub(super) struct Tracks<'model> {
    model: &'model Model,
    sources: &'model Sources,
    /// Whether the track runs from right to left, as the way back of a loop does.
    is_backward: bool,
    /// Whether it is inside the frame of a level.
    captions_level: bool,
}

impl<'model> Tracks<'model> {
    pub(super) fn new(model: &'model Model, sources: &'model Sources) -> Self {
        Self { model, sources, is_backward: false, captions_level: false }
    }

    /// The `svg` element of a rule.
    pub(super) fn of_rule(self, rule: &Rule) -> String {
        if rule.supplied().is_some() || rule.is_marker() {
            return svg(comment("no spelling"));
        }
        svg(choice(rule.definitions.iter().flat_map(|definition| self.branches(definition)).collect()))
    }

    /// The `svg` element of a choice between expressions.
    pub(super) fn of_expressions(self, expressions: &[Expression]) -> String {
        svg(choice(expressions.iter().map(|expression| self.expression(expression)).collect()))
    }

    /// A track for each alternative, or else for each level of precedence.
    fn branches(self, definition: &Definition) -> Vec<Track> {
        let levels: Vec<_> = definition.alternatives.chunk_by(|first, second| first.level == second.level).collect();
        if levels.len() <= 1 {
            return self.alternatives(&definition.alternatives);
        }
        let level = |(alternatives, number): (&&[Alternative], usize)| {
            let rank = match number {
                1 => ", tightest",
                _ if number == levels.len() => ", loosest",
                _ => "",
            };
            let shared = alternatives.iter().filter_map(Alternative::associativity).find(|&it| self.is_of_level(it));
            let shared = shared.map_or_else(String::new, |it| format!(", {}", described(it)));
            let tracks = Self { captions_level: true, ..self }.alternatives(alternatives);
            framed(choice(tracks), comment(&format!("level {number}{rank}{shared}")), "level")
        };
        levels.iter().zip(1..).map(level).collect()
    }

    fn is_of_level(self, associativity: Associativity) -> bool {
        self.model.edition == Edition::Second && associativity != Associativity::Group
    }

    fn alternatives(self, alternatives: &[Alternative]) -> Vec<Track> {
        let track = |alternative: &Alternative| {
            let mut tracks: Vec<Track> = alternative.items.iter().map(|item| self.expression(item)).collect();
            if let Some(own) = alternative.associativity().filter(|&it| !(self.captions_level && self.is_of_level(it)))
            {
                tracks.push(comment(described(own)));
            }
            if alternative.is_adjacent() {
                tracks.push(comment("nothing skipped"));
            }
            if let Some(closing) = alternative.closed_by() {
                let parts = closing.iter().map(|part| match part {
                    ClosingPart::Literal(text) => literal(text),
                    ClosingPart::Label(label) => comment(&format!("{} again", label.text)),
                });
                tracks.push(comment("any text, up to the first"));
                tracks.push(framed(self.row(parts.collect()), comment("closing"), "note"));
            }
            for setting in alternative.settings() {
                let caption =
                    if matches!(setting, Setting::Boundary(_)) { "not before this" } else { "only before this" };
                tracks.extend(
                    setting.lookahead().map(|text| framed(self.expression(text), comment(caption), "exception")),
                );
            }
            tracks.extend(alternative.name().map(|name| comment(&format!("as {}", name.text))));
            self.row(tracks)
        };
        alternatives.iter().map(track).collect()
    }

    fn expression(self, expression: &Expression) -> Track {
        let track = match &expression.form {
            Form::Symbol(rule) => self.reference(*rule),
            Form::Literal { text, ignore_case } => {
                let literal = literal(text);
                if *ignore_case { framed(literal, comment("any case"), "note") } else { literal }
            }
            Form::Pattern(_) => terminal(&visible(self.sources.text(expression.place)), "pattern"),
            Form::Group { alternatives, hidden } => {
                let group = choice(self.alternatives(alternatives));
                if *hidden { framed(group, comment("hidden"), "note") } else { group }
            }
            Form::Sequence(sequence) => self.sequence(sequence),
            Form::Exception { base, excluded } => {
                let exception = self.row(vec![comment("except"), self.expression(excluded)]);
                framed(self.expression(base), exception, "exception")
            }
        };
        match &expression.label {
            Some(label) => framed(track, comment(&format!("{}:", label.text)), "note"),
            None => track,
        }
    }

    fn reference(self, id: RuleId) -> Track {
        let rule = self.model.rule(self.model.rule(id).instance.as_ref().map_or(id, |instance| instance.template));
        let mut node = NonTerminal::new(visible(&self.model.written_name(id)));
        if rule.is_parameter {
            return framed(Box::new(node), comment("parameter"), "note");
        }
        node.attr("data-kind".to_owned())
            .or_insert(if rule.is_lexical() { "lexical" } else { "structural" }.to_owned());
        Box::new(Link::new(node, format!("#{}", anchor(self.model, rule))))
    }

    fn sequence(self, Sequence { item, bounds, separator }: &Sequence) -> Track {
        let item = self.expression(item);
        let (item, between, after) = match separator {
            None => (item, None, None),
            Some((separator, Punctuation::Proper)) => (item, Some(separator), None),
            Some((separator, Punctuation::Liberal)) => (item, Some(separator), Some(self.last_separator(separator))),
            Some((separator, Punctuation::Terminator)) => {
                (self.row(vec![item, self.expression(separator)]), None, None)
            }
        };
        let items = match bounds.most {
            Some(0) => return framed(item, comment("0 times"), "note"),
            Some(1) => item,
            _ => {
                let back = Self { is_backward: !self.is_backward, ..self };
                let between = between.map(|separator| back.expression(separator));
                Box::new(Repeat::new(item, back.row(between.into_iter().chain(times(*bounds)).collect())))
            }
        };
        let items = self.row([items].into_iter().chain(after).collect());
        if bounds.least == 0 { Box::new(Optional::new(items)) } else { items }
    }

    /// This is the separator's second picture. Where separators nest, that would double at each level.
    fn last_separator(self, separator: &Expression) -> Track {
        let mut is_nested = false;
        separator.walk(&mut |part| is_nested |= matches!(&part.form, Form::Sequence(it) if it.separator.is_some()));
        Box::new(Optional::new(if is_nested { comment("the separator") } else { self.expression(separator) }))
    }

    /// Tracks one after the other.
    fn row(self, mut tracks: Vec<Track>) -> Track {
        if tracks.len() <= 1 {
            return tracks.pop().unwrap_or_else(|| Box::new(Empty));
        }
        if self.is_backward {
            return Box::new(railroad::Sequence::new(tracks.into_iter().rev().collect()));
        }
        let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
        for track in tracks {
            let width = track.compute_geometry().width + 10;
            if used + width > WIDEST_ROW && !row.is_empty() {
                rows.push(railroad::Sequence::new(std::mem::take(&mut row)));
                used = 0;
            }
            used += width;
            row.push(track);
        }
        if rows.is_empty() {
            return Box::new(railroad::Sequence::new(row));
        }
        rows.push(railroad::Sequence::new(row));
        Box::new(Stack::new(rows))
    }
}

fn described(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "left-associative",
        Associativity::Right => "right-associative",
        Associativity::Group => "any level inside",
        Associativity::None => "does not chain",
    }
}

fn svg(track: Track) -> String {
    let whole: Vec<Track> = vec![Box::new(SimpleStart), track, Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(railroad::Sequence::new(whole));
    // Without a size, a browser stretches each diagram to the width of the page.
    let size = diagram.compute_geometry();
    diagram.attr("width".to_owned()).or_insert(size.width.to_string());
    diagram.attr("height".to_owned()).or_insert(size.height.to_string());
    diagram.to_string()
}

fn choice(mut tracks: Vec<Track>) -> Track {
    if tracks.len() == 1 { tracks.remove(0) } else { Box::new(Choice::new(tracks)) }
}

fn comment(text: &str) -> Track {
    Box::new(Comment::new(visible(text)))
}

fn literal(text: &str) -> Track {
    terminal(&visible(text).replace(' ', "␣"), "literal")
}

/// `kind` is for the style sheet.
fn terminal(text: &str, kind: &str) -> Track {
    let mut terminal = Terminal::new(text.to_owned());
    terminal.attr("data-kind".to_owned()).or_insert(kind.to_owned());
    Box::new(terminal)
}

fn framed(track: Track, caption: Track, kind: &str) -> Track {
    let mut frame = LabeledBox::new(track, caption);
    frame.attr("data-kind".to_owned()).or_insert(kind.to_owned());
    Box::new(frame)
}

/// The bounds of a loop, unless its shape says all.
fn times(Bounds { least, most }: Bounds) -> Option<Track> {
    Some(comment(&match most {
        None if least <= 1 => return None,
        None => format!("{least} or more times"),
        Some(most) if most == least => format!("{most} times"),
        Some(most) => format!("{least} to {most} times"),
    }))
}
