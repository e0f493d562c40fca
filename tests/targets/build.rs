use luif_gen::{Engine, Options};

fn main() {
    luif_gen::build("grammars/type.luif");
    luif_gen::build_as("../../specs/json.luif", "json_by_chart", &Options::new().engine(Engine::Earley));
}
