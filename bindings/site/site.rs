//! Builds the page that solves in a browser, as static files: `cargo site [FOLDER]`.

use std::ffi::OsString;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use wasm_bindgen_cli_support::Bindgen;

const USAGE: &str = "usage: cargo site [FOLDER]    (the default folder is target/site)";
const TARGET: &str = "wasm32-unknown-unknown";
const PROFILE: &str = "web";
const ENGINE: &str = "engine.wasm.gz";

/// Paths from the root of the repository.
const PAGE: &str = "bindings/web/page";
const VIEWER: &str = "src/formats/page";
const EXAMPLE: &str = "fixtures/bearing-bracket.pdf";
/// What the page shares with `report.html`, besides `viewer.html`.
const VIEWER_FILES: [&str; 5] = ["style.css", "common.js", "scene.js", "render.js", "viewer.js"];

fn main() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).context("this crate is in no workspace")?;
    let builds = std::env::var_os("CARGO_TARGET_DIR").map_or_else(|| root.join("target"), PathBuf::from);
    let site = match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => builds.join("site"),
        [folder] if !folder.as_encoded_bytes().starts_with(b"-") => PathBuf::from(folder),
        _ => bail!(USAGE),
    };
    let is_empty = fs::read_dir(&site).map_or(true, |mut entries| entries.next().is_none());
    ensure!(is_empty || site.join(ENGINE).is_file(), "{} holds other files: name an empty folder", site.display());

    install_target()?;
    let files = assemble(root, &compile(root, &builds)?)?;
    fs::create_dir_all(&site).with_context(|| format!("{} cannot be made", site.display()))?;
    for (name, content) in &files {
        let path = site.join(name);
        fs::write(&path, content).with_context(|| format!("{} cannot be written", path.display()))?;
    }
    let megabytes = files.iter().map(|(_, content)| content.len()).sum::<usize>() as f64 / 1e6;
    println!("The page is in {0} ({megabytes:.1} MB). To try it: python3 -m http.server -d {0}", site.display());
    Ok(())
}

/// The program that Cargo names in a variable, or else the one on the path.
fn program(variable: &str, name: &str) -> Command {
    Command::new(std::env::var_os(variable).unwrap_or_else(|| name.into()))
}

/// Has rustup add the standard library for WebAssembly, if the compiler lacks it.
fn install_target() -> Result<()> {
    let asked = program("RUSTC", "rustc").args(["--print", "target-libdir", "--target", TARGET]).output();
    let folder = String::from_utf8(asked.context("rustc cannot be run")?.stdout)?;
    if Path::new(folder.trim_end()).is_dir() {
        return Ok(());
    }
    let added = Command::new("rustup").args(["target", "add", TARGET]).status();
    ensure!(
        added.is_ok_and(|status| status.success()),
        "this Rust has no standard library for {TARGET}, and rustup could not add it; docs/browser.md has another way"
    );
    Ok(())
}

/// Compiles the engine, and returns the path of its module.
fn compile(root: &Path, builds: &Path) -> Result<PathBuf> {
    let mut cargo = program("CARGO", "cargo");
    cargo.args(["build", "--locked", "--package", "orthosat-web", "--profile", PROFILE, "--target", TARGET]);
    cargo.arg("--manifest-path").arg(root.join("Cargo.toml")).arg("--target-dir").arg(builds);
    ensure!(cargo.status().context("cargo cannot be run")?.success(), "the engine did not compile");
    Ok(builds.join(TARGET).join(PROFILE).join("orthosat_web.wasm"))
}

/// The name and the content of each file of the page. The engine comes first, as it marks the folder as ours.
fn assemble(root: &Path, module: &Path) -> Result<Vec<(OsString, Vec<u8>)>> {
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).no_modules(true)?.omit_default_module_path(true).remove_name_section(true);
    let mut bound = bindgen.generate_output()?;
    let mut packer = GzEncoder::new(Vec::new(), Compression::best());
    packer.write_all(&bound.wasm_mut().emit_wasm())?;
    let mut files = vec![(ENGINE.into(), packer.finish()?)];

    let read = |path: PathBuf| fs::read(&path).with_context(|| format!("{} cannot be read", path.display()));
    let (page, viewer) = (root.join(PAGE), root.join(VIEWER));
    files.push(("example.pdf".into(), read(root.join(EXAMPLE))?));
    for name in VIEWER_FILES {
        files.push((name.into(), read(viewer.join(name))?));
    }
    for entry in fs::read_dir(&page)? {
        let name = entry?.file_name();
        let content = read(page.join(&name))?;
        let content = match name.to_str() {
            Some("types.d.ts") => continue,
            Some("worker.js") => [bound.js().as_bytes(), b"\n", &content].concat(),
            Some("index.html") => {
                let controls = String::from_utf8(read(viewer.join("viewer.html"))?)?;
                String::from_utf8(content)?.replace("<!-- viewer.html -->", &controls).into_bytes()
            }
            _ => content,
        };
        files.push((name, content));
    }
    Ok(files)
}
