//! Another program that keeps running, and answers one question after another.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::process::Running;

/// The most that one reply may take.
const MOST_BYTES: usize = 1 << 20;

/// The program ends when this is dropped, or on Unix when this process ends.
pub(crate) struct Dialogue {
    questions: Sender<String>,
    lines: Receiver<String>,
    running: Running,
    #[cfg(unix)]
    _watchdog: Option<Running>,
}

impl Dialogue {
    pub fn start(program: &Path, arguments: &[&str]) -> io::Result<Self> {
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        #[cfg(unix)]
        let _watchdog = super::process::watch(&mut command);
        let mut running = Running(command.spawn()?);
        let streams = running.0.stdin.take().zip(running.0.stdout.take());
        let (mut stdin, stdout) = streams.ok_or(io::ErrorKind::BrokenPipe)?;
        // Each pipe has a thread, so that a program that stalls cannot hold us past a deadline.
        let (questions, asked) = mpsc::channel::<String>();
        std::thread::Builder::new()
            .spawn(move || asked.iter().try_for_each(|text| stdin.write_all(text.as_bytes())))?;
        let (heard, lines) = mpsc::sync_channel(16);
        std::thread::Builder::new().spawn(move || {
            let mut stdout = BufReader::new(stdout);
            loop {
                let mut line = Vec::new();
                let read = stdout.by_ref().take(MOST_BYTES as u64).read_until(b'\n', &mut line);
                if !matches!(read, Ok(1..))
                    || heard.send(String::from_utf8_lossy(&line).into_owned()).is_err()
                {
                    break;
                }
            }
        })?;
        Ok(Self {
            questions,
            lines,
            running,
            #[cfg(unix)]
            _watchdog,
        })
    }

    /// What the program writes before the line that `is_end`. After an error it must be dropped,
    /// since a late reply would pass for the answer to the next question.
    pub fn ask(
        &mut self,
        question: String,
        is_end: impl Fn(&str) -> bool,
        time: Duration,
    ) -> io::Result<String> {
        // If it has stopped listening, its output ends too, or the time does.
        _ = self.questions.send(question);
        let (began, mut reply) = (Instant::now(), String::new());
        while reply.len() < MOST_BYTES {
            match self.lines.recv_timeout(time.saturating_sub(began.elapsed())) {
                Ok(line) if is_end(&line) => return Ok(reply),
                Ok(line) => reply += &line,
                Err(RecvTimeoutError::Timeout) => return Err(io::ErrorKind::TimedOut.into()),
                Err(RecvTimeoutError::Disconnected) => {
                    _ = self.running.0.kill();
                    let status = self.running.0.wait()?;
                    return Err(io::Error::other(format!("it ended with {status}")));
                }
            }
        }
        Err(io::Error::other("it wrote too much"))
    }
}
