//! The steps of a reply are those of the plain trace. The server takes and writes runs of steps
//! together, which the library does not.

use rxtrace::Event;
use rxtrace::internals::Connection;
use serde_json::json;

use super::advice::ask;
use super::agreement::{FRAGMENTS, compile, full_trace};
use super::generate::{Case, Choose};

/// Compares the numbers in each step of a whole trace, or of a part. Returns how many steps that covered.
pub fn check(connection: &mut Connection, case: &Case, choose: Choose<'_>) -> usize {
    let Ok(regex) = compile(case) else { return 0 };
    let fragment = FRAGMENTS[choose(3)];
    let Some((steps, _)) = full_trace(&regex, &case.text, fragment) else { return 0 };
    let first = [0, choose(steps.len() + 1)][choose(2)];
    let count = [steps.len(), choose(steps.len() + 1)][choose(2)];
    let request = json!({
        "regex": case.pattern, "flags": case.flags, "dialect": case.dialect.name(),
        "string": case.text, "fragment": format!("{fragment:?}").to_lowercase(),
        "first_step": first, "max_steps": count,
    });
    let data = ask(connection, &request);
    let (_end, written) =
        data["match_results"][0]["steps"].as_array().unwrap().split_last().unwrap();
    assert_eq!(written.len(), count.min(steps.len() - first), "{request}");
    for (written, step) in written.iter().zip(&steps[first..]) {
        let has_numbers = match step.event {
            Event::Matched(span) | Event::Accepted(span) => {
                written["string_span"] == json!([span.start, span.end])
            }
            Event::Finished(span, number) => {
                written["string_span"] == json!([span.start, span.end])
                    && (written["num_repetitions"] == number
                        || written["alternative_chosen"] == number)
            }
            Event::Backtracked(at, kept) => {
                written["string_pos"] == at && (written["continue_after_step"] == kept)
            }
            Event::Failed(at, _) | Event::GaveUp(at, _) => {
                written["string_pos"] == at && written["success"] == false
            }
            event => written["string_pos"] == event.position(),
        };
        let span = json!([step.regex_span.start, step.regex_span.end]);
        let has_span = written.get("regex_span").is_none_or(|written| *written == span);
        assert!(has_numbers && has_span, "{request}: {written} for {step:?}");
    }
    written.len()
}
