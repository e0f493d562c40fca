//! `luif run`.

use serde_json::{Value, json};

use crate::{Folder, Outcome};

const TOTALS: &str = "\
Totals ::= Total+ % ';'
Total ::= Count
  | '<' Total '>', assoc = group
  || Total 'over' Total, action = function (top, bottom) return top / bottom end
  || Total '+' Total, action = add
Count ~ [0-9]+
function add(left, right) return left + right end
";

fn run(grammar: &str, input: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("it.luif", grammar);
    folder.run_on("run it.luif", input)
}

fn value(grammar: &str, input: &str) -> String {
    run(grammar, input).success().trim_end().to_owned()
}

/// A run whose one action, on line 2, has this body.
fn action(body: &str) -> Outcome {
    run(&format!("S ::= 'a', action = function ()\n{body}\nend"), "a")
}

#[test]
fn actions_give_the_value() {
    assert_eq!(value(TOTALS, "<1+2>over4;6over2+1;7"), r#"[0.75,4,"7"]"#);
}

#[test]
fn with_no_action_values_pass_through_or_make_lists() {
    let grammar = "S ::= One Two None W? (W W)* [ W ]\nOne ::= '=' W\nTwo ::= W ('+' | '-')\nNone ::= '!'\nW ~ [a-z]";
    assert_eq!(value(grammar, "=ab-!cdef"), r#"["a",["b","-"],[],["c"],[["d","e"]]]"#);
}

#[test]
fn nil_keeps_its_place_in_lists_and_arguments() {
    let items = "Item ::= [0-9] | '_', action = function () end";
    assert_eq!(value(&format!("S ::= Item*\n{items}"), "_1__"), r#"[null,"1",null,null]"#);
    assert_eq!(value(&format!("S ::= Item*, action = function (list) return list.n end\n{items}"), "1__"), "3");
    let counting = format!("S ::= Item Item, action = function (...) return select('#', ...) end\n{items}");
    assert_eq!(value(&counting, "__"), "2");
}

#[test]
fn results_become_json() {
    for (lua, json) in [
        ("nil", "null"),
        ("{ true, 2^53, 1e20, -1.5, 1e-9, 0 * -1 }", "[true,9007199254740992,100000000000000000000,-1.5,1e-9,0]"),
        ("{ {}, { 1, nil, 3 }, { [100] = 1 }, { n = 2 } }", r#"[[],[1,null,3],{"100":1},{"n":2}]"#),
        ("{ 'x', b = 1, a = 2, [true] = 3, [0.5] = 4 }", r#"{"0.5":4,"1":"x","a":2,"b":1,"true":3}"#),
        (r#"{ ['"\n'] = 'é\0\\' }"#, r#"{"\"\n":"é\u0000\\"}"#),
        ("(function (shared) return { shared, { shared } } end) { 1 }", "[[1],[[1]]]"),
        ("setmetatable({ 1 }, { __index = error })", "[1]"),
    ] {
        assert_eq!(action(&format!("return {lua}")).success().trim_end(), json);
    }
}

#[test]
fn what_json_nearly_holds_gets_a_warning() {
    let outcome = action(r"return { 1, { far = 1 / 0 }, 'a\255' }");
    assert_eq!((outcome.status, outcome.output.as_str()), (0, "[1,{\"far\":null},\"a\u{fffd}\"]\n"));
    assert!(outcome.errors.contains("`result[2].far` is inf") && outcome.errors.contains("`result[3]` is not UTF-8"));
    assert_eq!(action("return 0 / 0").output, "null\n");
}

#[test]
fn what_json_cannot_hold_is_named() {
    action("return { 1, { ['a b'] = print } }").assert_says(2, r#"`result[2]["a b"]` is a function"#);
    action("local t = { {} }; t[1].up = t; return t").assert_says(2, "`result[1].up` is a table inside itself");
    action("return { [{}] = 1 }").assert_says(2, "`result` has a table as a key");
    action("return { 1, ['1'] = 2 }").assert_says(2, "two keys");
}

#[test]
fn a_sum_can_have_a_million_terms() {
    assert_eq!(value(TOTALS, &vec!["1"; 1_000_000].join("+")), "[1000000]");
}

#[test]
fn a_list_can_have_a_million_tables() {
    assert_eq!(value("S ::= Item*\nItem ::= 'a'", &"a".repeat(1_000_000)).len(), 3_000_001);
}

#[test]
fn a_result_can_be_deep_or_have_many_keys() {
    let nested = "[".repeat(100_000) + &"]".repeat(100_000);
    assert!(value("S ::= '[' S? ']'", &nested) == nested);
    let wide = action("local t = {}; for i = 1, 20000 do t['k' .. i] = { 'v' } end; return t").success();
    assert_eq!(serde_json::from_str::<Value>(&wide).unwrap().as_object().unwrap().len(), 20_000);
}

#[test]
fn arguments_have_a_limit() {
    let count = |length| {
        let grammar = format!("S ::= {}, action = function (...) return #{{...}} end\nW ~ 'w'", "W ".repeat(length));
        run(&grammar, &"w".repeat(length))
    };
    assert_eq!(count(7_900).success(), "7900\n");
    count(7_901).assert_says(1, "Lua takes at most 7900");
}

#[test]
fn the_context_tells_of_the_match() {
    let grammar = "\
local context = require 'luif.context'
assert(context == require('luif').context and context == luif.context)
function tell()
  local pos, length = context.span()
  assert(pos == context.pos() and length == context.length())
  assert(string.sub('é1+2', pos, pos + length - 1) == context.literal())
  return { context.lhs(), context.rule(), context.alternative(), context.precedence() or 'none', pos, length }
end
S ::= Mark Sum
Mark ::= 'e'
Mark ::= 'é', action = tell
Sum ::= [0-9] || Sum '+' Sum, action = tell";
    assert_eq!(value(grammar, "é1+2"), r#"[[2,3,1,"none",1,2],[3,4,2,0,3,3]]"#);
    let outside = run("S ::= 'a'\nlocal at = luif.context.pos()", "a");
    outside.assert_says(2, "`luif.context.pos` can be called only in an action or an event\n --> it.luif:2:1");
}

#[test]
fn events_and_printing_come_before_the_result() {
    let grammar = "\
io.write('start ')
S ::= Letter+, action = function (letters) print('action') return #letters end
Letter ::= [a-z], predicted = function () print('at', luif.context.pos()) end,
  completed = function () print(luif.context.literal()) end";
    assert_eq!(value(grammar, "xy"), "start at\t1\nx\nat\t2\ny\nat\t3\naction\n2");
    let failing = run("S ::= 'a' B\nB ::= 'b', completed = function () error('late') end", "ab");
    failing.assert_says(1, "late\n --> it.luif:2:24");
    failing.assert_says(1, "<stdin>:1:2");
}

#[test]
fn a_failing_action_shows_the_grammar_and_the_input() {
    let folder = Folder::new();
    let name = format!("{}/it.luif", "long".repeat(30));
    folder.write(&name, "S ::= Item+\r\nItem ::= [a-z], action = function (it)\r\n  return it == 'a' or it.x.y\r\nend");
    let outcome = folder.run_on(&format!("run {name} --message-format json"), "aab");
    let messages = outcome.errors.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let shown = Vec::from_iter(messages.map(|it| json!([it["severity"], it["file"], it["line"], it["column"]])));
    assert_eq!(shown, [json!(["error", name, 3, 3]), json!(["note", "<stdin>", 1, 3])]);
    outcome.assert_says(1, r#""message":"attempt to index field 'x'"#);
}

#[test]
fn any_error_points_into_the_grammar() {
    for (body, message) in [
        ("error({ code = 7 })", r#"an error was raised with {"code":7}"#),
        ("error(setmetatable({}, { __tostring = function () return 'mine' end }))", "error: mine"),
        ("error(setmetatable({ print }, { __tostring = error }))", "an error was raised with a table"),
        ("error()", "no message"),
        ("error('', 0)", "no message"),
        ("error('cause\\n\\tdetail')", "= note: detail"),
        ("error('plain', 0)", "error: plain"),
        ("error('blame', 2)", "error: blame"),
        ("local function again() return 1 + again() end; again()", "stack overflow"),
        ("local t = setmetatable({}, { __index = function (t, k) return (t[k]) end }); return t.x", "stack overflow"),
        ("coroutine.yield()", "yield"),
    ] {
        let outcome = action(body);
        outcome.assert_says(1, message);
        outcome.assert_says(1, "it.luif:2:1");
    }
}

#[test]
fn bad_lua_is_a_bad_grammar() {
    action("return 1 +").assert_says(2, "it.luif:3:1");
    run("print('early')\nS ::= 'a'\nif x then = end", "a").assert_says(2, "it.luif:3:1");
    run("S ::= 'a'\nerror('stop')", "a").assert_says(2, "stop\n --> it.luif:2:1");
    run("S ::= 'a', action = missing", "a").assert_says(2, "`missing` is not defined");
    run("five = 5\nS ::= 'a', action = five", "a").assert_says(2, "`five` is a number, not a function");
    run("do return end\nS ::= 'a', action = print", "a").assert_says(2, "returns before it is defined");
    run("S ::= 'a', action = || { 1 }", "a").assert_says(2, "this is Rust");
    run(TOTALS, "1+").assert_says(1, "<stdin>:1:3");
}

#[test]
fn require_finds_files_beside_the_grammar() {
    let folder = Folder::new();
    folder.write(
        "odd;?/it.luif",
        "local words = require 'parts.words'\nS ::= [a-z], action = function (it) return { words.shout(it) } end",
    );
    folder.write(
        "odd;?/parts/words.lua",
        "require 'luif.context'\nreturn { shout = function (it)\n  assert(it ~= 'x', 'no x')\n  \
         return luif.context.literal():upper()\nend }",
    );
    assert_eq!(folder.run_on("run odd;?/it.luif", "a").success(), "[\"A\"]\n");
    folder.run_on("run odd;?/it.luif", "x").assert_says(1, "words.lua:3: no x\n --> odd;?/it.luif:2:23");
    folder.write("odd;?/parts/words.lua", "return return");
    folder.run_on("run odd;?/it.luif", "a").assert_says(2, "words.lua:1:");
    run("require 'absent'\nS ::= 'a'", "a").assert_says(2, "module 'absent' not found");
}

#[test]
fn an_imported_grammar_brings_its_lua() {
    let folder = Folder::new();
    folder.write(
        "base.luif",
        "scale = 10\nDigit ~ [0-9], action = function (it) return assert(it ~= '0') and it * scale end",
    );
    folder.write("main.luif", ":import 'base.luif'\nscale = scale + 1\nS ::= Digit+");
    assert_eq!(folder.run_on("run main.luif", "12").success(), "[11,22]\n");
    folder.run_on("run main.luif", "10").assert_says(1, "base.luif:2:");
}

#[test]
fn only_run_executes_code() {
    let folder = Folder::new();
    folder.write("it.luif", "io.open('ran', 'w'):close()\nS ::= 'a', action = function () os.exit(7) end");
    for (command, status) in [("check", 0), ("parse", 0), ("doc", 0), ("sample", 0), ("gen --emit ir", 0), ("gen", 2)] {
        assert_eq!(folder.run_on(&format!("{command} it.luif"), "a").status, status, "{command}");
    }
    folder.run("run it.luif missing.txt").assert_says(2, "cannot read missing.txt");
    assert!(!folder.path("ran").exists());
    assert_eq!(folder.run_on("run it.luif", "a").status, 7);
    assert!(folder.path("ran").exists());
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
    // The result has few tables, but would never end as text.
    let grammar = "\
S ::= 'a'?, action = function ()
  local t = {}
  for i = 1, 100 do print(string.rep('x', 1000)); t = { t, t } end
  return t
end";
    folder.write("it.luif", grammar);
    let mut child = folder.command("run it.luif").spawn().unwrap();
    drop(child.stdout.take());
    let finished = child.wait_with_output().unwrap();
    assert_eq!((finished.status.code(), finished.stderr.as_slice()), (Some(0), &b""[..]));
}
