//! Each question gets a process of its own, so that Stop can end it and a crash harms nothing else.

use std::io::{Read, Write};
use std::path::Path;
use std::process::Stdio;

use hyper::StatusCode;
use tokio::io::AsyncWriteExt;
use tokio::process::Command;

/// The process ends if the page hangs up, because this future is then dropped.
pub async fn ask(question: &[u8], file: Option<&Path>) -> Result<String, (StatusCode, String)> {
    let answered = async {
        let mut child = Command::new(std::env::current_exe()?)
            .args(["workbench", "--answer", "--"])
            .args(file)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .kill_on_drop(true)
            .spawn()?;
        if let Some(mut input) = child.stdin.take() {
            input.write_all(question).await?;
        }
        let output = child.wait_with_output().await?;
        match output.status.success() {
            true => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
            false => Err(std::io::Error::other(format!("it ended with {}", output.status))),
        }
    };
    answered
        .await
        .map_err(|cause| (StatusCode::INTERNAL_SERVER_ERROR, format!("the engine failed: {cause}")))
}

/// What that process does.
pub fn answer(file: Option<&Path>) -> std::io::Result<()> {
    let mut question = String::new();
    std::io::stdin().read_to_string(&mut question)?;
    std::io::stdout().write_all(matrix_code::workbench::answer(&question, file).as_bytes())?;
    std::io::stdout().flush()
}
