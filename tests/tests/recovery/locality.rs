//! The chart stays near the errors. The limits on its memory and work show that without a clock.

use luif::Options;
use luif_generated::json;

use crate::{FUNCTIONS, SOUND_FUNCTION, load};

/// Far less than a chart of any of these inputs would take.
const SMALL_CHART: Options = Options::new().max_memory(2 << 20);

#[test]
fn one_error_needs_no_chart_of_the_whole_input() {
    let half = "{\"a\": [1, 2]},\n".repeat(20_000);
    let input = format!("[{half}1 2, {half}3]");
    let recovered = json::parse_recovering(&input, &SMALL_CHART);
    assert_eq!(Vec::from_iter(recovered.errors.iter().map(luif::Error::line)), [20_001]);
    assert!(matches!(recovered.tree, Some(json::Value::Array(array)) if array.values.len() == 40_003));
    assert_eq!(json::parse_lossless(&input, &SMALL_CHART).tree.unwrap().to_text(), input);
}

#[test]
fn neither_do_many_errors_however_close_together() {
    for (sound, errors) in [(4, 4000), (400, 50)] {
        let input = format!("[{}0]", format!("1 2,\n{}", "3, ".repeat(sound)).repeat(errors));
        let recovered = json::parse_recovering(&input, &SMALL_CHART.max_work(0));
        assert_eq!(recovered.errors.len(), errors);
        let length = (sound + 2) * errors + 1;
        assert!(matches!(recovered.tree, Some(json::Value::Array(array)) if array.values.len() == length));
    }
}

#[test]
fn a_deep_stack_is_not_gone_through_at_each_error() {
    let grammar = load(&FUNCTIONS.replace("Function*", "Function Program | Function"));
    let input = format!("{}fn f() {{ a b; }}\n", SOUND_FUNCTION.repeat(10)).repeat(150);
    let recovered = grammar.parser().unwrap().with_options(Options::new().max_work(0)).parse_recovering(&input);
    assert_eq!((recovered.errors.len(), recovered.tree.is_some()), (150, true));
}

luif_macros::luif! {
    mod tally {
        :state -> Vec<u32>
        Numbers -> () ::= Number+ % ','
        Number -> () ::= Digits, action = |state, digits| { state.push(digits.parse().unwrap()) }
        Digits ~ [0-9]+
        :discard ~ ' '
    }
}

#[test]
fn actions_run_once_though_the_text_is_read_again() {
    let (mut input, mut seen) = (String::from("0"), Vec::new());
    for number in 1..60_000 {
        input += &format!("{} {number}", if number % 25_000 == 0 || number == 700 { "" } else { "," });
    }
    assert_eq!(tally::parse_recovering(&input, &mut seen, &Options::new()).errors.len(), 3);
    assert!(seen.into_iter().eq(0..60_000));
}
