fn main() -> std::process::ExitCode {
    polder::cli::run()
}
