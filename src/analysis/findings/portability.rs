//! Parts that another dialect refuses, or reads otherwise.
//!
//! The same text is parsed in the other dialect, and each node must find one there that has the
//! same place and meaning.

use std::mem::discriminant;

use super::MAX_FINDINGS;
use crate::analysis::automaton::{Alphabet, ENTRY_WORK, Ledger, Map, Set};
use crate::analysis::report::{Finding, FindingCode};
use crate::analysis::task::Budget;
use crate::analysis::written::Written;
use crate::engine::Limit;
use crate::hir::{Assertion, Hir, Kind, NodeId, Spelling};
use crate::syntax::{Dialect, Flags, ParseError, Source, Span};

/// Some dialects take these for cases of ASCII letters, which no pattern relies on.
const RARE_CASES: [&str; 4] = ["\u{130}", "\u{131}", "\u{17f}", "\u{212a}"];

fn finding(regex_span: Span, message: String) -> Finding {
    Finding { code: FindingCode::Portability, regex_span, message, regex: None }
}

pub(super) async fn differences(
    hir: &Hir,
    written: &Written<'_>,
    dialect: Dialect,
    budget: &Budget,
) -> Result<Vec<Finding>, Limit> {
    let flags = match carried_flags(written.source, dialect) {
        Ok(flags) => flags,
        Err(letter) => {
            return Ok(vec![finding(
                written.whole(),
                format!("{dialect} has no flag `{letter}`."),
            )]);
        }
    };
    let other = Written::new(Source { dialect, flags, ..written.source });
    let program = match budget.compile(other.source).await? {
        Ok(program) => program,
        Err(error) => return Ok(vec![refusal(hir, written, &other, error)]),
    };
    let ledger = &mut Ledger::new(budget.clone());
    let patterns = [hir, &program.hir];
    let alphabet = Alphabet::new(&patterns, ledger).await?;
    let comparison = Comparison { patterns, alphabet, dialects: [written.source.dialect, dialect] };

    let mut at_place = Map::<_, Vec<NodeId>>::default();
    for id in program.hir.ids() {
        ledger.charge(2 * ENTRY_WORK, 64).await?;
        at_place.entry(other.bytes(program.span(id))).or_default().push(id);
    }
    let mut found: Vec<(Span, String)> = Vec::new();
    for id in hir.ids() {
        ledger.charge(2 * ENTRY_WORK + comparison.alphabet.len(), 0).await?;
        let span = hir.nodes[id].span;
        let candidates = at_place.get(&written.bytes(span)).map_or(&[][..], Vec::as_slice);
        let Some(detail) = comparison.difference(id, candidates) else { continue };
        // Only the innermost part is named, and a run of parts that are read as one.
        found.pop_if(|(outer, _)| outer.start <= span.start && span.end <= outer.end);
        match found.last_mut() {
            Some((last, plain))
                if last.end == span.start && plain.is_empty() && detail.is_empty() =>
            {
                last.end = span.end;
            }
            _ => found.push((span, detail)),
        }
    }
    let mut seen = Set::default();
    let distinct = found.into_iter().filter(|&(span, _)| seen.insert(written.text(span)));
    let worded = distinct.map(|(span, detail)| {
        finding(span, format!("{dialect} reads {} otherwise{detail}.", written.quote(span)))
    });
    Ok(worded.take(MAX_FINDINGS).collect())
}

/// The flags that mean the same in `dialect`, or the letter of one that it lacks.
fn carried_flags(source: Source<'_>, dialect: Dialect) -> Result<Flags, char> {
    let letters = source.flags.to_string();
    letters.chars().try_fold(Flags::NONE, |flags, letter| {
        // These choose the Unicode rules, differently in each dialect. Any effect shows in a part.
        let is_carried = match letter {
            'a' | 'v' => false,
            'u' => source.dialect == Dialect::Pcre2,
            _ => true,
        };
        match is_carried {
            true => Ok(flags | dialect.flags(letter.encode_utf8(&mut [0; 4])).map_err(|_| letter)?),
            false => Ok(flags),
        }
    })
}

