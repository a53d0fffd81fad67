//! Puts the icon and the manifest into a Windows program.

fn main() {
    println!("cargo::rerun-if-changed=assets/windows");
    println!("cargo::rerun-if-changed=assets/icons/packhorse.ico");
    // The program works without them, so a toolchain with no resource compiler must not fail.
    let folder = embed_resource::ParamsIncludeDirs(["assets/windows"]);
    if let Err(why) = embed_resource::compile("assets/windows/packhorse.rc", folder).manifest_optional() {
        println!("cargo::warning=no icon or manifest: {why}");
    }
}
