//! The `f2lab` command again, since Cargo gives tests only the programs of their own package.

fn main() -> std::process::ExitCode {
    f2lab::main(&f2lab::Catalogue::standard())
}
