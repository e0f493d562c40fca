luif_macros::luif!(mod sums = "
    Sum ::= Nubmer | Sum '+' Number
    Number ~ [0-9]+
");

luif_macros::luif!(mod names = ebnf "name ::= [a-z] | #00B7");

fn main() {}
