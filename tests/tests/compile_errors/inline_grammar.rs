luif_macros::luif! {
    mod undefined {
        Sum ::= Nubmer | Sum '+' Number
        Number ~ [0-9]*
    }
}

luif_macros::luif! {
    mod syntax {
        A ::= 'a' ** 3..2
        B ::= 'b', asoc = left
        C ~ [z-a]
        D ::= 'd'+ %
    }
}

luif_macros::luif! {
    mod arity {
        Sum -> u32 ::= Number | Sum '+' Number, action = |left, plus, right| { left + right }
        Number -> u32 ~ [0-9]+, try_action = str::parse::<u32>
    }
}

fn main() {}
