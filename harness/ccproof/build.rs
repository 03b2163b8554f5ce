//! `include_dir!` does not tell Cargo which files it embeds, so a changed case would not rebuild.

fn main() {
    println!("cargo::rerun-if-changed=corpora");
    println!("cargo::rerun-if-changed=harness/adapters");
}
