fn main() {
    println!("cargo::rerun-if-changed=../emitted/grammars");
    std::fs::read_dir("../emitted/grammars").unwrap().for_each(|entry| luif_gen::build(entry.unwrap().path()));
}
