//! Patterns that backtrack without end, and how long the work budget lasts where it runs out.

use rxtrace::{Fragment, Report};

use crate::timing::{now, shown, side_by_side};
use crate::workloads::{self, WINDOW_STARTS, answer, answer_window, options};

pub fn run() {
    use Fragment::First;
    let a = |count| "a".repeat(count);
    println!(
        "| pattern | string | verdict | time | steps | time with `profile` |\n| --- | --- | --- | --- | --- | --- |"
    );
    for (pattern, name, text, fragment) in workloads::runaways() {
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
    for first_step in WINDOW_STARTS {
        let [time] = side_by_side([&mut || _ = answer_window(first_step)]);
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
        let start = now();
        let verdict = answer(pattern, &text, &options(First, 0, 0, false)).verdict;
        println!(
            "| `{}` | {name} | {verdict:?} | {} |",
            pattern.replace('|', r"\|"),
            shown((now() - start).as_secs_f64())
        );
    }
}
