use super::{Frame, Random};

const DEEPEST_NESTING: u32 = 5;

/// Comma-separated expressions over `+ - * / **`, parentheses, integers and decimals.
pub fn calculator(size: usize) -> String {
    let frame = Frame { header: "", separator: ",\n", footer: "" };
    frame.fill(size, |random| expression(random, 0))
}

fn expression(random: &mut Random, nesting: u32) -> String {
    if nesting == DEEPEST_NESTING || random.percent(15) {
        return number(random);
    }
    let left = expression(random, nesting + 1);
    let right = expression(random, nesting + 1);
    let operator = match random.integer(1..=12) {
        1..=3 => "+",
        4..=6 => "-",
        7..=9 => "*",
        10..=11 => "/",
        _ => "**",
    };
    if random.percent(30) { format!("({left} {operator} {right})") } else { format!("{left} {operator} {right}") }
}

fn number(random: &mut Random) -> String {
    if random.percent(30) { format!("{:.2}", random.real(0.0..100.0)) } else { random.integer(0..=9999).to_string() }
}
