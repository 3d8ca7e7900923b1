//! The `odeproof` command.

fn main() -> std::process::ExitCode {
    odeproof::cli::main()
}
