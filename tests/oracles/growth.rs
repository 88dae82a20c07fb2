//! The answers of a check, against brute force over a small alphabet.

use rxtrace::internals::check_in_slices;
use rxtrace::{
    Check, CheckOptions, FindingCode, Fragment, Growth, Match, Options, Regex, Verdict, WorstCase,
};

use super::generate::{Case, Choose};

const FRAGMENTS: [Fragment; 3] = [Fragment::First, Fragment::Whole, Fragment::All];

/// Checks a pattern for one fragment, and holds the answer to the matcher's own runs. The alphabet
/// is `a`, `b` and the first character of the case's text.
pub fn holds(case: &Case, choose: Choose<'_>) -> Option<Check> {
    let mut options = CheckOptions::default();
    (options.fragment, options.max_work) = (FRAGMENTS[choose(3)], 20_000_000);
    let check = rxtrace::check(case.dialect, &case.pattern, case.flags(), &options).ok()?;
    if choose(8) == 7 {
        let slice = 1 + choose(200) as i64;
        let paused = check_in_slices(case.dialect, &case.pattern, case.flags(), &options, || slice);
        assert_eq!(paused.as_ref(), Ok(&check), "pausing changed the answer");
    }
    let letters = ['a', 'b', case.text.chars().next().unwrap_or('!')];
    let judge =
        Judge { case, regex: compile(case, &case.pattern), fragment: options.fragment, letters };
    match &check.growth {
        Growth::Linear => judge.is_linear(choose),
        Growth::Polynomial(degree, worst) => {
            judge.is_shown(worst, 2f64.powf(f64::from(*degree) - 0.5))
        }
        Growth::Exponential(worst) => judge.is_shown(worst, 1000.0),
        _ => {}
    }
    for finding in &check.findings {
        let whole = (0, case.pattern.chars().count() as u32);
        match (finding.code, &finding.regex) {
            (FindingCode::DeadAlternative, Some(mended)) => {
                judge.finds_same(mended, judge.fragment, true)
            }
            (FindingCode::NeverMatches, _)
                if (finding.regex_span.start, finding.regex_span.end) == whole =>
            {
                judge.finds_same("(?!)", judge.fragment, false);
            }
            _ => {}
        }
    }
    Some(check)
}

fn compile(case: &Case, pattern: &str) -> Regex {
    Regex::new_in(case.dialect, pattern, case.flags()).expect(pattern)
}

fn options(fragment: Fragment, profile: bool) -> Options {
    let mut options = Options::default();
    (options.fragment, options.profile, options.max_steps) = (fragment, profile, 0);
    options
}

struct Judge<'j> {
    case: &'j Case,
    regex: Regex,
    fragment: Fragment,
    letters: [char; 3],
}

impl Judge<'_> {
    /// All the words of up to `length` letters. The empty one is first.
    fn words(&self, length: usize) -> Vec<String> {
        let (mut words, mut done) = (vec![String::new()], 0);
        while words[done].chars().count() < length {
            words.extend(self.letters.map(|letter| format!("{}{letter}", words[done])));
            done += 1;
        }
        words
    }

    fn steps(&self, text: &str) -> u64 {
        self.regex.trace(text, &options(self.fragment, true), |_| {}).profile.unwrap().steps
    }

    fn is_linear(&self, choose: Choose<'_>) {
        let short = self.words(2);
        let longer = self.words(4);
        let pumps = short[1..].iter().chain([0; 4].map(|_| &longer[1 + choose(longer.len() - 1)]));
        for pump in pumps {
            let prefixes = ["", &short[choose(short.len())]];
            for (prefix, suffix) in
                short[..4].iter().flat_map(|suffix| prefixes.map(|one| (one, suffix)))
            {
                let steps = |repeats| self.steps(&[prefix, &pump.repeat(repeats), suffix].concat());
                // Counts can make a linear pattern start steeply, so only lasting growth is a fault.
                let grows = [12, 96, 768]
                    .iter()
                    .all(|&repeats| steps(2 * repeats) > 5 * steps(repeats) / 2);
                assert!(
                    !grows,
                    "not linear under {:?}: {prefix:?} {pump:?} {suffix:?}",
                    self.fragment
                );
            }
        }
    }

    fn is_shown(&self, worst: &WorstCase, ratio: f64) {
        for sample in &worst.samples {
            let parts = worst.witness.iter();
            let text: String = parts
                .map(|part| {
                    part.text.repeat(if part.repeated { sample.repeats as usize } else { 1 })
                })
                .collect();
            assert_eq!(
                (self.steps(&text), text.chars().count() as u64),
                (sample.steps, sample.length)
            );
        }
        let [.., short, long] = worst.samples[..] else { panic!("too few samples") };
        assert_eq!(long.repeats, 2 * short.repeats);
        assert!(long.steps >= 100_000 && long.steps as f64 >= ratio * short.steps as f64);
        for rewrite in &worst.rewrites {
            for fragment in FRAGMENTS {
                if fragment == self.fragment || rewrite.holds_anywhere {
                    self.finds_same(&rewrite.regex, fragment, rewrite.same_captures);
                }
            }
        }
    }

    fn finds_same(&self, pattern: &str, fragment: Fragment, with_captures: bool) {
        let (other, options) = (compile(self.case, pattern), options(fragment, false));
        for text in self.words(5) {
            let [old, new] =
                [&self.regex, &other].map(|regex| regex.trace(&text, &options, |_| {}));
            if matches!(old.verdict, Verdict::Undecided(_)) {
                continue;
            }
            let spans =
                |matches: &[Match]| matches.iter().map(|one| one.group(0)).collect::<Vec<_>>();
            let is_same = spans(&old.matches) == spans(&new.matches)
                && (!with_captures || old.matches == new.matches);
            assert!(is_same, "{pattern} differs on {text:?} under {fragment:?}");
        }
    }
}
