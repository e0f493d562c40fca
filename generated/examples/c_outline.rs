//! Lists what a preprocessed C file declares and calls, a line each: `cargo run --example c_outline FILE`.

use luif::{Span, Walk};
use luif_generated::CDeclarations;
use luif_generated::c::{self, Declaration, Declarator, Expression, Modifier, Specifiers, SpecifiersRest};

struct Outline {
    line_starts: Vec<usize>,
}

impl Outline {
    fn print(&self, role: &str, name: &str, span: Span) {
        println!("{} {role} {name}", self.line_starts.partition_point(|&start| start <= span.start()));
    }
}

fn has_typedef(specifiers: &Specifiers<'_>) -> bool {
    let is_typedef = |modifier: &Modifier<'_>| matches!(modifier, Modifier::Typedef(_));
    match specifiers {
        Specifiers::Sole { before, after, .. } => before.iter().chain(after).any(is_typedef),
        Specifiers::Number { before, rest, .. } => {
            before.iter().any(is_typedef)
                || rest.iter().any(|it| matches!(it, SpecifiersRest::Modifier(it) if is_typedef(it)))
        }
    }
}

fn name_of<'input>(mut declarator: &Declarator<'input>) -> luif::Token<'input> {
    loop {
        declarator = match declarator {
            Declarator::Name(name) => return *name,
            Declarator::Pointer { declarator, .. } | Declarator::Parenthesized { declarator, .. } => declarator,
            Declarator::Array { element, .. } => element,
            Declarator::Function { result, .. } | Declarator::OldFunction { result, .. } => result,
        };
    }
}

impl<'tree, 'input: 'tree> c::Visitor<'tree, 'input> for Outline {
    fn enter_declaration(&mut self, declaration: &'tree Declaration<'input>) -> Walk {
        if let Declaration::Names { specifiers, declarators, .. } = declaration {
            for name in declarators.iter().filter(|_| has_typedef(specifiers)).map(|it| name_of(&it.declarator)) {
                self.print("typedef", &name, name.span());
            }
        }
        Walk::Children
    }

    fn enter_declarator(&mut self, declarator: &'tree Declarator<'input>) -> Walk {
        if let Declarator::Name(name) = declarator {
            self.print("declare", name, name.span());
        }
        Walk::Children
    }

    fn enter_expression(&mut self, expression: &'tree Expression<'input>) -> Walk {
        if let Expression::Call { function, .. } = expression {
            let mut function: &Expression<'_> = function;
            while let Expression::Parenthesized { expression, .. } = function {
                function = expression;
            }
            match function {
                Expression::Identifier(name) => self.print("call", name, name.span()),
                _ => println!("call through a pointer"),
            }
        }
        Walk::Children
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("give a file")?;
    let text = luif::decode(std::fs::read(&path)?)?;
    let tree =
        c::parse(&text, CDeclarations::default()).inspect_err(|error| eprintln!("{}", error.render(&path, &text)))?;
    let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(end, _)| end + 1)).collect();
    tree.walk(&mut Outline { line_starts });
    Ok(())
}
