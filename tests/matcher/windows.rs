//! The state that comes with a window is the one that a frontend gets by replaying the trace.

use rxtrace::Arena;
use serde_json::{Map, Value, json};

use crate::api::result;
use crate::for_each_case_from;
use crate::oracles::agreement::{FRAGMENTS, compile, full_trace};
use crate::oracles::generate::{GENERATORS, Generator};
use crate::oracles::replay::replay;
use crate::oracles::spans::positions;

#[test]
fn a_window_has_the_steps_and_the_state_of_the_full_trace() {
    GENERATORS.into_iter().for_each(|(_, generator)| check_windows(generator));
}

fn check_windows(generator: Generator) {
    let mut with_captures = 0;
    for_each_case_from(generator, 4000, |case, choose| {
        let Ok(regex) = compile(&case) else { return };
        let fragment = FRAGMENTS[choose(3)];
        let Some((steps, _)) = full_trace(&regex, &case.text, fragment)
            .filter(|(steps, _)| (2..2000).contains(&steps.len()))
        else {
            return;
        };
        let first = 1 + choose(steps.len() - 1);
        let ask = |first_step| {
            let more = json!({"dialect": case.dialect.name(), "flags": case.flags, "first_step": first_step});
            result(&case.pattern, &case.text, &format!("{fragment:?}").to_lowercase(), more)
        };
        let (full, found) = (ask(0), ask(first));
        assert_eq!(found["steps"], json!(full["steps"].as_array().unwrap()[first..]));
        assert_eq!((&found["captures"], full.get("window")), (&full["captures"], None));

        let arena = Arena::default();
        let root = case.parse(&arena).unwrap();
        let length = positions(case.dialect, &case.text).len() as u32;
        let state = &replay(root, length, &steps[..=first])[first];
        let (mut by_index, mut by_name) = (Map::new(), Map::new());
        for (&group, span) in &state.captures {
            match regex.group_name(group) {
                Some(name) => by_name.entry(name).or_insert(json!(span)),
                None => by_index.entry(group.to_string()).or_insert(json!(span)),
            };
        }
        let (window, span) = (&found["window"], steps[first].regex_span);
        let whole = [state.match_start.min(state.position), state.position];
        assert_eq!(
            window["captures"],
            json!({"whole": whole, "by_index": by_index, "by_name": by_name})
        );
        assert_eq!(window["regex_span"], json!([span.start, span.end]));

        // Of a group that is open more than once, by recursion, the innermost is reported.
        if !steps[..=first].iter().any(|step| step.construct == rxtrace::Construct::Subroutine) {
            let open: Vec<_> = state
                .open
                .iter()
                .filter_map(|&(group, start)| Some(json!([group?, start])))
                .collect();
            let listed = |group: &Value| json!([group["index"], group["string_pos"]]);
            assert_eq!(
                window["open_groups"].as_array().unwrap().iter().map(listed).collect::<Vec<_>>(),
                open
            );
        }
        with_captures += usize::from(!state.captures.is_empty());
    });
    assert!(with_captures > 100, "only {with_captures} windows had captures");
}

#[test]
fn a_window_past_the_end_has_only_the_verdict() {
    for first_step in [3, u64::MAX] {
        let found = result("ab", "ab", "whole", json!({"first_step": first_step}));
        assert_eq!(found["steps"], json!([{"type": "end", "string_pos": 2, "success": true}]));
        assert_eq!((&found["truncated"], found.get("window")), (&json!(true), None));
    }
}
