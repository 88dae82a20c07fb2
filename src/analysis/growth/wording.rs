//! Growth in English.

use super::assessment::{Doubt, Evidence};
use super::order::Order;
use crate::analysis::written::Written;
use crate::engine::Limit;
use crate::syntax::Span;

/// The most parts that a message names.
const NAMED_PARTS: usize = 4;

pub(in crate::analysis) fn describe_order(order: Order) -> String {
    String::from(match order.degree() {
        None => "exponential",
        Some(1) => "linear",
        Some(2) => "quadratic",
        Some(3) => "cubic",
        Some(degree) => return format!("polynomial of degree {degree}"),
    })
}

pub(in crate::analysis) fn describe_cause(
    written: &Written<'_>,
    spans: &[Span],
    evidence: &Evidence,
    billion_steps_at: Option<u64>,
) -> String {
    let mut names: Vec<_> =
        spans.iter().take(NAMED_PARTS).map(|&span| written.quote(span)).collect();
    if spans.len() > NAMED_PARTS {
        names.push(format!("{} more", spans.len() - NAMED_PARTS));
    }
    let (last, searches) = (names.pop(), evidence.culprits.includes_search);
    let cause = match (names.join(", ").as_str(), last) {
        (_, None) => "Each attempt of the search goes over the same text again".into(),
        ("", Some(part)) if evidence.order == Order::EXPONENTIAL => {
            format!("{part} can match the same text in many ways, and all are tried")
        }
        ("", Some(part)) if searches => {
            format!(
                "The search starts at each position, and {part} goes over the same text each time"
            )
        }
        ("", Some(part)) => format!("{part} goes over the same text again and again"),
        (others, Some(last)) => {
            let again = if searches { ", from each position of the search" } else { "" };
            format!(
                "{others} and {last} compete for the same text, and each way to share it is tried{again}"
            )
        }
    };
    let longest = evidence.samples[1];
    let cost = match billion_steps_at {
        Some(length) => format!("About {length} characters cost a billion steps"),
        None => format!("{} characters cost {} steps", longest.length, longest.steps),
    };
    format!(
        "{cause}. {cost}. That is the plain backtracker's count: a real engine's optimisations may \
         spare some cases."
    )
}

pub(in crate::analysis) fn describe_doubt(doubt: Doubt) -> String {
    String::from(match doubt {
        Doubt::Limit(Limit::Memory) => "The analysis used up its budget of memory.",
        Doubt::Limit(Limit::Work | Limit::EndlessRecursion) => {
            "The analysis used up its budget of work."
        }
        Doubt::Gap(construct) => {
            return format!("No slow string was found, but the proof does not cover {construct}.");
        }
        Doubt::Unconfirmed => {
            "No slow string was found, but the proof has to leave open what a reference, a \
             condition, a verb or a lookbehind does, and so cannot rule one out."
        }
        Doubt::LargeCounts => {
            "No slow string was found, but the counts in braces are too large to prove that 1,000 \
             characters take under ten million steps."
        }
    })
}
