luif_macros::luif! {
    mod sums {
        Sum -> u32 ::= Number
            | Sum '+' Number, action = |left, right| { left + rihgt }
            | '#' Word, action = |word| { word }
            | '-' Number, action = negate
        Number -> u32 ~ [0-9]+, try_action = str::parse::<u32>
        Word ~ [a-z]+
    }
}

fn main() {}
