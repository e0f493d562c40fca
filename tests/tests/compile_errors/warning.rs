#![deny(deprecated)]

luif_macros::luif! {
    mod sums {
        Sum ::= 'n' | '(' Sum ')' || Sum '+' Sum
    }
}

fn main() {}
