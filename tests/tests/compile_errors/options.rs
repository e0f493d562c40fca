use luif_macros::luif;

luif!(A ::= 'a');
luif!(mod no_grammar);
luif!(mod notation = abnf "a = b");
luif!(mod unknown = "A ::= 'a'", skips = " ");
luif!(mod engine = "A ::= 'a'", engine = "lalr");
luif!(mod value = "A ::= 'a'", max_nesting = "deep");
luif!(mod regex = "A ::= 'a'", skip = "(");
luif!(mod start { List ::= 'a' }, start = "Lsit");

fn main() {}
