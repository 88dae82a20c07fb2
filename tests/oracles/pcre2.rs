//! Real PCRE2, in UTF mode with `\n` as the newline.

use std::ptr::null_mut;

use pcre2_sys::*;

/// For each group from 0 on, what it captured, in code points.
pub type Captures = Vec<Option<(u32, u32)>>;

pub struct Pcre2 {
    code: *mut pcre2_code_8,
    data: *mut pcre2_match_data_8,
    context: *mut pcre2_match_context_8,
}

pub const WHOLE: u32 = PCRE2_ANCHORED | PCRE2_ENDANCHORED;
/// PCRE2's optimisations have faults of their own, and the plain matcher is the one that defines it.
pub const UNOPTIMISED: u32 =
    PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE | PCRE2_NO_DOTSTAR_ANCHOR;

impl Pcre2 {
    /// Compiles `pattern`, or returns PCRE2's error code.
    pub fn new(pattern: &str, flags: &str, options: u32) -> Result<Self, i32> {
        let options =
            flags.chars().fold(options | PCRE2_UTF | PCRE2_NEVER_BACKSLASH_C, |options, flag| {
                options
                    | match flag {
                        'i' => PCRE2_CASELESS,
                        'm' => PCRE2_MULTILINE,
                        's' => PCRE2_DOTALL,
                        'x' => PCRE2_EXTENDED,
                        'n' => PCRE2_NO_AUTO_CAPTURE,
                        'J' => PCRE2_DUPNAMES,
                        'U' => PCRE2_UNGREEDY,
                        'u' => PCRE2_UCP,
                        _ => panic!("unknown flag {flag}"),
                    }
            });
        let (mut error, mut offset) = (0, 0);
        // SAFETY: the pattern's pointer and length belong together, and a null context is allowed.
        // The code is used only once it is known not to be null.
        unsafe {
            let code = pcre2_compile_8(
                pattern.as_ptr(),
                pattern.len(),
                options,
                &mut error,
                &mut offset,
                null_mut(),
            );
            if code.is_null() {
                return Err(error);
            }
            let data = pcre2_match_data_create_from_pattern_8(code, null_mut());
            Ok(Self { code, data, context: null_mut() })
        }
    }

    /// Makes a match give up after about `limit` steps.
    pub fn limited(mut self, limit: u32) -> Self {
        // SAFETY: the context is fresh, and freed once, on drop.
        unsafe {
            self.context = pcre2_match_context_create_8(null_mut());
            pcre2_set_match_limit_8(self.context, limit);
        }
        self
    }

    #[allow(dead_code, reason = "only the benchmark uses it")]
    pub fn jit(self) -> Self {
        // SAFETY: the code is live.
        let error = unsafe { pcre2_jit_compile_8(self.code, PCRE2_JIT_COMPLETE) };
        assert_eq!(error, 0);
        self
    }

    /// Whether PCRE2 has concluded that a match can only start where the search does.
    pub fn is_anchored(&self) -> bool {
        let mut options = 0u32;
        // SAFETY: the code is live, and this item of information is a `u32`.
        unsafe {
            pcre2_pattern_info_8(self.code, PCRE2_INFO_ALLOPTIONS, (&raw mut options).cast())
        };
        options & PCRE2_ANCHORED != 0
    }

    fn takes_crlf_as_newline(&self) -> bool {
        let mut newline = 0u32;
        // SAFETY: the code is live, and this item of information is a `u32`.
        unsafe { pcre2_pattern_info_8(self.code, PCRE2_INFO_NEWLINE, (&raw mut newline).cast()) };
        [PCRE2_NEWLINE_CRLF, PCRE2_NEWLINE_ANY, PCRE2_NEWLINE_ANYCRLF].contains(&newline)
    }

    /// The mark that the last call of [`Self::find`] left.
    pub fn mark(&self) -> Option<String> {
        // SAFETY: the match data is live. A mark lies in the code, after a byte that is its length.
        unsafe {
            let mark = pcre2_get_mark_8(self.data);
            let bytes = (!mark.is_null())
                .then(|| std::slice::from_raw_parts(mark, mark.sub(1).read().into()));
            bytes.map(|bytes| String::from_utf8_lossy(bytes).into())
        }
    }

