//! Names for types, variants and fields, where the grammar gives none. Users' code depends on
//! these choices, so `docs/generated-code.md` states them.

use luif::__internal::Supplier;
use proc_macro2::Ident;

use super::{Field, Owner, Schema, Type, Variant};
use crate::diagnostic::Diagnostic;
use crate::emit::names::{self, RESERVED_TYPES, Scope};
use crate::lower::{Child, Shape, Style, Symbol, Value};

impl<'grammar> Schema<'grammar> {
    /// Rules that are already spelled as types get their names first, then other rules, then groups.
    pub(super) fn type_names(&self, owners: &[Owner], scope: &mut Scope) -> Vec<Ident> {
        let wanted = |owner: Owner| {
            let name = names::camel(&self.type_word(owner));
            if RESERVED_TYPES.contains(&name.as_str()) { name + "Node" } else { name }
        };
        let turn = |owner: Owner| match owner {
            Owner::Rule(rule) => u8::from(self.grammar.model.rule(rule).name != wanted(owner)),
            Owner::Group(_) => 2,
        };
        let mut claimed: Vec<Option<Ident>> = vec![None; owners.len()];
        for current in 0..3 {
            for (&owner, name) in owners.iter().zip(&mut claimed).filter(|&(&owner, _)| turn(owner) == current) {
                *name = scope.try_claim(&wanted(owner));
            }
        }
        owners.iter().zip(claimed).map(|(&owner, name)| name.unwrap_or_else(|| scope.claim(&wanted(owner)))).collect()
    }

    fn type_word(&self, owner: Owner) -> String {
        let group = match owner {
            Owner::Rule(rule) => return self.grammar.model.rule(rule).name.clone(),
            Owner::Group(group) => &self.grammar.bnf.groups[group.index()],
        };
        let rule = &self.grammar.model.rule(group.rule).name;
        match (group.shapes.as_slice(), &group.label) {
            ([Shape { name: Some(name), .. }], _) => name.text.clone(),
            (_, Some(label)) => format!("{rule} {label}"),
            ([_], _) => format!("{rule} item"),
            _ => format!("{rule} choice"),
        }
    }

