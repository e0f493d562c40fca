fn main() {
    luif_gen::build("../../../specs/json.luif");
}
