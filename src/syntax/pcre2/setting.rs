//! Reading the settings at a pattern's start, such as `(*CRLF)`.

use crate::syntax::ast::{Setting, SettingKind};
use crate::syntax::cursor::{Cursor, Parsed};
use crate::syntax::{Flags, Settings};
use crate::unicode::Newline;

/// PCRE2 reads no greater limit.
const MAX_LIMIT: u32 = u32::MAX / 10 * 10 - 1;

pub(super) fn kind_of(name: &str) -> Option<SettingKind> {
    Some(match name {
        "UTF" | "UTF8" => SettingKind::Utf,
        "UCP" => SettingKind::UnicodeProperties,
        "NOTEMPTY" => SettingKind::NotEmpty,
        "NOTEMPTY_ATSTART" => SettingKind::NotEmptyAtStart,
        "CASELESS_RESTRICT" => SettingKind::CaselessRestrict,
        "TURKISH_CASING" => SettingKind::TurkishCasing,
        "NO_AUTO_POSSESS" | "NO_DOTSTAR_ANCHOR" | "NO_JIT" | "NO_START_OPT" => {
            SettingKind::Optimisation
        }
        "LIMIT_HEAP" | "LIMIT_MATCH" | "LIMIT_DEPTH" | "LIMIT_RECURSION" => SettingKind::Limit,
        "BSR_ANYCRLF" | "BSR_UNICODE" => SettingKind::LineBreak,
        _ => newline(name).map(|_| SettingKind::Newline)?,
    })
}

fn newline(name: &str) -> Option<Newline> {
    Some(match name {
        "LF" => Newline::Lf,
        "CR" => Newline::Cr,
        "NUL" => Newline::Nul,
        "CRLF" => Newline::CrLf,
        "ANYCRLF" | "BSR_ANYCRLF" => Newline::AnyCrLf,
        "ANY" | "BSR_UNICODE" => Newline::Any,
        _ => return None,
    })
}

/// Reads a setting if one comes next, and applies it.
pub(super) fn read<'a>(
    cursor: &mut Cursor<'a>,
    settings: &mut Settings,
    flags: &mut Flags,
) -> Parsed<Option<&'a Setting<'a>>> {
    let (start, mut ahead) = (cursor.at, *cursor);
    if !ahead.eat_text("(*") {
        return Ok(None);
    }
    ahead.skip_while(|c| c.is_ascii_alphanumeric() || c == '_');
    let name = ahead.text_from(start + 2);
    let Some(kind) = kind_of(name) else {
        return Ok(None);
    };
    let mut value = None;
    if kind == SettingKind::Limit {
        const EXPECTED: &str = "= and a number below 4294967290, as in (*LIMIT_MATCH=1000)";
        ahead.expect('=', EXPECTED)?;
        let error = ahead.error(EXPECTED);
        value = Some(ahead.decimal().filter(|&limit| limit <= MAX_LIMIT).ok_or(error)?);
    }
    ahead.expect(')', ") after the setting")?;
    let convention = newline(name).unwrap_or_default();
    match kind {
        SettingKind::Utf | SettingKind::Optimisation | SettingKind::Limit => {}
        SettingKind::UnicodeProperties => *flags = *flags | Flags::UNICODE,
        SettingKind::CaselessRestrict => *flags = *flags | Flags::CASELESS_RESTRICT,
        SettingKind::TurkishCasing => *flags = *flags | Flags::TURKISH_CASING,
        SettingKind::NotEmpty => settings.not_empty = true,
        SettingKind::NotEmptyAtStart => settings.not_empty_at_start = true,
        SettingKind::Newline => settings.newline = convention,
        SettingKind::LineBreak => settings.line_break = convention,
    }
    if flags.contains(Flags::CASELESS_RESTRICT | Flags::TURKISH_CASING) {
        return Err(cursor.error("only one of (*CASELESS_RESTRICT) and (*TURKISH_CASING)"));
    }
    *cursor = ahead;
    Ok(Some(cursor.arena.alloc(Setting { kind, name, value })))
}
