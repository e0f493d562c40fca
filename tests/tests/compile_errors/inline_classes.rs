use luif_macros::luif;
use luif_one_span::one_span;

luif! {
    mod literals {
        Line ::= ['<' [^'\n'] '>'] Rest
        Range ::= ['a'-'z']
        Rest ~ [^"\r\n"]*
    }
}

luif!(mod comment { Sign ::= [+/*] | [*/] });
luif!(mod tab { Blank ~ [ 	] });

one_span!(luif!(mod lexical { Word ~ [a-z]+ }););
one_span!(luif!(mod structural { Word ::= [a-z]+  a ::= 'a'  z ::= 'z' }););
one_span!(luif!(mod hyphen { A ::= a-b  a-b ~ 'c'  a ~ 'a'  b ~ 'b' }););
one_span!(luif!(mod directive { A ::= key:derive  derive ~ 'a' }););

macro_rules! from_parts {
    ($first:tt $last:tt) => {
        luif!(mod range { Word ~ [$first-$last]+ });
        luif!(mod unended {
            A ::= 'a' -- or $first
            A ::= 'b'
        });
    };
}
from_parts!(a z);

luif!(mod editions = ":edition 1  A ::= 'a'", edition = 2);

fn main() {}
