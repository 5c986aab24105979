//! The workbench's engine as WebAssembly. The page writes a question where `make_room` says,
//! calls `answer`, and reads that many bytes from where `message` says.

use std::cell::RefCell;

thread_local! {
    static MESSAGE: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Where a question of `length` bytes is to be written.
#[unsafe(no_mangle)]
pub extern "C" fn make_room(length: usize) -> *mut u8 {
    MESSAGE.with_borrow_mut(|message| {
        *message = vec![0; length];
        message.as_mut_ptr()
    })
}

/// Replaces the question by its answer, and gives the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    MESSAGE.with_borrow_mut(|message| {
        *message = matrix_code::workbench::answer(&String::from_utf8_lossy(message), None).into();
        message.len()
    })
}

/// Where the answer begins.
#[unsafe(no_mangle)]
pub extern "C" fn message() -> *const u8 {
    MESSAGE.with_borrow(|message| message.as_ptr())
}
