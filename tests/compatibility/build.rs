fn main() {
    luif_gen::build("grammars/recipe.luif");
    let options = luif_gen::Options::new()
        .start("pair")
        .tokens("[A-Z]+")
        .skip(r"\s+")
        .ignore_case("is")
        .derive("Eq")
        .engine(luif_gen::Engine::Earley)
        .max_nesting(50)
        .max_repetition(100)
        .max_automaton(1 << 20);
    luif_gen::build_with("grammars/pairs.ebnf", &options);
}
