//! Shows on a terminal that work goes on, once it has lasted a second.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use matrix_code::commands::work_so_far;

static BAR: OnceLock<ProgressBar> = OnceLock::new();
/// When the terminal was last written to. The lock keeps the bar from drawing over that.
static QUIET_SINCE: Mutex<Option<Instant>> = Mutex::new(None);
/// Whether the command counts something of its own, such as files, which says more than states.
static HAS_OWN_COUNT: AtomicBool = AtomicBool::new(false);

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
            if let Some((done, unit)) = work_so_far()
                && !HAS_OWN_COUNT.load(Ordering::Relaxed)
            {
                show(done, None, unit);
            }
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

/// Turns the spinner into a count, and into a bar if the total is known.
pub fn report(done: u64, total: Option<u64>, unit: &'static str) {
    HAS_OWN_COUNT.store(true, Ordering::Relaxed);
    show(done, total, unit);
}

fn show(done: u64, total: Option<u64>, unit: &'static str) {
    let Some(bar) = BAR.get() else { return };
    if bar.message() != unit {
        bar.set_message(unit);
        bar.set_style(style(match total {
            Some(_) => "{bar:30} {pos}/{len} {msg}, {elapsed}",
            None => "{spinner} {human_pos} {msg} so far, {elapsed}; Ctrl-C stops it",
        }));
    }
    if let Some(total) = total {
        bar.set_length(total);
    }
    bar.set_position(done);
}
