//! The `f2lab` command.

fn main() -> std::process::ExitCode {
    f2lab::main(&f2lab::Catalogue::standard())
}
