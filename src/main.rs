//! The `gathercheck` binary.

fn main() -> std::process::ExitCode {
    gathercheck::cli::main()
}
