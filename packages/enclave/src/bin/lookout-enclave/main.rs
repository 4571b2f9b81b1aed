//! The program in the Nitro enclave image. It takes no settings, as the host would choose them.

#[cfg(target_os = "linux")]
mod nitro;

use std::process::ExitCode;

fn main() -> ExitCode {
    #[cfg(target_os = "linux")]
    let outcome = nitro::run();
    #[cfg(not(target_os = "linux"))]
    let outcome: Result<(), &str> = Err("Nitro enclaves run Linux");

    if let Err(reason) = outcome {
        eprintln!("error: {reason}. Without Nitro hardware, use `lookout enclave serve`.");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
