fn main() -> std::process::ExitCode {
    packhorse::run()
}
