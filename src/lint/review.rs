//! One pattern's problems, from the checks of all its calls.

use super::answers::{Answers, questions};
use super::problem::{Code, Fix, Problem};
use crate::analysis::{Check, Finding, FindingCode, Growth, WitnessPart, WorstCase};
use crate::explain::{escape, quoted};
use crate::service::Checked;
use crate::source::{Certainty, Checkable, Pattern};
use crate::syntax::Span;

#[derive(Debug, Default)]
pub(crate) struct Review {
    /// In the order of their places.
    pub problems: Vec<Problem>,
    /// How many more a comment silences.
    pub silenced: usize,
    /// Whether its growth is neither proved linear nor shown to be slower.
    pub is_undecided: bool,
}

/// `text` is the pattern's file. `None` if `go_on` ends a check early.
pub(crate) fn review(
    pattern: &Pattern,
    text: &str,
    answers: &Answers,
    go_on: &mut dyn FnMut() -> bool,
) -> Option<Review> {
    let asked = questions(pattern).map(|question| answers.ask(&question, go_on));
    let (answers, reviewer) = (asked.collect::<Option<Vec<_>>>()?, Reviewer { pattern, text });
    let (mut review, mut checks) = (Review::default(), Vec::new());
    if let Checkable::Refused(message, place) = &pattern.checkable {
        review.problems.push(refusal(message, place.clone()));
    }
    for answer in &answers {
        match &**answer {
            Checked::Done(_) if pattern.usage.calls.is_empty() => {}
            Checked::Done(check) => checks.push(check),
            Checked::Refused(message, span) => {
                review.problems = vec![refusal(message, pattern.locate(*span))];
            }
            Checked::Failed => review.is_undecided = true,
        }
    }
    match reviewer.growth(&checks) {
        Some(problem) => review.problems.push(problem),
        None => {
            review.is_undecided |= checks.iter().any(|check| check.growth != Growth::Linear);
        }
    }
    // A part that one call has no use for may be there for another.
    let findings = checks.first().into_iter().flat_map(|check| &check.findings);
    let shared = findings.filter(|found| checks.iter().all(|check| check.findings.contains(found)));
    review.problems.extend(shared.map(|finding| reviewer.finding(finding)));

    let all = review.problems.len();
    review.problems.retain(|problem| !pattern.silenced.covers(problem.code.name()));
    review.silenced = all - review.problems.len();
    review.problems.sort_by_key(|problem| problem.places[0].start);
    Some(review)
}

fn refusal(message: &str, place: std::ops::Range<usize>) -> Problem {
    let (details, witness, fixes) = Default::default();
    Problem {
        code: Code::Syntax,
        places: vec![place],
        title: escape(message),
        details,
        witness,
        fixes,
    }
}

struct Reviewer<'r> {
    pattern: &'r Pattern,
    text: &'r str,
}

impl Reviewer<'_> {
    /// That of the call which grows fastest.
    fn growth(&self, checks: &[&Check]) -> Option<Problem> {
        let slow = checks.iter().filter_map(|check| match &check.growth {
            Growth::Polynomial(degree, worst) => Some((Some(*degree), worst)),
            Growth::Exponential(worst) => Some((None, worst)),
            Growth::Linear | Growth::Unknown(_) => None,
        });
        let (degree, worst) = slow.max_by_key(|(degree, _)| degree.unwrap_or(u32::MAX))?;
        let code = if degree.is_some() { Code::Polynomial } else { Code::Exponential };
        let title = match degree {
            None => "matching can take exponential time".into(),
            Some(2) => "matching can take quadratic time".into(),
            Some(3) => "matching can take cubic time".into(),
            Some(degree) => format!("matching can take polynomial time, of degree {degree}"),
        };
        let part =
            |part: &WitnessPart| quoted(&part.text) + if part.repeated { " × n" } else { "" };
        let witness = worst.witness.iter().map(part).collect::<Vec<_>>().join(" + ");
        let mut details = vec![("cause", escape(&worst.message)), ("witness", witness)];
        details.extend(self.assumption());
        let places = self.places(&worst.regex_spans);
        let times =
            |part: &WitnessPart| if part.repeated { worst.samples[0].repeats as usize } else { 1 };
        let witness =
            Some(worst.witness.iter().map(|part| part.text.repeat(times(part))).collect());
        Some(Problem { code, places, title, details, witness, fixes: self.rewrites(worst) })
    }

    fn rewrites(&self, worst: &WorstCase) -> Vec<Fix> {
        if self.pattern.is_read_otherwise() {
            return Vec::new();
        }
        let usage = &self.pattern.usage;
        // A proof for one call says nothing of the others that are known.
        let fitting =
            worst.rewrites.iter().filter(|one| one.holds_anywhere || usage.calls.len() == 1);
        let fixes = fitting.map(|rewrite| {
            let holds =
                !usage.is_part && (usage.certainty == Certainty::Exact || rewrite.holds_anywhere);
            self.fix(&rewrite.regex, Some(&rewrite.message), holds && rewrite.same_captures)
        });
        fixes.collect()
    }

    fn finding(&self, finding: &Finding) -> Problem {
        let depends_on_call = finding.code == FindingCode::DeadAlternative;
        Problem {
            code: Code::Finding(finding.code),
            places: self.places(&[finding.regex_span]),
            title: escape(&finding.message),
            details: self.assumption().filter(|_| depends_on_call).into_iter().collect(),
            witness: None,
            fixes: finding.regex.iter().map(|regex| self.fix(regex, None, false)).collect(),
        }
    }

    fn fix(&self, regex: &str, message: Option<&str>, is_safe: bool) -> Fix {
        let edits = self.pattern.edits(self.text, regex);
        Fix { regex: regex.into(), message: message.map(escape), edits, is_safe }
    }

    fn places(&self, spans: &[Span]) -> Vec<std::ops::Range<usize>> {
        let mut places: Vec<_> = spans.iter().map(|&span| self.pattern.locate(span)).collect();
        places.extend(spans.is_empty().then(|| self.pattern.range()));
        places.sort_by_key(|place| place.start);
        places
    }

    fn assumption(&self) -> Option<(&'static str, String)> {
        let note = "The call cannot be seen, so a search was assumed.";
        (self.pattern.usage.certainty == Certainty::Assumed).then(|| ("note", note.into()))
    }
}
