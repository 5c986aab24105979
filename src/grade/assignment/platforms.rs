//! How learning platforms put a student's name into the name of a file or a folder.

use itertools::Itertools;

use super::uploads::Upload;

/// What a platform's name for a file says.
#[derive(Default)]
pub(super) struct PlatformName<'a> {
    pub student: String,
    pub id: Option<&'a str>,
    pub late: bool,
    pub attempt: &'a str,
    /// The student's own name for the file; empty for a folder, and for a receipt.
    pub rest: &'a str,
    pub is_receipt: bool,
}

/// Receipts are a few lines long.
const RECEIPT_BYTES: u64 = 1 << 20;

/// Reads the names of one download.
pub(super) struct Platforms {
    /// What Blackboard puts before each user name. Both may have underscores in them.
    title: String,
    /// Canvas gives each file a number of its own, unlike `lab_1_2_ann.zip` and `lab_1_2_bo.zip`.
    has_canvas_zips: bool,
}

impl Platforms {
    pub fn of(uploads: &[Upload]) -> Self {
        let names = || uploads.iter().filter_map(|file| Some((file, blackboard(&file.path[0])?)));
        let by_receipt = names().filter(|(_, name)| name.is_receipt).find_map(|(file, name)| {
            let text = String::from_utf8(file.read(RECEIPT_BYTES).ok()?).ok()?;
            let user = text.lines().next()?.trim_end().strip_suffix(')')?.rsplit_once('(')?.1;
            let title = name.student.strip_suffix(user)?;
            title.ends_with('_').then(|| title.to_owned())
        });
        let shared = || {
            let mut common = names().map(|(_, name)| name.student).reduce(|a, b| {
                a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|pair| pair.0).collect()
            })?;
            common.truncate(common.rfind('_')? + 1);
            Some(common)
        };
        let zips = uploads.iter().filter(|file| file.path.len() == 1 && file.is_zip());
        let mut starts = zips.filter_map(|zip| zip.name().strip_suffix(canvas(zip.name())?.rest));
        let title = by_receipt.or_else(shared).unwrap_or_default();
        Self { title, has_canvas_zips: starts.all_unique() }
    }

    /// What the first name of the upload's path says.
    pub fn read<'a>(&self, upload: &'a Upload) -> Option<PlatformName<'a>> {
        let name = &upload.path[0];
        let without_title = |found: PlatformName<'a>| PlatformName {
            student: found.student.strip_prefix(&self.title).unwrap_or(&found.student).into(),
            ..found
        };
        let may_be_canvas = upload.path.len() == 1 && (self.has_canvas_zips || !upload.is_zip());
        moodle(name)
            .or_else(|| blackboard(name).map(without_title))
            .or_else(|| canvas(name).filter(|_| may_be_canvas))
    }
}

/// Whether a Blackboard receipt has words of the student's own.
pub(super) fn has_message(receipt: &Upload) -> bool {
    let bytes = receipt.read(RECEIPT_BYTES).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    ["Submission Field:", "Comments:"].iter().any(|heading| {
        let after = text.split_once(heading).map_or("", |(_, after)| after.trim_start());
        let blanks = ["There is no student", "There are no student", "Comments:", "Files:"];
        !after.is_empty() && !blanks.iter().any(|blank| after.starts_with(blank))
    })
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `Ann Lee_123_assignsubmission_file`, then nothing or `_` for a folder, or `_q1.jff`.
fn moodle(name: &str) -> Option<PlatformName<'_>> {
    let (who, plugin) = name.split_once("_assignsubmission_")?;
    let numbered = who.rsplit_once('_').filter(|(_, id)| is_number(id));
    Some(PlatformName {
        student: numbered.map_or(who, |(student, _)| student).into(),
        id: numbered.map(|(_, id)| id),
        rest: plugin.split_once('_').map_or("", |(_, rest)| rest),
        ..PlatformName::default()
    })
}

/// `Week 3_alee_attempt_2026-01-31-23-59-00`, then `_q1.jff`, or `.txt` for the receipt. The word
/// before the time is in the language of the course. The title is still part of `student`.
fn blackboard(name: &str) -> Option<PlatformName<'_>> {
    const TIME: &str = "0000-00-00-00-00-00";
    name.match_indices('_').find_map(|(at, _)| {
        let (attempt, after) = name[at + 1..].split_at_checked(TIME.len())?;
        let fits = |(c, form): (char, char)| c == form || form == '0' && c.is_ascii_digit();
        attempt.chars().zip(TIME.chars()).all(fits).then_some(())?;
        let student = name[..at].rsplit_once('_').filter(|(head, _)| head.contains('_'))?.0.into();
        let is_receipt = after == ".txt";
        let rest = if is_receipt || after.is_empty() { "" } else { after.strip_prefix('_')? };
        Some(PlatformName { student, attempt, rest, is_receipt, ..PlatformName::default() })
    })
}

/// `leeann_LATE_123_4567_q1.jff`, with the numbers of the user and of the file; or
/// `leeann_123_text.html`. Under anonymous grading, `LATE_anon_x7Kq2_4567_q1.jff`.
fn canvas(name: &str) -> Option<PlatformName<'_>> {
    let parts: Vec<&str> = name.split('_').collect();
    let from = |part: usize| &name[parts[..part].iter().map(|part| part.len() + 1).sum()..];
    if let ["anon", id, file, _, ..] | ["LATE", "anon", id, file, _, ..] = parts[..]
        && is_number(file)
    {
        let late = parts[0] == "LATE";
        let (student, rest) = (format!("anon_{id}"), from(3 + usize::from(late)));
        return Some(PlatformName { student, late, rest, ..PlatformName::default() });
    }
    // The student's name may end in a number, and the file's may begin with one.
    let digits = |at: usize| parts[at].len().min(parts[at + 1].len());
    let is_pair = |&at: &usize| is_number(parts[at]) && is_number(parts[at + 1]);
    let first = (1..parts.len().saturating_sub(2)).find(is_pair);
    let pair = first.and_then(|first| {
        (first..parts.len() - 2).take_while(is_pair).min_by_key(|&at| usize::MAX - digits(at))
    });
    let (user, rest) = match (pair, &parts[..]) {
        (Some(at), _) => (at, from(at + 2)),
        (None, [_, .., id, page @ ("text.html" | "link.html")]) if is_number(id) => {
            (parts.len() - 2, *page)
        }
        _ => return None,
    };
    let late = user > 1 && parts[user - 1].eq_ignore_ascii_case("late");
    let student = parts[..user - usize::from(late)].join("_");
    Some(PlatformName { student, id: Some(parts[user]), late, rest, ..PlatformName::default() })
}
