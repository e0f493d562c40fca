//! The page: an index, and a section for each rule.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use super::html::{anchor, escaped, write_comment};
use super::track::Tracks;
use crate::model::{Edition, Model, Rule, RuleId, Setting, Supplied, Word};
use crate::source::Sources;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"#;

const SKIPPED_LINK: &str = r##"<a href="#skipped">Skipped text</a>"##;

pub(super) struct Page<'model> {
    model: &'model Model,
    sources: &'model Sources,
    /// In the order of the text.
    rules: Vec<(RuleId, &'model Rule)>,
    starts: Vec<RuleId>,
    /// For each rule, the other rules that mention it.
    users: Vec<Vec<RuleId>>,
    discarded: Vec<usize>,
    /// The names of the file's other grammars.
    others: Vec<&'model str>,
}

impl<'model> Page<'model> {
    pub(super) fn new(model: &'model Model, sources: &'model Sources, others: Vec<&'model str>) -> Self {
        let (rules, mentions) = (model.defined(), model.uses());
        let mut users = vec![Vec::new(); model.rules.len()];
        for &(user, _) in &rules {
            let mut pending = mentions[user.index()].clone();
            while let Some(used) = pending.pop() {
                if model.rules[used].is_placeholder() {
                    pending.extend(&mentions[used]);
                }
                if used != user.index() && users[used].last() != Some(&user) {
                    users[used].push(user);
                }
            }
        }
        Self { model, sources, rules, starts: model.start_rules(), users, discarded: model.discarded_rules(), others }
    }

    fn write_index(&self, output: &mut Formatter<'_>) -> fmt::Result {
        writeln!(output, "<nav aria-label=\"Index\">")?;
        for (heading, is_lexical) in [("Rules", false), ("Lexical rules", true)] {
            let mut rules: Vec<&Rule> =
                self.rules.iter().map(|&(_, rule)| rule).filter(|rule| rule.is_lexical() == is_lexical).collect();
            rules.sort_by_cached_key(|rule| rule.name.to_lowercase());
            if !rules.is_empty() {
                writeln!(output, "<h2>{heading}</h2>\n<ul>")?;
                rules.iter().try_for_each(|rule| writeln!(output, "<li>{}</li>", link(self.model, rule)))?;
                writeln!(output, "</ul>")?;
            }
        }
        if !self.model.discards.is_empty() {
            writeln!(output, "<h2>{SKIPPED_LINK}</h2>")?;
        }
        writeln!(output, "</nav>")
    }

    fn write_rule(&self, output: &mut Formatter<'_>, id: RuleId, rule: &Rule) -> fmt::Result {
        write!(output, "<section id=\"{}\">\n<h2>{}", anchor(self.model, rule), link(self.model, rule))?;
        self.tags(id, rule).iter().try_for_each(|tag| write!(output, " <small>{}</small>", escaped(tag)))?;
        writeln!(output, "</h2>")?;
        rule.definitions.iter().try_for_each(|definition| write_comment(output, &definition.documentation))?;
        writeln!(output, "<figure>{}</figure>", Tracks::new(self.model, self.sources).of_rule(rule))?;
        for alternative in rule.alternatives().filter(|alternative| !alternative.documentation.is_empty()) {
            writeln!(output, "<dl><dt><code>{}</code></dt><dd>", escaped(self.sources.text(alternative.place)))?;
            write_comment(output, &alternative.documentation)?;
            writeln!(output, "</dd></dl>")?;
        }
        let text: Vec<&str> = rule.definitions.iter().map(|definition| self.sources.text(definition.place)).collect();
        writeln!(output, "<pre>{}</pre>", escaped(&text.join("\n")))?;
        let mut users: Vec<String> =
            self.users[id.index()].iter().map(|&user| link(self.model, self.model.rule(user))).collect();
        users.extend(self.discarded.contains(&id.index()).then(|| SKIPPED_LINK.to_owned()));
        if !users.is_empty() {
            writeln!(output, "<p class=\"users\">Used by {}</p>", users.join(", "))?;
        }
        writeln!(output, "</section>")
    }

