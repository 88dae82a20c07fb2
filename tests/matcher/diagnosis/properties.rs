//! What holds for every diagnosis.

use rxtrace::internals::Connection;
use serde_json::json;

use crate::oracles::advice::{self, ask};
use crate::oracles::generate;
use crate::oracles::log_grammar::{grammar, spoil};

#[test]
fn all_advice_matches_and_the_blamed_step_is_in_the_trace() {
    let mut connection = Connection::with_options(&["--max-work", "4000000"]);
    let (mut failures, mut nearest, mut hints) = (0, 0, 0);
    for (_, generator) in generate::GENERATORS {
        crate::for_each_case_from(generator, 2000, |case, choose| {
            let diagnosis =
                advice::check(&mut connection, &case, ["whole", "first", "all"][choose(3)]);
            failures += usize::from(diagnosis.get("failure").is_some());
            nearest += usize::from(diagnosis.get("nearest").is_some());
            hints += diagnosis["hints"].as_array().unwrap().len();
        });
    }
    println!("{failures} failures, {nearest} nearest strings, {hints} hints");
    assert!(failures > 1000 && nearest > failures / 3 && hints > 200);
}

#[test]
fn a_string_one_edit_from_a_match_has_a_nearest_string() {
    let mut connection = Connection::with_options(&["--max-work", "40000000"]);
    let (mut near, mut found) = (0, 0);
    crate::for_each_case(6000, |mut case, choose| {
        let fragment = ["whole", "first"][choose(2)];
        let mut verdict = |string: &str| {
            let request = json!({"regex": case.pattern, "flags": case.flags, "string": string, "fragment": fragment, "max_steps": 0});
            ask(&mut connection, &request)["match_results"][0]["matched"].as_bool()
        };
        let mut spoiled: Vec<char> = case.text.chars().collect();
        spoiled.insert(choose(spoiled.len() + 1), 'z');
        let spoiled = String::from_iter(spoiled);
        if verdict(&case.text) == Some(true) && verdict(&spoiled) == Some(false) {
            case.text = spoiled;
            near += 1;
            found += usize::from(
                advice::check(&mut connection, &case, fragment).get("nearest").is_some(),
            );
        }
    });
    println!("{found} of {near}");
    assert!(near > 100 && found * 100 >= near * 98, "{found} of {near}");
}

#[test]
fn a_spoiled_character_of_a_log_line_is_pointed_at() {
    let mut connection = Connection::default();
    for fragment in ["whole", "first"] {
        let (mut failed, mut pointed) = (0, 0);
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let sizes = (rng.usize(300..2500), rng.usize(60..200));
            let grammar = grammar(&mut rng, sizes.0, sizes.1);
            let (spoiled, at) = spoil(&mut rng, &grammar.line);
            let mut result = |string: &str| {
                let request = json!({"regex": grammar.pattern, "string": string, "fragment": fragment, "max_steps": 0, "diagnose": true});
                ask(&mut connection, &request)["match_results"][0].take()
            };
            assert_eq!(result(&grammar.line)["matched"], true, "seed {seed}");
            let result = result(&spoiled);
            if result["matched"] == false {
                assert!(result["diagnosis"]["nearest"].is_string(), "seed {seed}");
                failed += 1;
                pointed += usize::from(result["diagnosis"]["failure"]["string_pos"] == at);
            }
        }
        println!("{fragment}: {pointed} of {failed}");
        assert!(failed > 250 && pointed * 100 >= failed * 90, "{fragment}: {pointed} of {failed}");
    }
}
