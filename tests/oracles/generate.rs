//! Patterns from the whole grammar, with strings that have a fair chance to match them.

pub mod javascript;
pub mod loops;
pub mod python;
pub mod searches;
pub mod verbs;

use rxtrace::ast::Node;
use rxtrace::{Arena, Dialect, Flags, ParseError};

/// Where choices come from: a seeded generator, or a fuzzer's bytes. 0 is always the plainest choice.
pub type Choose<'c> = &'c mut dyn FnMut(usize) -> usize;

pub type Generator = fn(Choose<'_>) -> Case;

pub const GENERATORS: [(Dialect, Generator); 3] = [
    (Dialect::Pcre2, case),
    (Dialect::JavaScript, javascript::case),
    (Dialect::Python, python::case),
];

#[derive(Clone, Debug)]
pub struct Case {
    pub dialect: Dialect,
    pub pattern: String,
    pub flags: String,
    pub text: String,
}

impl Case {
    pub fn flags(&self) -> Flags {
        self.dialect.flags(&self.flags).expect("a case has only flags of its dialect")
    }

    pub fn parse<'a>(&self, arena: &'a Arena) -> Result<&'a Node<'a>, ParseError> {
        rxtrace::parse_in(self.dialect, &self.pattern, self.flags(), arena)
    }

    /// A case that a fuzzer wrote out. It is PCRE2's unless `flags` start with a dialect's name
    /// and a colon. Letters that are no flags are dropped.
    #[allow(dead_code, reason = "only the fuzz targets use it")]
    pub fn written(flags: &str, pattern: &str, text: &str) -> Self {
        let named = flags
            .split_once(':')
            .and_then(|(name, flags)| Some((Dialect::from_name(name)?, flags)));
        let (dialect, flags) = named.unwrap_or((Dialect::Pcre2, flags));
        let flags = flags.chars().filter(|flag| dialect.flags(&flag.to_string()).is_ok()).collect();
        Self { dialect, pattern: pattern.into(), flags, text: text.into() }
    }

    /// Flags, a pattern and a string with tabs between, if `input` is that.
    #[allow(dead_code, reason = "only the fuzz targets use it")]
    pub fn from_fields(input: &[u8]) -> Option<Self> {
        let mut fields = str::from_utf8(input).ok()?.splitn(3, '\t');
        Some(Self::written(fields.next()?, fields.next()?, fields.next()?))
    }

    /// Whether a count in braces has more than so many digits.
    #[allow(dead_code, reason = "only the fuzz targets use it")]
    pub fn has_count_over(&self, digits: usize) -> bool {
        let mut counts = self.pattern.split(['{', ',']).skip(1);
        counts
            .any(|count| count.trim_start().bytes().take_while(u8::is_ascii_digit).count() > digits)
    }

    /// The case in `input`, or else a generator's. Long inputs and large counts give none: they
    /// make runs slow and reach nothing new.
    #[allow(dead_code, reason = "only the fuzz targets use it")]
    pub fn from_fuzzer(input: &[u8], choose: Choose<'_>) -> Option<Self> {
        if input.len() > 160 {
            return None;
        }
        let case = Self::from_fields(input)
            .unwrap_or_else(|| GENERATORS[choose(GENERATORS.len())].1(choose));
        (!case.has_count_over(2)).then_some(case)
    }
}

