//! Against real PCRE2.

use std::collections::BTreeMap;

use rxtrace::{Fragment, Regex, Verdict};

use crate::oracles::agreement::{self, Comparison};
use crate::oracles::generate;
use crate::oracles::pcre2::Pcre2;
use crate::{for_each_case, for_each_case_from};

#[test]
fn generated_patterns_get_pcre2s_answers() {
    let mut tally = BTreeMap::new();
    for_each_case(40_000, |case, _| *tally.entry(agreement::with_pcre2(&case)).or_insert(0) += 1);
    println!("{tally:?}");
    let total: u32 = tally.values().sum();
    // The comparison means little unless each of these is common.
    for outcome in [Comparison::BothRefuse, Comparison::NoMatch, Comparison::Match] {
        assert!(tally[&outcome] > total / 10, "{tally:?}");
    }
}

/// Where `pattern` matches in `text`, by us and by PCRE2, as byte offsets.
fn assert_same_matches(pattern: &str, flags: &str, text: &str) {
    let mut wanted = Vec::new();
    Pcre2::new(pattern, flags, 0)
        .unwrap()
        .find_all(text, |offsets| wanted.push(offsets[0]..offsets[1]))
        .unwrap();
    let mut options = agreement::options(Fragment::All, 0, 0);
    (options.max_work, options.max_matches) = (u64::MAX, usize::MAX);
    let report = Regex::new(pattern, flags.parse().unwrap()).unwrap().trace(text, &options, |_| {});
    let offsets: Vec<_> =
        text.char_indices().map(|(offset, _)| offset).chain([text.len()]).collect();
    let spans = report.matches.iter().map(|found| found.span());
    let found: Vec<_> =
        spans.map(|span| offsets[span.start as usize]..offsets[span.end as usize]).collect();
    let verdict = if wanted.is_empty() { Verdict::NoMatch } else { Verdict::Match };
    assert_eq!(report.verdict, verdict, "{pattern} under {flags:?}");
    // The lists can be long, so only their first difference is shown.
    for index in 0..found.len().max(wanted.len()) {
        assert_eq!(
            found.get(index),
            wanted.get(index),
            "match {index} of {pattern} under {flags:?}"
        );
    }
}

#[test]
fn named_classes_hold_the_same_characters_as_in_pcre2() {
    // The planes in between have no characters, and the last two only private ones.
    let text: String = ('\0'..='\u{323ff}')
        .chain('\u{e0000}'..='\u{e01ff}')
        .chain(['\u{f0000}', char::MAX])
        .collect();
    let properties = "Any L& Lc Xan Xsp Xps Xuc Xwd C Cc Cf Cn Co L Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi Po Ps S Sc Sk \
        Sm So Z Zl Zp Zs Latin Greek Han Yi Deva Arabic Common Inherited Unknown Garay sc:Han sc=Zinh scx:Cyrl \
        AHex Alpha ASCII Bidi_C Bidi_M Cased CI CWCF CWCM CWL CWT CWU Dash Dep DI Dia EBase EComp EMod Emoji EPres Ext ExtPict Gr_Base \
        Gr_Ext Gr_Link Hex IDC IDS ID_Compat_Math_Start ID_Compat_Math_Continue Ideo IDSB IDST IDSU InCB Join_C LOE Lower Math MCM NChar \
        Pat_Syn Pat_WS PCM QMark Radical RI SD STerm Term UIdeo Upper VS WSpace XIDC XIDS bc=AL bc=AN bc=B bc=BN bc=CS bc=EN bc=ES bc=ET \
        bc=FSI bc=L bc=LRE bc=LRI bc=LRO bc=NSM bc=ON bc=PDF bc=PDI bc=R bc=RLE bc=RLI bc=RLO bc=S bc=WS";
    for name in properties.split_whitespace() {
        assert_same_matches(&format!(r"\p{{{name}}}+"), "", &text);
    }
    let posix =
        "alpha lower upper alnum ascii blank cntrl digit graph print punct space word xdigit";
    let classes = posix.split(' ').map(|name| format!("[[:{name}:]]+"));
    for class in
        classes.chain([r"\d+", r"\w+", r"\s+", r"\h+", r"\v+", r"\R", r"\p{Lu}+"].map(String::from))
    {
        for flags in ["", "u", "iu"] {
            assert_same_matches(&class, flags, &text);
        }
    }
}

#[test]
fn letters_have_the_same_cases_as_in_pcre2() {
    let is_cased = |c: &char| c.to_lowercase().ne([*c]) || c.to_uppercase().ne([*c]);
    let letters: String = ('\0'..='\u{1ffff}').filter(is_cased).collect();
    for (index, letter) in letters.chars().enumerate() {
        // A literal and a class find their other cases in different ways.
        let forms = [
            format!("{letter}"),
            format!("[{letter}~]"),
            format!("(?r){letter}"),
            format!("(?r)[{letter}~]"),
        ];
        assert_same_matches(&forms[index % 2], "i", &letters);
        if letter < '\u{250}' || ('\u{2100}'..'\u{2200}').contains(&letter) {
            forms.iter().for_each(|form| assert_same_matches(form, "i", &letters));
        }
    }
}

#[test]
fn clusters_and_script_runs_end_where_they_do_in_pcre2() {
    // Hangul, flags, emoji and what joins them, marks, Indic and prepended letters, Han and the
    // scripts that go with it, other scripts, and digits of several sets.
    let characters: Vec<_> =
        "\u{1100}\u{1161}\u{11a8}가한🇫🇷👩💻❤\u{200d}\u{200c}\u{fe0f}🏽\u{301}\u{903}\
        क\u{94d}ष\u{600}\u{e33}\r\n 中あカーㄅ、aяαب\u{640}1٣۳१１𝟏𝟙\u{378}"
            .chars()
            .collect();
    let (mut random, mut text) = (fastrand::Rng::with_seed(1), String::new());
    for _ in 0..6000 {
        // Neighbours in the list belong together, so each word draws on a few of them.
        let first = random.usize(..characters.len());
        let near = (0..6).map(|_| characters[(first + random.usize(..7)) % characters.len()]);
        text.extend(near);
    }
    for pattern in [r"\X", r".\X", r"(*sr:.{1,8})", r"(*asr:...)", r"(*sr:\X\X)"] {
        assert_same_matches(pattern, "s", &text);
    }
}

#[test]
fn patterns_dense_in_verbs_get_pcre2s_answers_by_every_way() {
    let (mut compared, mut total) = (0, 0);
    for_each_case_from(generate::verbs::case, 10_000, |case, choose| {
        let outcome = agreement::with_pcre2(&case);
        compared += u32::from(matches!(outcome, Comparison::Match | Comparison::NoMatch));
        total += 1;
        agreement::with_plain_trace(&case, choose);
    });
    assert!(compared > total / 2, "only {compared} of {total} were compared");
}
