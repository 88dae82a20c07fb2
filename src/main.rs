//! The `rxtrace` command.

fn main() -> std::process::ExitCode {
    rxtrace::run_command()
}