const LETTERS: &[&str] = &["a", "b", "a", "b", "a", "c"];
const CHARACTERS: &[&str] = &[
    "A", "B", "k", "K", "\u{212a}", "s", "ſ", "é", "É", "σ", "ς", "Σ", "ß", "ẞ", "i", "İ", "ı",
    "ǅ", "😀", "中", "1", "7", "٣", "_", " ", "\n", "\r", "\r\n", "\t", "\u{a0}", "\u{85}",
    "\u{2028}", "\u{301}", "-", "]", "}", "#", ",", "\"", "\0", "あ", "ー", "한", "\u{200d}", "🇫",
    "\u{1100}",
];
const ESCAPES: &[&str] = &[
    r"\d",
    r"\D",
    r"\w",
    r"\W",
    r"\s",
    r"\S",
    r"\h",
    r"\H",
    r"\v",
    r"\V",
    r"\n",
    r"\r",
    r"\t",
    r"\e",
    r"\.",
    r"\\",
    r"\-",
    r"\]",
    r"\ ",
    r"\é",
    r"\x61",
    r"\x{e9}",
    r"\x{ 62 }",
    r"\o{142}",
    r"\141",
    r"\0",
    r"\12",
    r"\cJ",
    r"\N{U+61}",
    r"\Qa\E",
    r"\Qa*]\E",
    r"\Q\E",
    r"\E",
    r"\pL",
    r"\p{Lu}",
    r"\P{Ll}",
    r"\p{^Lt}",
    r"\p{L&}",
    r"\PN",
    r"\p{Mn}",
    r"\p{Any}",
    r"\P{Any}",
    r"\p{Xan}",
    r"\p{Xsp}",
    r"\p{Xwd}",
    r"\p{Xuc}",
    r"\p{Greek}",
    r"\p{sc:Latn}",
    r"\P{scx=Han}",
    r"\p{ Common }",
    r"\p{Alphabetic}",
    r"\P{Lower}",
    r"\p{White Space}",
    r"\p{bc=L}",
    r"\p{Bidi_Class: EN}",
    r"\p{Emoji}",
];
const POSIX: &[&str] = &[
    "alpha", "lower", "upper", "alnum", "ascii", "blank", "cntrl", "digit", "graph", "print",
    "punct", "space", "word", "xdigit",
];
const RANGES: &[&str] = &[
    "a-c",
    "A-Z",
    "a-a",
    "0-9",
    "j-t",
    "b-é",
    "À-ſ",
    r"\0-a",
    r"\x{2100}-\x{2200}",
    "ς-σ",
    "+--",
    r"\b",
];
const ASSERTIONS: &[&str] =
    &["^", "$", r"\b", r"\B", r"\A", r"\z", r"\Z", r"\G", r"\K", "[[:<:]]", "[[:>:]]"];
const QUANTIFIERS: &[&str] = &[
    "*", "+", "?", "*", "+", "{2}", "{0,2}", "{1,3}", "{2,}", "{,2}", "{0}", "{1}", "{ 1, 2 }",
    "{1,9}",
];
const OPENINGS: &[&str] = &[
    "(",
    "(?:",
    "(",
    "(?:",
    "(",
    "(?>",
    "(?|",
    "(?<n>",
    "(?'m'",
    "(?P<R>",
    "(?i:",
    "(?-i:",
    "(?^sU:",
    "(*atomic:",
    "(*sr:",
    "(*asr:",
];
const LOOKAROUNDS: &[&str] = &["(?=", "(?!", "(?<=", "(?<!"];
const OTHER_LOOKAROUNDS: &[&str] = &[
    "(?*",
    "(?<*",
    "(*napla:",
    "(*naplb:",
    "(*scs:(1)",
    "(*scs:(2,<n>,-1)",
    "(*pla:",
    "(*nla:",
    "(*positive_lookbehind:",
    "(*nlb:",
];
const VERBS: &[&str] = &[
    "(*PRUNE)",
    "(*SKIP)",
    "(*COMMIT)",
    "(*THEN)",
    "(*THEN)",
    "(*ACCEPT)",
    "(*F)",
    "(*:x)",
    "(*MARK:y)",
    "(*:x)",
    "(*SKIP:x)",
    "(*SKIP)(*FAIL)",
    "(*PRUNE:x)",
    "(*THEN:y)",
    "(*COMMIT:z)",
    "(*ACCEPT:z)",
    "(*F:y)",
    "(*ACCEPT)??",
    "(*SKIP:)",
];
const START_SETTINGS: &[&str] = &[
    "(*CRLF)",
    "(*ANY)",
    "(*ANYCRLF)",
    "(*CR)",
    "(*LF)",
    "(*NUL)",
    "(*NOTEMPTY)",
    "(*NOTEMPTY_ATSTART)",
    "(*NOTEMPTY)",
    "(*UCP)",
    "(*UTF)",
    "(*BSR_ANYCRLF)",
    "(*BSR_UNICODE)",
    "(*TURKISH_CASING)",
    "(*CASELESS_RESTRICT)",
    "(*NO_START_OPT)",
    "(*LIMIT_HEAP=100000)",
];
const NEWLINES: &[&str] = &["\r\n", "\n", "\r", "\r\n", "\0", "\u{85}"];
const BACKREFERENCES: &[&str] = &[
    r"\1", r"\1", r"\2", r"\g1", r"\g{-1}", r"\g{+1}", r"\k<n>", r"\k{m}", r"\g{n}", "(?P=n)",
    r"\k'R'",
];
const CALLS: &[&str] = &[
    "(?1)", "(?1)", "(?2)", "(?R)", "(?-1)", "(?+1)", "(?&n)", "(?P>m)", r"\g<1>", r"\g'n'",
    r"\g<0>",
];
const CONDITIONS: &[&str] = &[
    "1",
    "1",
    "2",
    "-1",
    "<n>",
    "'m'",
    "n",
    "R",
    "R1",
    "R&n",
    "DEFINE",
    "VERSION>=10.4",
    "VERSION=9",
];
const SETTINGS: &[&str] = &[
    "(?i)", "(?-i)", "(?m)", "(?s)", "(?x)", "(?xx)", "(?n)", "(?J)", "(?U)", "(?^)", "(?ir)",
    "(?a)", "(?aD)", "(?aP)", "(?aSaW)", "(?aT)", "(?#c)", "#c\n",
];
/// Put in at random places, these make most of the patterns that are not valid.
const NOISE: &[&str] = &[
    "(", ")", "[", "]", "{", "}", "\\", "*", "+", "?", "|", "-", "^", ":", "<", ">", "'", ",", "=",
    "!", " ", "0", "8", "g", "k", "N", "x", "P", "(?", "(*", "&", r"\Q", r"\E",
];

