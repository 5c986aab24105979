//! Runs another program under a deadline, and leaves no process behind.

use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Where the program `name` is installed.
pub(crate) fn find(name: &str) -> Option<PathBuf> {
    if cfg!(target_family = "wasm") { None } else { which::which(name).ok() }
}

/// What the program wrote, if it ended well, in time and within `most_bytes`.
///
/// Its streams are unnamed files, so neither side can block the other.
pub(crate) fn output(
    program: &Path,
    arguments: &[&str],
    input: &[u8],
    time: Duration,
    most_bytes: u64,
) -> io::Result<Vec<u8>> {
    let (mut stdin, mut stdout) = (tempfile::tempfile()?, tempfile::tempfile()?);
    stdin.write_all(input)?;
    stdin.rewind()?;
    let mut command = Command::new(program);
    command.args(arguments).stdin(stdin).stdout(stdout.try_clone()?).stderr(Stdio::null());
    #[cfg(unix)]
    let watchdog = watch(&mut command);
    let (began, mut running) = (Instant::now(), Running(command.spawn()?));
    let status = loop {
        let status = running.0.try_wait()?;
        if stdout.metadata()?.len() > most_bytes {
            return Err(io::Error::other("it wrote too much"));
        } else if let Some(status) = status {
            break status;
        } else if began.elapsed() > time {
            return Err(io::Error::new(io::ErrorKind::TimedOut, "it did not answer in time"));
        }
        std::thread::sleep(
            (began.elapsed() / 8).clamp(Duration::from_micros(500), Duration::from_millis(10)),
        );
    };
    drop(running);
    #[cfg(unix)]
    drop(watchdog);
    let mut bytes = Vec::new();
    stdout.rewind()?;
    stdout.take(most_bytes).read_to_end(&mut bytes)?;
    if status.success() {
        Ok(bytes)
    } else {
        Err(io::Error::other(format!("it ended with {status}")))
    }
}

/// Puts `command` in a process group of its own, which ends when this process does.
///
/// Ctrl-C does not reach such a group, and a library should not take over signals. So its leader is
/// a shell that waits for our end of a pipe to close, which happens however we die.
#[cfg(unix)]
pub(super) fn watch(command: &mut Command) -> Option<Running> {
    use std::os::unix::process::CommandExt;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", "read line; kill -s KILL 0"]).process_group(0);
    let leader = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    command.process_group(leader.as_ref().map_or(0, |leader| leader.id().cast_signed()));
    leader.ok().map(Running)
}

pub(super) struct Running(pub Child);

impl Drop for Running {
    /// Ends any group that it leads, since the program may be a script that has started others.
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        }
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