    pub(super) fn variants(&self, owner: Owner, diagnostics: &mut Vec<Diagnostic>) -> Vec<Variant<'grammar>> {
        let shapes = self.shapes(owner);
        let variant = |(shape, name): (&'grammar Shape, Ident)| {
            let fields = self.fields(shape, diagnostics);
            let covers_all = shape.children.len() == 1 && shape.children[0].label.is_none();
            let is_wrapper = shapes.len() > 1
                && covers_all
                && matches!(fields[..], [Field { of_type: Type::Token | Type::Node(_), .. }]);
            Variant { name, shape, fields, is_wrapper }
        };
        let mut clashes = Vec::new();
        let variants = shapes.iter().zip(self.variant_names(owner, &mut clashes)).map(variant).collect();
        diagnostics.append(&mut clashes);
        variants
    }

    pub(in crate::emit) fn variant_names(&self, owner: Owner, diagnostics: &mut Vec<Diagnostic>) -> Vec<Ident> {
        let shapes = self.shapes(owner);
        let mut scope = Scope::default();
        let given = |shape: &Shape| {
            let name = shape.name.as_ref()?;
            let claimed = scope.try_claim(&names::variant(&name.text));
            if claimed.is_none() {
                diagnostics
                    .push(Diagnostic::error(format!("two alternatives are named `{}`", name.text)).at(name.place));
            }
            claimed
        };
        let given: Vec<Option<Ident>> = shapes.iter().map(given).collect();
        let mut name = |(shape, given): (&Shape, Option<Ident>)| {
            let (short, long) = self.variant_words(owner, shape);
            given
                .or_else(|| scope.try_claim(&names::variant(&short)))
                .unwrap_or_else(|| scope.claim(&names::variant(&long)))
        };
        shapes.iter().zip(given).map(&mut name).collect()
    }

    /// A name for an alternative, and a longer one in case an earlier alternative has taken that.
    fn variant_words(&self, owner: Owner, shape: &Shape) -> (String, String) {
        let is_layout = |child: &Child| matches!(child.symbol, Symbol::Terminal(id) if self.grammar.bnf.terminals[id.index()].supplier == Supplier::Layout);
        // Layout ends most alternatives alike, so it names only one that has nothing else.
        let has_more = !shape.children.iter().all(is_layout);
        let literal = |child: &Child| match &child.value {
            Value::Literal(text) if !(has_more && is_layout(child)) => Some(text.clone()),
            _ => None,
        };
        let is_own = |child: &Child| matches!(child.value, Value::Rule(rule) if owner == Owner::Rule(rule));
        let literals: Vec<String> = shape.children.iter().filter_map(literal).collect();
        let values: Vec<String> = shape
            .children
            .iter()
            .filter(|child| child.is_informative() && !is_own(child))
            .map(|child| self.child_word(child))
            .collect();
        let brackets = [("(", ")", "parenthesized"), ("[", "]", "bracketed"), ("{", "}", "braced")];
        let enclosed = brackets.iter().find(|(opening, closing, _)| {
            shape.children.first().and_then(literal).as_deref() == Some(opening)
                && shape.children.last().and_then(literal).as_deref() == Some(closing)
        });
        let keyword = literals.iter().find(|text| text.contains(char::is_alphabetic));
        let is_operator = shape.children.iter().any(is_own);
        let is_block = shape.children.iter().any(is_layout);
        let short = match (enclosed, keyword, literals.first(), values.first()) {
            (Some((.., word)), ..) => (*word).to_owned(),
            (_, Some(keyword), ..) => names::spoken(keyword),
            (_, _, Some(sign), None) if matches!(shape.children.as_slice(), [_, operand] if is_own(operand)) => {
                format!("unary {}", names::spoken(sign))
            }
            (_, _, Some(sign), value) if is_operator || value.is_none() => names::spoken(sign),
            (.., Some(value)) => value.clone(),
            _ if is_operator => if is_block { "block" } else { "apply" }.to_owned(),
            _ => "empty".to_owned(),
        };
        let word = |child: &Child| literal(child).map_or_else(|| self.child_word(child), |text| names::spoken(&text));
        let mut others: Vec<String> =
            shape.children.iter().filter(|child| !is_own(child)).map(word).filter(|word| *word != short).collect();
        // What sets `if else` apart from `if` comes last.
        let last_keyword =
            literals.iter().rfind(|text| text.contains(char::is_alphabetic)).filter(|&last| Some(last) != keyword);
        let extra = last_keyword
            .map(|keyword| names::spoken(keyword))
            .or_else(|| values.last().filter(|last| **last != short).cloned());
        let long = format!("{short} {}", extra.or_else(|| others.pop()).unwrap_or_default());
        (short, long)
    }

    fn fields(&self, shape: &Shape, diagnostics: &mut Vec<Diagnostic>) -> Vec<Field> {
        let children: Vec<(usize, &Child)> =
            shape.children.iter().enumerate().filter(|(_, child)| child.is_informative()).collect();
        let mut scope = Scope::default();
        let mut given = |label: &String| {
            let claimed = scope.try_claim(&names::field(label));
            if claimed.is_none() {
                diagnostics.push(
                    Diagnostic::error(format!("two fields of this alternative are labelled `{label}`")).at(shape.place),
                );
            }
            claimed
        };
        let given: Vec<Option<Ident>> = children.iter().map(|(_, child)| given(child.label.as_ref()?)).collect();
        let words: Vec<String> = children.iter().map(|(_, child)| names::field(&self.child_word(child))).collect();
        let mut fields = Vec::new();
        for (place, (&(child, Child { value, .. }), given)) in children.iter().zip(given).enumerate() {
            let twins: Vec<usize> = (0..words.len())
                .filter(|&other| children[other].1.label.is_none() && words[other] == words[place])
                .collect();
            let word = match twins.iter().position(|&twin| twin == place) {
                Some(side) if twins.len() == 2 && children.len() <= 3 => ["left", "right"][side].to_owned(),
                Some(number) if twins.len() > 1 => format!("{}_{}", words[place].trim_end_matches('_'), number + 1),
                _ => words[place].clone(),
            };
            fields.push(Field {
                name: given.unwrap_or_else(|| scope.claim(&word)),
                child,
                of_type: self.type_of(value, Style::Tree),
            });
        }
        fields
    }

    pub(in crate::emit) fn child_word(&self, child: &Child) -> String {
        child.label.clone().filter(|label| label != Child::UNNAMED).unwrap_or_else(|| self.value_word(&child.value))
    }

    fn value_word(&self, value: &Value) -> String {
        match value {
            Value::Nothing | Value::Text(None) => "text".to_owned(),
            Value::Literal(text) => names::spoken(text),
            Value::Text(Some(rule)) | Value::Rule(rule) => self.grammar.model.rule(*rule).name.clone(),
            Value::Group(group) => match (self.only_value(*group), self.shapes(Owner::Group(*group))) {
                (Some(only), _) => self.child_word(only),
                (_, [only]) => only.name.as_ref().map_or("item", |name| &name.text).to_owned(),
                _ => "choice".to_owned(),
            },
            Value::Optional(item) => self.value_word(item),
            Value::List { item, .. } => names::plural(&names::snake(&self.value_word(item))),
        }
    }
}