pub fn case(choose: Choose<'_>) -> Case {
    let mut writer = Writer::new(choose, Writer::item);
    writer.has_verbs = writer.chance(4);
    let has_settings = writer.chance(6);
    while has_settings && (writer.pattern.is_empty() || writer.chance(3)) {
        writer.put(START_SETTINGS);
    }
    writer.alternatives(0);
    writer.maybe_damage();
    let flags = [('i', 4), ('m', 5), ('s', 4), ('x', 10), ('n', 30), ('J', 2), ('U', 12), ('u', 3)];
    let flags = writer.flags(&flags);
    let text = (0..(writer.choose)(9))
        .map(|_| {
            if has_settings && writer.chance(4) {
                writer.pick(NEWLINES)
            } else {
                writer.character()
            }
        })
        .collect();
    Case { dialect: Dialect::Pcre2, pattern: writer.pattern, flags, text }
}

struct Writer<'c> {
    choose: Choose<'c>,
    /// Writes one item of the dialect, at a depth.
    write_item: fn(&mut Self, usize),
    pattern: String,
    /// Out of 8 characters, how many are unusual.
    variety: usize,
    /// Mostly one letter and many quantifiers, so that the same state is reached in many ways.
    is_ambiguous: bool,
    has_verbs: bool,
    /// The items still to write.
    size: usize,
    groups: usize,
    /// The lookbehinds that are open.
    behind: usize,
}

impl<'c> Writer<'c> {
    fn new(choose: Choose<'c>, write_item: fn(&mut Self, usize)) -> Self {
        // Few distinct characters make for matches and backtracking; many, for coverage of Unicode.
        let (variety, is_ambiguous) = [(0, false), (1, false), (0, true), (6, false)][choose(4)];
        let size = 2 + choose(14);
        let (pattern, has_verbs, groups, behind) = (String::new(), false, 0, 0);
        Self { choose, write_item, pattern, variety, is_ambiguous, has_verbs, size, groups, behind }
    }

    fn maybe_damage(&mut self) {
        if !self.chance(8) {
            return;
        }
        let places = self.pattern.char_indices().map(|(place, _)| place);
        let places: Vec<_> = places.chain([self.pattern.len()]).collect();
        let (place, noise) = (places[(self.choose)(places.len())], self.pick(NOISE));
        if self.chance(3) && place < self.pattern.len() {
            self.pattern.remove(place);
        } else {
            self.pattern.insert_str(place, noise);
        }
    }

    /// Each flag comes with the odds against it.
    fn flags(&mut self, flags: &[(char, usize)]) -> String {
        flags.iter().filter(|&&(_, odds)| self.chance(odds)).map(|(flag, _)| flag).collect()
    }

    fn wants_quantifier(&mut self) -> bool {
        (self.choose)(5) >= if self.is_ambiguous { 1 } else { 3 }
    }

