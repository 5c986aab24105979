//! Runs another program under a deadline, and leaves no process behind.

use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// What the program wrote, if it ended well, in time and within `most_bytes`.
///
/// Its streams are unnamed files, so neither side can block the other.
pub(crate) fn output(
    command: &mut Command,
    input: &[u8],
    time: Duration,
    most_bytes: u64,
) -> io::Result<Vec<u8>> {
    let (mut stdin, mut stdout) = (tempfile::tempfile()?, tempfile::tempfile()?);
    stdin.write_all(input)?;
    stdin.rewind()?;
    command.stdin(stdin).stdout(stdout.try_clone()?).stderr(Stdio::null());
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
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
    let mut bytes = Vec::new();
    stdout.rewind()?;
    stdout.take(most_bytes).read_to_end(&mut bytes)?;
    if status.success() {
        Ok(bytes)
    } else {
        Err(io::Error::other(format!("it ended with {status}")))
    }
}

struct Running(Child);

impl Drop for Running {
    /// Ends the whole group, since the program may be a script that has started others.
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
