//! The value of the `Date` field, formatted once a second.

use std::io::Write;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use httpdate::HttpDate;

/// The start of the year 10000, from which `httpdate` panics.
const END_OF_DATES: u64 = 253_402_300_800;

/// A time as HTTP writes it.
#[derive(Debug)]
pub(crate) struct Date {
    second: u64,
    text: [u8; 29],
}

impl Default for Date {
    fn default() -> Self {
        Self { second: 0, text: *b"Thu, 01 Jan 1970 00:00:00 GMT" }
    }
}

impl Date {
    pub(crate) fn set(&mut self, now: SystemTime) {
        let since_epoch = now.duration_since(UNIX_EPOCH).unwrap_or_default();
        let second = since_epoch.as_secs().min(END_OF_DATES - 1);
        if second != self.second {
            self.second = second;
            let date = HttpDate::from(UNIX_EPOCH + Duration::from_secs(second));
            write!(&mut self.text[..], "{date}").expect("an HTTP date has a fixed length");
        }
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.text
    }
}
