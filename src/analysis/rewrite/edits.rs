//! Changes to a pattern's text that often remove an ambiguity. None is trusted: most change what
//! the pattern matches, or are not even valid.

use crate::analysis::growth::Culprits;
use crate::analysis::written::{Written, quote};
use crate::hir::{Features, Hir, Kind, NodeId, Repeat, UNBOUNDED};
use crate::syntax::ast::Mode;
use crate::syntax::{Dialect, Span};

/// The most loops, and the most alternatives, that are edited in one round.
const MAX_PARTS: usize = 12;

pub(super) struct Edit {
    pub regex: String,
    /// A clause that says what to do.
    pub advice: String,
}

struct Editor<'e> {
    hir: &'e Hir,
    written: &'e Written<'e>,
    edits: Vec<Edit>,
}

/// The edits that leave the plainest pattern are first.
pub(super) fn edits(hir: &Hir, written: &Written<'_>, culprits: &Culprits) -> Vec<Edit> {
    let as_loop = |&id: &NodeId| match hir.nodes[id].kind {
        Kind::Repeat(repeat) if !hir.nodes[id].backward => Some((id, repeat)),
        _ => None,
    };
    let loops: Vec<_> = culprits.nodes.iter().filter_map(as_loop).take(MAX_PARTS).collect();
    let is_in_loop = |id: NodeId| loops.iter().any(|&(outer, _)| hir.encloses(outer, id));
    let alternations = hir.ids().filter(|&id| {
        hir.nodes[id].kind == Kind::Alternatives
            && is_in_loop(id)
            && hir.children(id).count() <= MAX_PARTS
    });
    let alternations: Vec<_> = alternations.take(MAX_PARTS / 3).collect();

    let mut editor = Editor { hir, written, edits: Vec::new() };
    alternations.iter().for_each(|&id| editor.drop_alternatives(id));
    alternations.iter().for_each(|&id| editor.merge_alternatives(id));
    loops.iter().rev().for_each(|&(id, repeat)| editor.drop_loop(id, repeat));
    loops.iter().for_each(|&(id, repeat)| editor.flatten(id, repeat));
    loops.iter().for_each(|&(id, repeat)| editor.bind_to_separator(id, repeat));
    if culprits.includes_search {
        loops.iter().for_each(|&(id, _)| editor.guard_search(id));
    }
    // A loop that competes only with the search reads its text again, even if it gives none back.
    let giving_back = if culprits.includes_search && loops.len() == 1 { &[] } else { &loops[..] };
    giving_back.iter().rev().for_each(|&(id, repeat)| editor.keep_all(id, repeat));
    loops.iter().for_each(|&(id, repeat)| editor.guard_loop(id, repeat));
    alternations.iter().for_each(|&id| editor.separate_alternatives(id));
    giving_back.iter().for_each(|&(id, _)| editor.make_atomic(hir.nodes[id].span));
    editor.edits
}

impl<'e> Editor<'e> {
    fn span(&self, id: NodeId) -> Span {
        self.hir.nodes[id].span
    }

