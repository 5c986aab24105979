//! Shows on a terminal that work goes on, once it has lasted a second.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

static BAR: OnceLock<ProgressBar> = OnceLock::new();
/// When the terminal was last written to. The lock keeps the bar from drawing over that.
static QUIET_SINCE: Mutex<Option<Instant>> = Mutex::new(None);

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is well formed")
}

pub fn start() {
    if !std::io::stderr().is_terminal() {
        return;
    }
    let bar = BAR.get_or_init(|| {
        ProgressBar::hidden()
            .with_style(style("{spinner} working, {elapsed} so far; Ctrl-C stops it"))
    });
    hide();
    _ = std::thread::Builder::new().spawn(move || {
        loop {
            std::thread::sleep(Duration::from_millis(100));
            if let Ok(quiet) = QUIET_SINCE.lock()
                && quiet.is_some_and(|since| since.elapsed().as_secs() >= 1)
            {
                if bar.is_hidden() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                bar.tick();
            }
        }
    });
}

/// Clears the terminal's last line for something else, and waits another second.
pub fn hide() {
    if let Some(bar) = BAR.get()
        && let Ok(mut quiet) = QUIET_SINCE.lock()
    {
        *quiet = Some(Instant::now());
        if !bar.is_hidden() {
            bar.set_draw_target(ProgressDrawTarget::hidden());
            _ = std::io::stderr().write_all(b"\r\x1b[2K");
        }
    }
}

pub fn count_to(files: usize) {
    if let Some(bar) = BAR.get() {
        bar.set_length(files as u64);
        bar.set_style(style("{bar:30} {pos}/{len} files, {elapsed}"));
    }
}

pub fn advance() {
    if let Some(bar) = BAR.get() {
        bar.inc(1);
    }
}
