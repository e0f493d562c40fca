use super::{Frame, Random};

const DEEPEST_BLOCK: usize = 3;
const DEEPEST_EXPRESSION: u32 = 3;

/// A Lua 5.1 module of commented functions.
pub fn lua(size: usize) -> String {
    let frame = Frame { header: "local module = {}\n\n", separator: "\n\n", footer: "\n\nreturn module\n" };
    frame.fill(size, function)
}

fn function(random: &mut Random) -> String {
    let lines = random.several(1..=4, sentence);
    let comment = match random.percent(15) {
        true => format!("--[[\n{}\n]]", lines.join("\n")),
        false => format!("-- {}", lines.join("\n-- ")),
    };
    let (sign, function) = (random.pick(&[".", ":"]), name(random));
    let parameters = random.several(0..=3, name).join(", ");
    let (body, result) = (block(random, 1), expression(random, 1));
    format!("{comment}\nfunction module{sign}{function}({parameters})\n{body}  return {result}\nend")
}

fn block(random: &mut Random, depth: usize) -> String {
    let indentation = "  ".repeat(depth);
    random.several(1..=4, |random| format!("{indentation}{}\n", statement(random, depth))).concat()
}

fn statement(random: &mut Random, depth: usize) -> String {
    let body = |random: &mut Random| format!("\n{}{}", block(random, depth + 1), "  ".repeat(depth));
    match random.integer(1..=if depth < DEEPEST_BLOCK { 100 } else { 72 }) {
        1..=24 => format!("local {} = {}", random.several(1..=2, name).join(", "), expression(random, 0)),
        25..=44 => format!("{} = {}", variable(random), expression(random, 0)),
        45..=64 => call(random, 0),
        65..=72 => format!("-- {}", sentence(random)),
        73..=84 => format!("if {} then{}end", expression(random, 1), body(random)),
        85..=90 => {
            let (first, second) = (expression(random, 1), expression(random, 1));
            format!("if {first} then{}elseif {second} then{}else{}end", body(random), body(random), body(random))
        }
        91..=93 => format!("for key, value in pairs({}) do{}end", variable(random), body(random)),
        94..=95 => format!("for index = 1, #{} do{}end", variable(random), body(random)),
        96 => format!("while {} do{}end", expression(random, 1), body(random)),
        97 => format!("repeat{}until {}", body(random), expression(random, 1)),
        _ => format!("{} = function({}, ...){}end", variable(random), name(random), body(random)),
    }
}

fn expression(random: &mut Random, depth: u32) -> String {
    let inner = |random: &mut Random| expression(random, depth + 1);
    match random.integer(1..=if depth < DEEPEST_EXPRESSION { 100 } else { 60 }) {
        1..=32 => variable(random),
        33..=45 => format!("\"{}\"", random.prose(1..=4, 8, &["%s", r"\n", r#"\""#, r"\027"])),
        46 => format!("[[{}]]", sentence(random)),
        47..=53 => random.integer(0..=999).to_string(),
        54 => format!("{:.2}", random.real(0.0..100.0)),
        55 => format!("{:#x}", random.bits(16)),
        56..=60 => random.pick(&["nil", "true", "false"]).to_owned(),
        61..=76 => call(random, depth),
        77..=90 => {
            let operator = random.pick(&["==", "~=", "<", ">=", "and", "or", "..", "+", "-", "*", "/", "%", "^"]);
            format!("{} {operator} {}", inner(random), inner(random))
        }
        91..=93 => format!("{}{}", random.pick(&["not ", "#", "-"]), variable(random)),
        94..=95 => format!("({})", inner(random)),
        96..=97 => format!("{{ {} }}", random.several(0..=4, inner).join(", ")),
        _ => {
            let fields = random.several(1..=4, |random| format!("{} = {}", name(random), inner(random)));
            format!("{{ {} }}", fields.join(", "))
        }
    }
}

fn call(random: &mut Random, depth: u32) -> String {
    let callee = variable(random);
    let method = if random.percent(25) { format!(":{}", name(random)) } else { String::new() };
    format!("{callee}{method}({})", random.several(0..=3, |random| expression(random, depth + 1)).join(", "))
}

fn variable(random: &mut Random) -> String {
    match random.integer(1..=100) {
        1..=60 => name(random),
        61..=90 => random.several(2..=3, name).join("."),
        _ => format!("{}[{}]", name(random), name(random)),
    }
}

/// Random letters could spell a keyword, so names are made of words that are none.
fn name(random: &mut Random) -> String {
    let words = ["i", "id", "key", "self", "node", "format", "index", "result", "error", "list", "options", "type"];
    let count = if random.percent(25) { 2 } else { 1 };
    random.several(count..=count, |random| random.pick(&words).to_owned()).join("_")
}

fn sentence(random: &mut Random) -> String {
    random.several(3..=10, Random::word).join(" ")
}