    /// What is true of a rule and does not show in its diagram.
    fn tags(&self, id: RuleId, rule: &Rule) -> Vec<String> {
        let is_token = self.users[id.index()].iter().any(|&user| !self.model.rule(user).is_lexical())
            || rule.settings().any(|setting| matches!(setting, Setting::Lexeme));
        let mut tags = Vec::new();
        if rule.is_template() {
            let parameters = rule.definitions[0].parameters.iter().map(|&it| self.model.rule(it).name.as_str());
            tags.push(format!("takes {}", Vec::from_iter(parameters).join(", ")));
        }
        if self.starts.contains(&id) {
            tags.push("start".to_owned());
        }
        if rule.is_lexical() {
            tags.push(if is_token { "token" } else { "lexical" }.to_owned());
        }
        tags.extend(rule.settings().filter_map(|setting| match setting {
            Setting::Display(display) => Some(format!("“{display}”")),
            Setting::Priority(priority) => Some(format!("priority {priority}")),
            Setting::Keywords { reserved: true } => Some("keywords are reserved".to_owned()),
            Setting::Keywords { reserved: false } => Some("keywords are soft".to_owned()),
            Setting::Boundary(_) => Some("has a boundary".to_owned()),
            Setting::Matcher(_) => Some("this is its opening; a function matches the rest".to_owned()),
            Setting::Supplied(Supplied::External) => Some("from another lexer".to_owned()),
            Setting::Supplied(_) => Some("layout".to_owned()),
            Setting::Shortest => Some("shortest match".to_owned()),
            Setting::Guard(_) => Some("a function accepts or refuses it".to_owned()),
            Setting::Taken(_) => Some("a function hears of it".to_owned()),
            Setting::Action { .. }
            | Setting::FollowedBy(_)
            | Setting::ClosedBy(_)
            | Setting::Adjacent
            | Setting::Event { .. }
            | Setting::Lexer(_)
            | Setting::Associativity(_)
            | Setting::Name(_)
            | Setting::Lexeme => None,
        }));
        tags
    }

    fn write_directives(&self, output: &mut Formatter<'_>) -> fmt::Result {
        if !self.model.discards.is_empty() {
            writeln!(output, "<section id=\"skipped\">\n<h2>{SKIPPED_LINK}</h2>")?;
            writeln!(output, "<p>This may come before, between and after tokens.</p>")?;
            let diagram = Tracks::new(self.model, self.sources).of_expressions(&self.model.discards);
            writeln!(output, "<figure>{diagram}</figure>\n</section>")?;
        }
        for (heading, words) in [("Reserved words", &self.model.reserved_words), ("Soft words", &self.model.soft_words)]
        {
            let code = |word: &Word| format!("<code>{}</code>", escaped(&word.text));
            if !words.is_empty() {
                let words = words.iter().map(code).collect::<Vec<_>>().join(", ");
                writeln!(output, "<section>\n<h2>{heading}</h2>\n<p>{words}</p>\n</section>")?;
            }
        }
        Ok(())
    }
}

impl Display for Page<'_> {
    fn fmt(&self, output: &mut Formatter<'_>) -> fmt::Result {
        // Without its directory, so that the page is the same wherever it is made.
        let title = escaped(&Path::new(&self.sources.main().name).file_name().unwrap_or_default().to_string_lossy());
        writeln!(output, "{HEAD}\n<title>{title}</title>\n<style>")?;
        include_str!("style.css").lines().try_for_each(|line| writeln!(output, "{line}"))?;
        writeln!(output, "</style>\n</head>\n<body>")?;
        self.write_index(output)?;
        writeln!(output, "<main>\n<h1>{title}</h1>")?;
        if self.model.edition > Edition::First {
            writeln!(output, "<p>This grammar is of edition {}.</p>", self.model.edition.number())?;
        }
        if !self.others.is_empty() {
            let names = escaped(&self.others.join(", "));
            writeln!(output, "<p>The file has other grammars, each with a page of its own: <code>{names}</code>.</p>")?;
        }
        self.rules.iter().try_for_each(|&(id, rule)| self.write_rule(output, id, rule))?;
        self.write_directives(output)?;
        writeln!(output, "</main>\n</body>\n</html>")
    }
}

fn link(model: &Model, rule: &Rule) -> String {
    format!("<a href=\"#{}\">{}</a>", anchor(model, rule), escaped(&rule.name))
}
