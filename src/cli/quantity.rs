//! Sizes and times as options spell them.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

/// A positive number of bytes: `4096`, `32K`, `8MiB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Size(pub usize);

const UNITS: [(&str, usize); 3] = [("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10)];

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.trim_end_matches(char::is_alphabetic);
        let unit = &text[number.len()..];
        let spells = |name: &str| [name, &name[..1]].iter().any(|s| s.eq_ignore_ascii_case(unit));
        let factor = match UNITS.iter().find(|(name, _)| spells(name)) {
            Some(&(_, factor)) => Some(factor),
            None => unit.is_empty().then_some(1),
        };
        let bytes = || number.trim().parse::<usize>().ok()?.checked_mul(factor?);
        let size = bytes().filter(|&bytes| bytes > 0).map(Self);
        size.ok_or("expected a positive size, such as 4096, 32KiB, 8MiB or 1GiB")
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match UNITS.iter().find(|(_, factor)| self.0.is_multiple_of(*factor)) {
            Some((name, factor)) => write!(out, "{}{name}", self.0 / factor),
            None => write!(out, "{}", self.0),
        }
    }
}

/// A positive time in seconds: `10`, `0.5`, `30s`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Seconds(pub Duration);

impl FromStr for Seconds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
        let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let time = time.filter(|time| !time.is_zero()).map(Self);
        time.ok_or("expected a positive number of seconds, such as 10 or 0.5")
    }
}

impl fmt::Display for Seconds {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.0.as_secs_f64())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_units() {
        for (text, bytes) in [("7", 7), ("32k", 32 << 10), ("8 MiB", 8 << 20), ("1G", 1 << 30)] {
            assert_eq!(text.parse(), Ok(Size(bytes)));
            assert_eq!(Size(bytes).to_string().parse(), Ok(Size(bytes)));
        }
        for text in ["", "0", "-1", "1.5M", "8MB", "M", "99999999999999G"] {
            assert!(text.parse::<Size>().is_err(), "{text}");
        }
    }

    #[test]
    fn times_are_positive_seconds() {
        assert_eq!("0.5".parse(), Ok(Seconds(Duration::from_millis(500))));
        assert_eq!("30s".parse(), Ok(Seconds(Duration::from_secs(30))));
        for text in ["", "0", "-1", "inf", "NaN", "5ms"] {
            assert!(text.parse::<Seconds>().is_err(), "{text}");
        }
    }
}
