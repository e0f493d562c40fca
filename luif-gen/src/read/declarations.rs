//! The options that declare start rules, tokens and skipped text apart from the rules themselves:
//! in a comment of an EBNF file, or outside the file so that a published grammar stays untouched.

use super::cursor::Read;
use super::files::Import;
use super::regex;
use crate::diagnostic::{Diagnostic, nearest};
use crate::model::{Expression, Form, Model, Word};
use crate::options::{Limits, Options};
use crate::pattern::{ClassAutomaton, class_automaton};
use crate::source::{Notation, Source, Sources};

#[derive(Default)]
pub(super) struct Declarations {
    pub(super) starts: Vec<Word>,
    pub(super) tokens: Vec<Word>,
    pub(super) skips: Vec<Word>,
    pub(super) ignore_case: Vec<Word>,
    pub(super) derives: Vec<Word>,
    pub(super) imports: Vec<Import>,
}

impl Declarations {
    /// Each value becomes a source of its own, so that messages can point into it.
    pub(super) fn of_options(options: &Options, sources: &mut Sources) -> Self {
        let mut words = |option: &str, values: &[String]| {
            let word = |text: &String| Word {
                text: text.clone(),
                place: sources.add(Source::new(format!("<{option}>"), text, Notation::Luif)),
            };
            values.iter().map(word).collect()
        };
        Self {
            starts: words("start", &options.starts),
            tokens: words("tokens", &options.tokens),
            skips: words("skip", &options.skips),
            ignore_case: words("ignore-case", &options.ignore_case),
            derives: words("derive", &options.derives),
            imports: Vec::new(),
        }
    }

    pub(super) fn apply(&self, model: &mut Model, limits: Limits, diagnostics: &mut Vec<Diagnostic>) {
        if !self.starts.is_empty() {
            model.starts.clear();
        }
        diagnostics.extend(self.starts.iter().filter_map(|name| add_start(model, name).err()));
        diagnostics.extend(self.tokens.iter().filter_map(|regex| declare_tokens(model, regex, limits).err()));
        diagnostics.extend(self.ignore_case.iter().filter_map(|regex| ignore_case(model, regex, limits).err()));
        for skip in &self.skips {
            match regex::read(&skip.text, skip.place.start, limits) {
                Ok(pattern) => model.discards.push(Expression::new(Form::Pattern(pattern), skip.place)),
                Err(error) => diagnostics.push(error),
            }
        }
        model.character_level &= self.tokens.is_empty() && self.skips.is_empty() && model.layout.is_none();
    }
}

/// A regex that must match whole names or literals, with or without anchors that say so.
fn whole_matcher(regex: &Word, limits: Limits) -> Read<ClassAutomaton> {
    let unanchored = regex.text.strip_prefix('^').unwrap_or(&regex.text);
    let start = regex.place.start + regex.text.len() - unanchored.len();
    let unanchored = unanchored.strip_suffix('$').filter(|rest| !rest.ends_with('\\')).unwrap_or(unanchored);
    let pattern = regex::read(unanchored, start, limits)?;
    class_automaton(&pattern, None, limits).map_err(|error| error.at(regex.place))
}

fn declare_tokens(model: &mut Model, regex: &Word, limits: Limits) -> Read<()> {
    let matcher = whole_matcher(regex, limits)?;
    let mut matched = false;
    for rule in model.rules.iter_mut().filter(|rule| matcher.matches(&rule.name)) {
        matched |= rule.is_defined();
        rule.make_lexical();
    }
    model.make_parts_of_tokens_lexical();
    if matched {
        Ok(())
    } else {
        Err(Diagnostic::warning("`tokens` matches the whole name of no rule").at(regex.place))
    }
}

fn ignore_case(model: &mut Model, regex: &Word, limits: Limits) -> Read<()> {
    let matcher = whole_matcher(regex, limits)?;
    let mut matched = false;
    model.walk_mut(&mut |expression| {
        if let Form::Literal { text, ignore_case } = &mut expression.form
            && matcher.matches(text)
        {
            (*ignore_case, matched) = (true, true);
        }
    });
    if matched {
        Ok(())
    } else {
        Err(Diagnostic::warning("`ignore-case` matches the whole text of no literal").at(regex.place))
    }
}

fn add_start(model: &mut Model, name: &Word) -> Read<()> {
    let bare = name.text.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(&name.text);
    let Some(rule) = model.find(bare) else {
        let error = Diagnostic::error(format!("the start rule `{bare}` is not defined")).at(name.place);
        return Err(match nearest(bare, model.defined_names()) {
            Some(similar) => error.with_help(format!("did you mean `{similar}`?")),
            None => error,
        });
    };
    model.add_start(rule, name.place);
    Ok(())
}
