// trybuild compiles this in a crate of its own, in `target/tests/trybuild/luif-tests`.
luif_macros::luif!(mod broken = file "../../../tmp/broken.ebnf");

fn main() {}