    /// The byte offsets of a match from `start` on, or PCRE2's error code.
    pub fn find(
        &mut self,
        text: &str,
        start: usize,
        options: u32,
    ) -> Result<Option<&[usize]>, i32> {
        assert!(text.is_char_boundary(start));
        let options = options | PCRE2_NO_UTF_CHECK;
        // PCRE2 subtracts from the text's end, which wraps round for the address of an empty `String`.
        let text = if text.is_empty() { &"\0\0\0\0"[..0] } else { text };
        // SAFETY: the text is UTF-8 and `start` is at a character. The offsets belong to the match
        // data, which stays borrowed for as long as they do.
        unsafe {
            match pcre2_match_8(
                self.code,
                text.as_ptr(),
                text.len(),
                start,
                options,
                self.data,
                self.context,
            ) {
                PCRE2_ERROR_NOMATCH => Ok(None),
                error @ ..=0 => Err(error),
                groups => Ok(Some(std::slice::from_raw_parts(
                    pcre2_get_ovector_pointer_8(self.data),
                    2 * groups as usize,
                ))),
            }
        }
    }

    /// The new string from `pcre2_substitute`, or PCRE2's error code.
    #[allow(dead_code, reason = "the benchmarks do not use it")]
    pub fn substitute(
        &mut self,
        text: &str,
        template: &str,
        is_global: bool,
    ) -> Result<String, i32> {
        let options = PCRE2_SUBSTITUTE_EXTENDED
            | PCRE2_SUBSTITUTE_UNSET_EMPTY
            | if is_global { PCRE2_SUBSTITUTE_GLOBAL } else { 0 };
        // The end of an empty `String` has an address that PCRE2's arithmetic wraps round.
        let [subject, replacement] = [text, template].map(|text| format!("{text}\0"));
        let mut new = vec![0; 256];
        loop {
            let mut length = new.len();
            // SAFETY: the code and the match data are live, and each buffer has the length given.
            let outcome = unsafe {
                pcre2_substitute_8(
                    self.code,
                    subject.as_ptr(),
                    text.len(),
                    0,
                    options,
                    self.data,
                    self.context,
                    replacement.as_ptr(),
                    template.len(),
                    new.as_mut_ptr(),
                    &mut length,
                )
            };
            match outcome {
                PCRE2_ERROR_NOMEMORY => new.resize(4 * new.len(), 0),
                ..0 => return Err(outcome),
                _ => return Ok(str::from_utf8(&new[..length]).unwrap().into()),
            }
        }
    }

    /// Calls `found` with each match, by the procedure that PCRE2's manual gives for global matching.
    pub fn find_all(&mut self, text: &str, mut found: impl FnMut(&[usize])) -> Result<(), i32> {
        let (mut start, mut options) = (0, 0);
        loop {
            match self.find(text, start, options)? {
                Some(offsets) => {
                    found(offsets);
                    let is_empty = offsets[0] == offsets[1];
                    start = offsets[1];
                    options = if is_empty { PCRE2_NOTEMPTY_ATSTART | PCRE2_ANCHORED } else { 0 };
                }
                None => match text[start..].chars().next() {
                    Some(_)
                        if options != 0
                            && text[start..].starts_with("\r\n")
                            && self.takes_crlf_as_newline() =>
                    {
                        (start, options) = (start + 2, 0)
                    }
                    Some(next) if options != 0 => (start, options) = (start + next.len_utf8(), 0),
                    _ => return Ok(()),
                },
            }
        }
    }
}

impl Drop for Pcre2 {
    fn drop(&mut self) {
        // SAFETY: each was made by PCRE2 or is null, and none is used again.
        unsafe {
            pcre2_match_context_free_8(self.context);
            pcre2_match_data_free_8(self.data);
            pcre2_code_free_8(self.code);
        }
    }
}

pub fn in_code_points(text: &str, offsets: &[usize]) -> Captures {
    let count = |offset: usize| text[..offset].chars().count() as u32;
    offsets
        .chunks(2)
        .map(|pair| (pair[0] != PCRE2_UNSET).then(|| (count(pair[0]), count(pair[1]))))
        .collect()
}
