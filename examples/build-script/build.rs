fn main() {
    luif_gen::build("src/settings.luif");
}
