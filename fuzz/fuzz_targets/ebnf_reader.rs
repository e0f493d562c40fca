#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| luif_fuzz::check_grammar(text, luif_gen::Notation::Ebnf));