    fn chance(&mut self, one_in: usize) -> bool {
        (self.choose)(one_in) == one_in - 1
    }

    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[(self.choose)(options.len())]
    }

    fn put(&mut self, options: &[&'static str]) {
        let picked = self.pick(options);
        self.pattern.push_str(picked);
    }

    fn is_unusual(&mut self) -> bool {
        (self.choose)(8) >= 8 - self.variety
    }

    fn character(&mut self) -> &'static str {
        if self.is_unusual() {
            self.pick(CHARACTERS)
        } else if self.is_ambiguous && !self.chance(4) {
            "a"
        } else {
            self.pick(LETTERS)
        }
    }

    fn alternatives(&mut self, depth: usize) {
        self.sequence(depth);
        while self.size > 0 && self.chance(4) {
            self.size -= 1;
            self.pattern.push('|');
            self.sequence(depth);
        }
    }

    fn sequence(&mut self, depth: usize) {
        for _ in 0..[1, 2, 1, 3, 2, 4, 0][(self.choose)(7)] + usize::from(depth == 0) {
            if self.size > 0 {
                self.size -= 1;
                (self.write_item)(self, depth);
            }
        }
    }

    fn item(&mut self, depth: usize) {
        let may_refer = self.groups > 0 || self.chance(8);
        if self.has_verbs && self.chance(4) {
            return self.put(VERBS);
        }
        match (self.choose)(24) {
            0..=4 if self.is_unusual() => self.put(ESCAPES),
            5 => self.put(&[".", ".", r"\N", r"\R", ".", r"\X"]),
            6 if self.variety > 0 && self.chance(2) => {
                self.pattern.push_str("(?[");
                self.set_expression(0);
                self.pattern.push_str("])");
            }
            6 | 7 => self.class(),
            8 => return self.put(ASSERTIONS),
            9 if self.variety > 0 => return self.put(SETTINGS),
            10..=15 if depth < 5 => {
                self.put(OPENINGS);
                self.groups += usize::from(self.pattern.ends_with('('));
                self.alternatives(depth + 1);
                self.pattern.push(')');
            }
            16 | 17 if depth < 5 => self.lookaround(depth),
            18 if may_refer => self.put(BACKREFERENCES),
            19 if may_refer => self.put(CALLS),
            20 if may_refer && depth < 5 => self.conditional(depth),
            _ => {
                let character = self.character();
                self.pattern.push_str(character);
            }
        }
        if self.wants_quantifier() {
            let bounded = &["?", "{2}", "{0,2}", "{1,2}"];
            self.put(if self.behind > 0 { bounded } else { QUANTIFIERS });
            self.put(&["", "", "", "?", "", "?", "+"]);
        }
    }

    fn class(&mut self) {
        self.put(&["[", "[", "[^"]);
        for _ in 0..=(self.choose)(3) {
            match (self.choose)(4) {
                1 => self.put(RANGES),
                2 if self.variety > 0 => self.put(ESCAPES),
                3 if self.variety > 0 => {
                    [&["[:", "[:^"], POSIX, &[":]"]].into_iter().for_each(|part| self.put(part))
                }
                _ => {
                    let character = self.character();
                    self.pattern.push_str(character);
                }
            }
        }
        self.pattern.push(']');
    }

    fn set_expression(&mut self, depth: usize) {
        loop {
            self.put(&["", "", "!", " "]);
            match (self.choose)(5) {
                1 => self.put(ESCAPES),
                2 => self.put(&["[:alpha:]", "[:^lower:]", r"\x61", "[ a-c ]"]),
                3 if depth < 2 => {
                    self.pattern.push('(');
                    self.set_expression(depth + 1);
                    self.pattern.push(')');
                }
                _ => self.class(),
            }
            if !self.chance(2) {
                return;
            }
            self.put(&["+", "-", "&", "^", " | "]);
        }
    }

    fn lookaround(&mut self, depth: usize) {
        let openings = if self.chance(4) { OTHER_LOOKAROUNDS } else { LOOKAROUNDS };
        self.put(openings);
        let behind = usize::from(
            ["<=", "<!", "<*", "lb:", "behind:"].iter().any(|end| self.pattern.ends_with(end)),
        );
        self.behind += behind;
        self.alternatives(depth + 1);
        self.behind -= behind;
        self.pattern.push(')');
    }

    fn conditional(&mut self, depth: usize) {
        self.pattern.push_str("(?");
        if self.chance(3) {
            self.lookaround(depth + 1);
        } else {
            [&["("], CONDITIONS, &[")"]].into_iter().for_each(|part| self.put(part));
        }
        self.branches_of_conditional(depth);
    }

    fn branches_of_conditional(&mut self, depth: usize) {
        self.sequence(depth + 1);
        if self.chance(2) {
            self.pattern.push('|');
            self.sequence(depth + 1);
        }
        self.pattern.push(')');
    }
}
