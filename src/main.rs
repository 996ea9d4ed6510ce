fn main() -> std::process::ExitCode {
    maxplay::run_command_line()
}
