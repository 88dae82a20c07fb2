//! Random strings, before and after `--fix`, as Node, Python and PHP themselves read them.

use std::process::Command;

use super::Folder;

struct Host {
    program: &'static str,
    file: &'static str,
    /// It makes the call print its pattern as JSON.
    prelude: &'static str,
    /// `@` stands for the argument.
    call: &'static str,
    plus: &'static str,
    /// What stands around the pattern in its string.
    delimiters: [&'static str; 2],
    /// The quotes around `@`, and the ways to write a character in them beside [`ANYWHERE`].
    quotings: &'static [(&'static str, &'static str)],
}

const ANYWHERE: &str = r"a 7 % \x41 \\\\ \t \\s \d {{a $% ,";

fn compare(host: &Host) {
    let mut random = fastrand::Rng::with_seed(15);
    let mut piece = |around: [&str; 2]| {
        let (quotes, own) = host.quotings[random.usize(..host.quotings.len())];
        let members: Vec<_> = ANYWHERE.split(' ').chain(own.split(' ')).collect();
        let chosen: String =
            (0..random.usize(1..4)).map(|_| members[random.usize(..members.len())]).collect();
        quotes.replace('@', &format!("{}{chosen}{}", around[0], around[1]))
    };
    let [opening, closing] = host.delimiters;
    let (start, end) = (format!("{opening}["), format!("]+$(){closing}"));
    let calls = (0..300).map(|index| {
        let argument = match index % 2 {
            0 => piece([&start, &end]),
            _ => [piece([&start, ""]), piece(["", &end])].join(host.plus),
        };
        host.call.replace('@', &argument)
    });
    let code = format!("{}\n{}\n", host.prelude, calls.collect::<Vec<_>>().join("\n"));
    let folder = Folder::with(&[(host.file, code)]);
    let agree = || {
        let output = Command::new(host.program).arg(folder.path(host.file)).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        let printed = String::from_utf8(output.stdout).unwrap();
        let listed = folder.list(&[]);
        assert_eq!((printed.lines().count(), listed.len()), (300, 300));
        for (printed, listed) in printed.lines().zip(listed) {
            let ours = [opening, listed["regex"].as_str().unwrap(), closing].concat();
            assert_eq!(ours, serde_json::from_str::<String>(printed).unwrap(), "{listed}");
        }
    };
    agree();
    let outcome = folder.lint(&["--fix"]);
    assert_eq!(outcome.stderr, "");
    assert!(folder.read(host.file).matches("(?<![").count() > 200, "{}", outcome.stdout);
    agree();
}

#[test]
#[ignore = "needs node"]
fn node() {
    compare(&Host {
        program: "node",
        file: "a.js",
        prelude: "const RegExp = (pattern) => ({ test() { console.log(JSON.stringify(pattern)); } });",
        call: "RegExp(@).test('');",
        plus: " + ",
        delimiters: ["", ""],
        quotings: &[
            ("'@'", "\" \\' ` é \\u00e9 \\u{1f600} \\ud83d\\ude00 \\101 \\0a \\\n% \\v \\é"),
            ("\"@\"", "' \\\" ${ 😀 \\n \\b"),
            ("`@`", "' \" \\` \\${ \n \r\n \\\r\n% é"),
            ("String.raw`@`", "' \\` \n é \\u00e9"),
        ],
    });
}

#[test]
#[ignore = "needs python3"]
fn python() {
    compare(&Host {
        program: "python3",
        file: "a.py",
        prelude: "import json, re\nre.search = lambda pattern, _: print(json.dumps(pattern))",
        call: "re.search(@, '')",
        plus: " ",
        delimiters: ["", ""],
        quotings: &[
            ("'@'", "\" \\' é \\u00e9 \\U0001f600 \\N{BULLET} \\101 \\0a \\\n% \\a \\é"),
            ("R\"@\"", "' \\\" é \\n"),
            ("'''@'''", "\" 'a \\' \n \r\n é"),
            ("r\"\"\"@\"\"\"", "' \"a \n \\\n"),
            ("f'@'", "}} \" \\u00e9"),
            ("rf'@'", "}} \\{{ \\'"),
        ],
    });
}

#[test]
#[ignore = "needs php"]
fn php() {
    compare(&Host {
        program: "php",
        file: "a.php",
        prelude: "<?php namespace T; function preg_match($pattern) { echo json_encode($pattern), \"\\n\"; }",
        call: "preg_match(@);",
        plus: " . ",
        delimiters: ["/", "/u"],
        quotings: &[
            ("'@'", "\" \\' é $a \\n \n"),
            ("\"@\"", "' \\\" \\' é \\u{1f600} \\xc3\\xa9 \\101 \\e \\$a \\v"),
            ("<<<R\n@\nR", "' \" \\\" \\$a é \n%"),
            ("<<<'R'\n  @\n  R", "' \" $a é"),
        ],
    });
}
