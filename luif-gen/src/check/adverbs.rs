//! Adverbs and labels: that each stands where it means something.

use crate::diagnostic::Diagnostic;
use crate::model::{Adverb, Definition, Form, Model, Rule, Setting};
use crate::source::Notation;

pub(super) fn check(model: &Model, diagnostics: &mut Vec<Diagnostic>) {
    for (_, rule) in model.defined() {
        for definition in &rule.definitions {
            for alternative in &definition.alternatives {
                diagnostics
                    .extend(alternative.adverbs.iter().filter_map(|adverb| misplaced(adverb, definition, false)));
            }
            if let Some(looser) =
                definition.alternatives.iter().find(|alternative| definition.lexical && alternative.level > 0)
            {
                let error =
                    Diagnostic::error("a lexical rule has no precedence").label(looser.place, "this follows `||`");
                diagnostics.push(error.with_help("write `|`; the longest match wins"));
            }
        }
        rule.walk(&mut |expression| {
            if let Form::Group { alternatives, .. } = &expression.form {
                let adverbs = alternatives.iter().flat_map(|alternative| &alternative.adverbs);
                diagnostics.extend(adverbs.filter_map(|adverb| misplaced(adverb, &rule.definitions[0], true)));
            }
        });
    }
    let has_word =
        model.rules.iter().flat_map(Rule::settings).any(|setting| matches!(setting, Setting::Keywords { .. }));
    if let Some(word) = model.soft_words.iter().chain(&model.reserved_words).next().filter(|_| !has_word) {
        let error =
            Diagnostic::error("no token has the `keywords` adverb, so this word is kept from nothing").at(word.place);
        diagnostics
            .push(error.with_help("add `keywords = soft` or `keywords = reserved` to the token for identifiers"));
    }
}

fn misplaced(adverb: &Adverb, definition: &Definition, in_group: bool) -> Option<Diagnostic> {
    let lexical = definition.lexical;
    let belongs = match adverb.setting {
        Setting::Name(_) | Setting::Associativity(_) if lexical => "a structural rule",
        // The manual's syntax allows functions in groups. Whatever would run them refuses them.
        Setting::Name(_) | Setting::Action { .. } | Setting::Event { .. } => return None,
        _ if in_group => "a whole alternative, not to a group",
        Setting::Keywords { .. } | Setting::Boundary(_) | Setting::Lexeme | Setting::Matcher(_) if !lexical => {
            "a token"
        }
        Setting::FollowedBy(_) | Setting::Shortest | Setting::ClosedBy(_) if !lexical => "a token",
        Setting::Guard(_) | Setting::Taken(_) if !lexical => "a token",
        // Published EBNF says `ws: explicit` of its tokens too.
        Setting::Adjacent if lexical && definition.notation == Notation::Luif => {
            "a structural rule; nothing is ever skipped inside a token"
        }
        Setting::Priority(_) if !lexical && definition.is_precedenced() => {
            "a token, or to a rule with neither `||` nor `assoc`"
        }
        _ => return None,
    };
    Some(Diagnostic::error(format!("`{}` belongs to {belongs}", adverb.key.text)).at(adverb.key.place))
}
