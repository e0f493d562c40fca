//! What changes a random grammar's generated code and not its language: names, labels and actions.

use fastrand::Rng;
use luif_oracle::{Alternative, Grammar, Item, Rule};

const RULE_NAMES: &str = "type Self self Option Box error Token Visitor foo_bar FooBar fooBar Vec String Result Some \
    None Ok List Boxed Span Walk luif core std runtime machinery parse tokens input state children span value gen \
    async crate super _ __ A HTML größe 名前 two-words <2nd> T TokenKind Default Iterator u8 str bool PARSER new";
const LABELS: &str = "span self type gen fn input children value left right crate source other inner state _ Big x1";
const VARIANT_NAMES: &str = "Self Some None type Ok Error Output Span lower_case XML";

fn shuffled<'names>(names: &'names str, random: &mut Rng) -> impl Iterator<Item = &'names str> + use<'names> {
    let mut names: Vec<&str> = names.split_whitespace().collect();
    random.shuffle(&mut names);
    names.into_iter()
}

fn structural_alternatives(grammar: &mut Grammar) -> impl Iterator<Item = &mut Alternative> {
    grammar.rules.iter_mut().filter(|rule| !rule.is_lexical).flat_map(|rule| &mut rule.alternatives)
}

fn for_each_item(grammar: &mut Grammar, visit: &mut impl FnMut(&mut Item)) {
    let mut pending: Vec<&mut Item> = structural_alternatives(grammar).flat_map(|it| &mut it.items).collect();
    while let Some(item) = pending.pop() {
        visit(item);
        pending.extend(item.parts_mut());
    }
}

pub fn rename_rules(grammar: &mut Grammar, random: &mut Rng) {
    grammar.rules.iter_mut().zip(shuffled(RULE_NAMES, random)).for_each(|(rule, name)| rule.name = name.to_owned());
}

/// Gives awkward names to all the rules, and to some fields and variants.
pub fn rename(grammar: &mut Grammar, random: &mut Rng) {
    rename_rules(grammar, random);
    if grammar.is_ebnf {
        return;
    }
    let mut variants = shuffled(VARIANT_NAMES, random);
    for alternative in structural_alternatives(grammar) {
        let variant = (random.u8(..4) == 0).then(|| variants.next()).flatten();
        alternative.adverbs.extend(variant.map(|variant| format!("name = {variant}")));
        for (item, label) in alternative.items.iter_mut().zip(shuffled(LABELS, random)) {
            if random.u8(..4) == 0 {
                *item = Item::Labelled(label.to_owned(), Box::new(item.clone()));
            }
        }
    }
}

/// The literals of structural rules, and the exceptions that amount to one, which a typed tree may leave out.
pub fn literals(grammar: &Grammar) -> Vec<String> {
    let mut literals = Vec::new();
    for_each_item(&mut grammar.clone(), &mut |item| {
        if matches!(item, Item::Literal(_) | Item::LiteralInAnyCase(_) | Item::Exception(..)) {
            literals.extend(grammar.only_spelling(item));
        }
    });
    literals
}

/// Makes a named token of each literal, so that every token is in the typed tree.
pub fn name_literals(grammar: &mut Grammar) {
    let (first, mut named) = (grammar.rules.len(), Vec::new());
    for_each_item(grammar, &mut |item| {
        if matches!(item, Item::Literal(_) | Item::LiteralInAnyCase(_)) {
            let index = named.iter().position(|known| known == item).unwrap_or(named.len());
            named.extend((index == named.len()).then(|| item.clone()));
            *item = Item::Symbol(first + index);
        }
    });
    for (literal, index) in named.into_iter().zip(first..) {
        let mut rule = Rule::new(format!("R{index}"), vec![vec![literal]]);
        rule.is_lexical = true;
        grammar.rules.push(rule);
    }
}

/// Gives each alternative an action that logs its call, with all its values.
pub fn add_actions(grammar: &mut Grammar) {
    grammar.state_type = Some("actions::Log".to_owned());
    for rule in grammar.rules.iter_mut().filter(|rule| !rule.is_lexical) {
        rule.value_type = Some("actions::Receipt".to_owned());
        for alternative in &mut rule.alternatives {
            let values: String = (0..count_values(&alternative.items)).map(|index| format!("value{index},")).collect();
            let call = format!("state.add({:?}, context.span(), &({values}))", rule.name.trim_matches(['<', '>']));
            alternative.adverbs.push(format!("action = |state, context, {values}| {{ {call} }}"));
        }
    }
}

fn count_values(items: &[Item]) -> usize {
    let count = |item: &Item| match item {
        Item::Literal(_) | Item::LiteralInAnyCase(_) | Item::Group { hidden: true, .. } => 0,
        Item::Sequence(sequence) if matches!(sequence.item, Item::Group { hidden: true, .. }) => 0,
        Item::Group { alternatives, .. } if alternatives.len() == 1 => count_values(&alternatives[0]),
        _ => 1,
    };
    items.iter().map(count).sum()
}