fn refusal(hir: &Hir, written: &Written<'_>, other: &Written<'_>, error: ParseError) -> Finding {
    let start = error.span().start.min(other.whole().end);
    let position = written.position(other.bytes(Span::new(start, start)).start);
    let parts = hir.nodes.iter().filter(|node| node.kind != Kind::Sequence).map(|node| node.span);
    let around = parts.filter(|span| (span.start..span.end).contains(&position));
    let span = around.min_by_key(|span| span.end - span.start).unwrap_or(written.whole());
    finding(span, format!("{} refuses {}: {error}.", other.source.dialect, written.quote(span)))
}

struct Comparison<'c> {
    patterns: [&'c Hir; 2],
    alphabet: Alphabet,
    dialects: [Dialect; 2],
}

impl Comparison<'_> {
    /// How a node differs from all the `candidates` of the other pattern, in words that may be empty.
    fn difference(&self, id: NodeId, candidates: &[NodeId]) -> Option<String> {
        let [own, other] = self.patterns;
        let node = own.nodes[id];
        let is_half_or_pair = matches!(node.kind, Kind::Literal(0xd800..0xe000 | 0x1_0000..))
            && node.span.end - node.span.start <= 2;
        if matches!(node.kind, Kind::Empty | Kind::Pattern | Kind::Sequence | Kind::StepBack { .. })
            || is_half_or_pair && !matches!(own.nodes[node.parent].kind, Kind::Repeat(_))
        {
            return None;
        }
        let mut detail = String::new();
        for &twin in candidates {
            let tests_one = |kind| matches!(kind, Kind::Literal(_) | Kind::Class(..));
            let is_same = match (node.kind, other.nodes[twin].kind) {
                (Kind::Literal(a), Kind::Literal(b))
                | (Kind::Class(_, Spelling::Literal(a)), Kind::Class(_, Spelling::Literal(b))) => {
                    a == b
                }
                (a, b) if tests_one(a) && tests_one(b) => {
                    detail = self.other_character(id, twin, "matches")?;
                    false
                }
                (
                    Kind::Assertion(Assertion::Word(a, _)),
                    Kind::Assertion(Assertion::Word(b, _)),
                ) => {
                    if a == b {
                        detail = self.other_character(id, twin, "has words with")?;
                    }
                    false
                }
                (Kind::Assertion(a), Kind::Assertion(b)) if a != b => {
                    detail = ": they differ beside a newline".into();
                    false
                }
                (Kind::Repeat(a), Kind::Repeat(b)) => {
                    (a.min, a.max, a.mode) == (b.min, b.max, b.mode)
                }
                (Kind::Backreference(a, _), Kind::Backreference(b, _)) => {
                    own.groups.list(a) == other.groups.list(b)
                }
                (a, b) => discriminant(&a) == discriminant(&b),
            };
            if is_same {
                return None;
            }
        }
        Some(detail)
    }

    /// Names a character that only one of two nodes has in its set.
    fn other_character(&self, id: NodeId, twin: NodeId, verb: &str) -> Option<String> {
        let (own, other) = (self.alphabet.tested_by(0, id), self.alphabet.tested_by(1, twin));
        let differing =
            self.alphabet.letters().filter(|&one| own.contains(one) != other.contains(one));
        let mut spelled = differing.map(|letter| (letter, self.alphabet.spell(&[letter])));
        let (letter, text) = spelled.find(|(_, text)| !RARE_CASES.contains(&text.as_str()))?;
        let (dialect, c) =
            (self.dialects[usize::from(other.contains(letter))], text.chars().next()?);
        let name =
            if c.is_ascii_graphic() { format!("`{c}`") } else { format!("U+{:04X}", u32::from(c)) };
        Some(format!(": only {dialect} {verb} {name}"))
    }
}