    fn text(&self, id: NodeId) -> &'e str {
        self.written.text(self.span(id))
    }

    fn has_atomic_syntax(&self) -> bool {
        self.written.source.dialect != Dialect::JavaScript
    }

    fn replace(&mut self, span: Span, text: &str, why: &str) {
        let (old, new) = (self.written.quote(span), quote(text));
        let advice = match (span.start == span.end, text.is_empty()) {
            (true, _) => format!("add {new}, {why}"),
            (_, true) => format!("remove {old}, {why}"),
            (false, false) => format!("write {new} for {old}, {why}"),
        };
        self.edits.push(Edit { regex: self.written.replaced(span, text), advice });
    }

    fn insert(&mut self, position: u32, text: &str, why: &str) {
        self.replace(Span::new(position, position), text, why);
    }

    /// What a loop repeats, without the groups around it, if a lookaround can hold a copy.
    fn unit(&self, id: NodeId) -> Option<&'e str> {
        let mut body = id.next();
        while matches!(self.hir.nodes[body].kind, Kind::Capture(_))
            || self.hir.nodes[body].kind == Kind::Group && self.text(body).starts_with("(?:")
        {
            body = body.next();
        }
        let facts = self.hir.nodes[body].facts;
        let is_plain = !facts.features.any(Features::CAPTURE | Features::OPEN_ENDED);
        (is_plain && facts.width.min > 0).then(|| self.text(body))
    }

    fn drop_alternatives(&mut self, id: NodeId) {
        for branch in self.hir.children(id).collect::<Vec<_>>().into_iter().rev() {
            if let Some(span) = self.written.with_bar(self.span(branch)) {
                self.replace(span, "", "which the other alternatives cover");
            }
        }
    }

    /// `\w|[-\d]` becomes `[\w\-\d]`.
    fn merge_alternatives(&mut self, id: NodeId) {
        let members = self.hir.children(id).map(|branch| {
            let text = self.text(branch);
            let inner = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            let members = inner.unwrap_or(text);
            let (first, rest) =
                members.strip_prefix('-').map_or(("", members), |rest| (r"\-", rest));
            let before_hyphen = rest.strip_suffix('-').filter(|rest| !rest.ends_with('\\'));
            let (rest, last) = before_hyphen.map_or((rest, ""), |rest| (rest, r"\-"));
            let is_single =
                matches!(self.hir.nodes[branch].kind, Kind::Literal(_) | Kind::Class(..));
            is_single.then(|| [first, rest, last].concat())
        });
        if let Some(members) = members.collect::<Option<String>>() {
            self.replace(self.span(id), &format!("[{members}]"), "which has one way to match");
        }
    }

    fn separate_alternatives(&mut self, id: NodeId) {
        let branches: Vec<_> = self.hir.children(id).collect();
        if self.has_atomic_syntax() {
            self.make_atomic(self.span(id));
        }
        let why = "so that the alternatives do not overlap";
        for (index, &later) in branches.iter().enumerate().take(MAX_PARTS / 2) {
            for &earlier in &branches[..index] {
                if !self.hir.nodes[earlier].facts.features.any(Features::CAPTURE) {
                    self.insert(
                        self.span(later).start,
                        &format!("(?!{})", self.text(earlier)),
                        why,
                    );
                }
            }
        }
    }

    fn drop_loop(&mut self, id: NodeId, repeat: Repeat) {
        let parent = self.hir.nodes[id].parent;
        if repeat.min == 0 && self.hir.nodes[parent].kind == Kind::Sequence {
            self.replace(self.span(id), "", "whose text its neighbour takes anyway");
        }
    }

    /// `(a+)+` becomes `(a+)`, and `(a+b?)*` becomes `(ab?)*`.
    fn flatten(&mut self, id: NodeId, repeat: Repeat) {
        let once = match (repeat.min, repeat.mode) {
            (0, Mode::Lazy) => "??".into(),
            (0, Mode::Greedy | Mode::Possessive) => "?".into(),
            (1, _) => String::new(),
            (min, _) => format!("{{{min}}}"),
        };
        let text = format!("{}{once}", self.text(id.next()));
        self.replace(self.span(id), &text, "since another loop repeats the same text");
    }

    /// `\.?\d*` becomes `(?:\.\d*)?`.
    fn bind_to_separator(&mut self, id: NodeId, repeat: Repeat) {
        let parent = self.hir.nodes[id].parent;
        let Some(before) = self.hir.children(parent).find(|&child| self.hir.nodes[child].end == id)
        else {
            return;
        };
        let Kind::Repeat(separator @ Repeat { min: 0, max: 1 | UNBOUNDED, .. }) =
            self.hir.nodes[before].kind
        else {
            return;
        };
        if repeat.min == 0 && self.hir.nodes[parent].kind == Kind::Sequence {
            let plus = if separator.max == 1 { "" } else { "+" };
            let text = format!("(?:{}{plus}{})?", self.text(before.next()), self.text(id));
            let both = Span::new(self.span(before).start, self.span(id).end);
            self.replace(both, &text, "so that the second loop needs its separator");
        }
    }

    /// `\s+$` becomes `(?<!\s)\s+$`.
    fn guard_search(&mut self, id: NodeId) {
        let mut branch = id;
        while let parent = self.hir.nodes[branch].parent
            && !matches!(self.hir.nodes[parent].kind, Kind::Pattern | Kind::Alternatives)
        {
            branch = parent;
        }
        // Settings and flags stand before the first item of a sequence, and have no node.
        let first =
            if self.hir.nodes[branch].kind == Kind::Sequence { branch.next() } else { branch };
        if let Some(unit) = self.unit(id) {
            let why = "so that the search does not start again inside a run";
            self.insert(self.span(first).start, &format!("(?<!{unit})"), why);
        }
    }

    /// `\s*` becomes `(?<!\s)\s*`, or `(?:(?<!\s)\s+)?`.
    fn guard_loop(&mut self, id: NodeId, repeat: Repeat) {
        let Some(unit) = self.unit(id) else { return };
        let why = "so that the loop does not start inside a run";
        self.insert(self.span(id).start, &format!("(?<!{unit})"), why);
        if repeat.min == 0 {
            let text = format!("(?:(?<!{unit}){}+)?", self.text(id.next()));
            self.replace(self.span(id), &text, why);
        }
    }

    /// `\d+` becomes `\d++`, or `\d+(?!\d)`.
    fn keep_all(&mut self, id: NodeId, repeat: Repeat) {
        let text = match (self.text(id), self.unit(id)) {
            _ if repeat.mode == Mode::Possessive => return,
            (text, _) if self.has_atomic_syntax() => {
                format!("{}+", text.strip_suffix('?').unwrap_or(text))
            }
            (text, Some(unit)) => format!("{text}(?!{unit})"),
            (_, None) => return,
        };
        self.replace(self.span(id), &text, "which gives nothing back");
    }

    /// JavaScript needs a lookahead and a new group, which renumbers the later ones.
    fn make_atomic(&mut self, span: Span) {
        let text = self.written.text(span);
        let atomic = if self.has_atomic_syntax() {
            format!("(?>{text})")
        } else {
            let groups = self.hir.nodes.iter().filter(|node| matches!(node.kind, Kind::Capture(_)));
            let number = 1 + groups.filter(|group| group.span.start < span.start).count();
            format!(r"(?=({text}))\{number}")
        };
        self.replace(span, &atomic, "which is never backtracked into");
    }
}
