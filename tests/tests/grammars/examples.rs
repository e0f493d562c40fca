//! The examples of the manual's pages on the notations. A `trees` block has inputs for the grammar before
//! it, each with its tree or the word `rejected`.

use luif_gen::Notation;
use luif_tests::repository_path;

use crate::shipped::read;
use crate::{on_both_engines, tree};

#[test]
fn each_example_has_its_tree() {
    for page in ["docs/notation.md", "docs/ebnf.md"] {
        let (text, mut grammars, mut count) = (read(&repository_path(page)), None, 0);
        for (language, block) in text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
            match language {
                "luif" => grammars = Some(on_both_engines(Notation::Luif, block)),
                "ebnf" => grammars = Some(on_both_engines(Notation::Ebnf, block)),
                "trees" => {
                    for (input, expected) in block.lines().map(|line| line.split_once(" => ").unwrap()) {
                        let input = input.trim();
                        for grammar in grammars.as_ref().unwrap() {
                            match expected {
                                "rejected" => assert!(grammar.parser().unwrap().parse(input).is_err(), "{input}"),
                                _ => assert_eq!(tree(grammar, input), expected, "on {input}"),
                            }
                        }
                        count += 1;
                    }
                }
                _ => {}
            }
        }
        assert!(count > 0, "{page} has no example");
    }
}
