//! Patterns that backtrack without end, and how long the work budget lasts where it runs out.

use std::time::Instant;

use rxtrace::{Flags, Fragment, Options, Regex, Report};

use crate::timing::{shown, side_by_side};

fn options(fragment: Fragment, first_step: u64, max_steps: u64, profile: bool) -> Options {
    let mut options = Options::default();
    (options.fragment, options.first_step, options.max_steps, options.profile) =
        (fragment, first_step, max_steps, profile);
    options
}

/// With fresh memory, as a request this large gets it.
fn answer(pattern: &str, text: &str, options: &Options) -> Report {
    Regex::new(pattern, Flags::NONE)
        .unwrap()
        .trace(text, options, |step| _ = std::hint::black_box(step))
}

pub fn run() {
    use Fragment::{First, Whole};
    let a = |count| "a".repeat(count);
    let spaces = |count| " ".repeat(count) + "x";
    println!(
        "| pattern | string | verdict | time | steps | time with `profile` |\n| --- | --- | --- | --- | --- | --- |"
    );
    for (pattern, name, text, fragment) in [
        ("(a+)+b", "40 `a`", a(40), Whole),
        ("(a+)+b", "10,000 `a`", a(10_000), Whole),
        ("(a+)+$", "10,000 `a`, `!`", a(10_000) + "!", Whole),
        ("(a+)+$", "100,000 `a`, `!`", a(100_000) + "!", Whole),
        ("(?:(a+)+b|(a*)c)", "5,000 `a`, `c`", a(5000) + "c", Whole),
        (r"\s+$", "200,000 spaces, `x`", spaces(200_000), First),
        (r"(?>\s+)$", "2,000 spaces, `x`", spaces(2000), First),
        (r"(a+)+\1$", "200 `a`, `!`", a(200) + "!", Whole),
    ] {
        let (plain, profiled) = (options(fragment, 0, 0, false), options(fragment, 0, 0, true));
        let [verdict_time, profile_time] =
            side_by_side([&mut || _ = answer(pattern, &text, &plain), &mut || {
                _ = answer(pattern, &text, &profiled)
            }]);
        let Report { verdict, profile: Some(profile), .. } = answer(pattern, &text, &profiled)
        else {
            unreachable!()
        };
        let (pattern, bound) = (pattern.replace('|', r"\|"), if profile.exact { "" } else { "≥ " });
        println!(
            "| `{pattern}` | {name} | {verdict:?} | {} | {bound}{} | {} |",
            shown(verdict_time),
            profile.steps,
            shown(profile_time)
        );
    }

    println!("\n| 100 steps of `(a+)+b` on 40 `a`, from step | time |\n| --- | --- |");
    for first_step in [0, 1_000_000, 6_047_313_952_766, 12_094_627_905_432] {
        let (text, window) = (a(40), options(Whole, first_step, 100, false));
        let [time] = side_by_side([&mut || _ = answer("(a+)+b", &text, &window)]);
        println!("| {first_step} | {} |", shown(time));
    }

    println!("\n| pattern | string | verdict | time |\n| --- | --- | --- | --- |");
    for (pattern, name, text) in [
        (r"(a*)(a*)(a*)(a*)\1\2\3\4[bc]", "2,000 `a`", a(2000)),
        (r"(?:(a|aa)(?1)?)+\1[bc]", "2,000 `a`", a(2000)),
        (r"(?i)([à-ÿ]*)([à-ÿ]*)([à-ÿ]*)\1\2\3b", "5,000 `É`", "É".repeat(5000)),
        (r"(?=((?:a|b)*))\1[bc]", "100,000 `a`", a(100_000)),
        (r"(\w+)\s\1", "1,000,000 `a`", a(1_000_000)),
    ] {
        let start = Instant::now();
        let verdict = answer(pattern, &text, &options(First, 0, 0, false)).verdict;
        println!(
            "| `{}` | {name} | {verdict:?} | {} |",
            pattern.replace('|', r"\|"),
            shown(start.elapsed().as_secs_f64())
        );
    }
}
