//! Times ParseLang programs of 50 and of 500 declarations, in several shapes.

use std::error::Error;
use std::process::ExitCode;
use std::time::Instant;

const SIZES: [usize; 2] = [50, 500];
const RUNS: usize = 9;
const MOST_RATIO: f64 = 30.0;

/// A way to write a program. Its final expression adds up one use of each declaration.
struct Shape {
    name: &'static str,
    declaration: fn(usize) -> String,
    /// A use of a declaration, whose value is the declaration's number.
    call: fn(usize) -> String,
}

const SHAPES: [Shape; 6] = [
    Shape {
        name: "Constants",
        declaration: |number| format!("Rule{number} < SimpleExpression = 'constant{number}' {{ {number} }}"),
        call: |number| format!("constant{number}"),
    },
    Shape {
        name: "Constants that each use the one before",
        declaration: |number| {
            let body = number.checked_sub(1).map_or("0".to_owned(), |before| format!("c{before}x + 1"));
            format!("Rule{number} < SimpleExpression = 'c{number}x' {{ {body} }}")
        },
        call: |number| format!("c{number}x"),
    },
    Shape {
        name: "Functions that each call an earlier one",
        declaration: |number| {
            let (half, rest) = (number / 2, number - number / 2);
            let body = if number == 0 { "x".to_owned() } else { format!("f{half}(x) + {rest}") };
            format!("Rule{number} < SimpleExpression = 'f{number}(' Expression x ')' {{ {body} }}")
        },
        call: |number| format!("f{number}(0)"),
    },
    Shape {
        name: "Functions that differ only at the end",
        declaration: |number| {
            let pattern = format!("'call' WhiteSpace* '(' Expression x ',' WhiteSpace* 'name{number})'");
            format!("Rule{number} > SimpleExpression = {pattern} {{ x + {number} }}")
        },
        call: |number| format!("call (0, name{number})"),
    },
    Shape {
        name: "Left-recursive operators",
        declaration: |number| {
            format!(
                "Rule{number} < SimpleExpression = SimpleExpression a ' op{number} ' Number b {{ a * b * {number} }}"
            )
        },
        call: |number| format!("1 op{number} 1"),
    },
    Shape {
        name: "Alternatives of one nonterminal",
        declaration: |number| format!("Word < SimpleExpression = 'word{number}' ('!')* marks {{ {number} }}"),
        call: |number| format!("word{number}!"),
    },
];

fn main() -> ExitCode {
    compare().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn compare() -> Result<(), Box<dyn Error>> {
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build; run with --release for figures that count");
    }
    println!("| Declarations | {} | {} | Ratio |\n|---|---:|---:|---:|", SIZES[0], SIZES[1]);
    let mut worst: f64 = 0.0;
    for shape in &SHAPES {
        // The sizes take turns, so that a busy spell slows both.
        let mut best = [f64::INFINITY; 2];
        for _ in 0..RUNS {
            for (best, size) in best.iter_mut().zip(SIZES) {
                *best = best.min(milliseconds(shape, size)?);
            }
        }
        let [small, large] = best;
        println!("| {} | {small:.1} ms | {large:.1} ms | {:.1} |", shape.name, large / small);
        worst = worst.max(large / small);
    }
    if worst > MOST_RATIO {
        return Err(format!("a ratio is above {MOST_RATIO}").into());
    }
    Ok(())
}

fn milliseconds(shape: &Shape, size: usize) -> Result<f64, Box<dyn Error>> {
    let declarations: Vec<String> = (0..size).map(shape.declaration).collect();
    let calls: Vec<String> = (0..size).map(shape.call).collect();
    let program = format!("{}\n{}\n", declarations.join("\n"), calls.join(" + "));

    let start = Instant::now();
    let printed = parselang::run(&program)?;
    let elapsed = start.elapsed();
    if printed != (0..size).sum::<usize>().to_string() {
        return Err(format!("{}: the program gives {printed}", shape.name).into());
    }
    Ok(elapsed.as_secs_f64() * 1e3)
}
