//! The catalogue is built into the binary, so a new file in it must start a rebuild.

fn main() {
    println!("cargo::rerun-if-changed=catalog");
}
