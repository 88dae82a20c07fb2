//! Which patterns are found, where they stand, and how they are taken to be called.

use serde_json::json;

use super::{Folder, problems};

/// Each pattern as `regex/flags`, and how many are built at run time.
#[track_caller]
fn assert_finds(name: &str, code: &str, wanted: &[&str], built: u64) {
    let folder = Folder::with(&[(name, code)]);
    let shown = |one: &serde_json::Value| {
        format!("{}/{}", one["regex"].as_str().unwrap(), one["flags"].as_str().unwrap_or("?"))
    };
    assert_eq!(folder.list(&[]).iter().map(shown).collect::<Vec<_>>(), wanted, "{code}");
    assert_eq!(folder.json()["summary"]["built_at_run_time"], built, "{code}");
}

#[test]
fn a_listed_pattern_has_its_place_and_its_request() {
    let folder = Folder::with(&[("src/a.js", "\n'é😀'.match(/a\\/b/gi)")]);
    let wanted = json!({
        "file": "src/a.js", "line": 2, "column": 13, "regex": "a\\/b", "flags": "gi", "dialect": "javascript",
    });
    assert_eq!(folder.list(&[]), [wanted]);
}

#[test]
fn javascript() {
    for (code, wanted, built) in [
        (
            "x = a / b / c; y = '/s/'; // /t/\nif (x) /[/]/g.test(`/u/${/=/}`)",
            &["[/]/g", "=/"][..],
            0,
        ),
        (
            r#"new RegExp("\\d\d", 'i'); RegExp(`a` + ("b" /* c */)); new window.RegExp("c", undefined)"#,
            &[r"\dd/i", "ab/", "c/"],
            0,
        ),
        (r"new RegExp(String.raw`\d\``, `m`)", &[r"\d\`/m"], 0),
        (r#"RegExp("[\uD800-\uDBFF]\uD83D\uDE00")"#, &[r"[\uD800-\uDBFF]😀/"], 0),
        ("RegExp(a); RegExp(`a${b}`); RegExp('a' + b); RegExp(...c); RegExp(tag`a`)", &[], 5),
        ("RegExp('a', flags)", &["a/?"], 1),
        ("new RegExp(/a/, 'g'); new RegExp; other.RegExp('('); RegExp.escape('(')", &["a/"], 0),
        ("const e = <a href='/x/' b={/y/}>/z/</a>", &["y/"], 0),
        ("function f( {\n  const r = /a+/;\n  if (", &["a+/"], 0),
    ] {
        assert_finds("a.js", code, wanted, built);
    }
    assert_finds("a.ts", "const r = <RegExp>/a/; f<T>(new RegExp('b' as const))", &["a/", "b/"], 0);
    assert_finds("a.tsx", "const e: E = <A<T> b={/a/u} />", &["a/u"], 0);
}

/// Blocks with no pattern are hidden from the parser, unless the code gives cause for doubt.
#[test]
fn javascript_gives_the_same_whether_or_not_all_is_parsed() {
    let uses = "function f() { g(r); } function h() { r.test(s); }";
    for (name, code) in [
        ("a.js", format!(r"const a = 1, r = (new window.RegExp('\\s+$')); {uses}")),
        ("a.ts", format!(r"let r: A<B, {{ c: C, d: D, }}> | [E,] = /\s+$/ as R; {uses}")),
        ("a.js", r"x = { r: /^(\w+\s?)*$/ }; function f() { g(x.r.source); }".into()),
        ("a.js", r"function f() { /* rxtrace-ignore */ } x = /\s+$/".into()),
        ("a.js", r"{ a = (b) / 2 / c[0] / d.return / 3; } { return !/[/}]{\s+$/.test(s); }".into()),
        ("a.js", r"{ x = `}${{ a: '{' }}${/\s+$/.test(s)}`; } { y = `${z}`; }".into()),
        ("a.js", r"{ if (a) /\s+$/.test(s); } { b = c / d; }".into()),
        ("a.js", r"{ {} /\s+$/.test(s); } { b = c / d; }".into()),
        ("a.js", r"{ a++ / b; } { c = typeof /\s+$/; } { d / e; }".into()),
        ("a.ts", r"{ a! / b; } { c = /\s+$/; } { d / e; }".into()),
        ("a.js", r"{ x = <a>it's</a>; } { /\s+$/.test(s); } { y = <a>it's</a>; }".into()),
        ("a.js", "{ a();\r b(); }\r{ c = /\\s+$/; }".into()),
    ] {
        // A name that is not ASCII is such a cause.
        let [abridged, whole] =
            ["e", "é"].map(|first| Folder::with(&[(name, format!("{first};\n{code}"))]).json());
        assert_eq!(abridged["summary"]["patterns"], 1, "{code}");
        assert_eq!(abridged, whole, "{code}");
    }
}

#[test]
fn columns_are_right_all_along_a_long_line() {
    let item = "'é😀',/[A-z]/,";
    let folder = Folder::with(&[("a.js", format!("'😀'\nx=[{}]", item.repeat(500)))]);
    let columns: Vec<_> = folder.list(&[]).iter().map(|one| one["column"].clone()).collect();
    assert_eq!(columns, Vec::from_iter((0..500).map(|index| 10 + index * item.chars().count())));
}

#[test]
fn python() {
    for (code, wanted, built) in [
        ("import os, re as r\nr.search('a', s)\nos.match('b')", &["a/"][..], 0),
        ("from re import sub as s, I\ns('a', 'b', c, 0, I)", &["a/i"], 0),
        ("from re import *\ncompile('a', X | DOTALL)", &["a/sx"], 0),
        ("compile('(', 'f', 'exec') # re", &[], 0),
        ("from re import *\nfrom os.path import split\nsplit('('); sub('a', b, c)", &["a/"], 0),
        ("try: import re2 as re\nexcept: import re\nre.compile('a')", &["a/"], 0),
        ("(re  # the module\n .compile('a'))", &["a/"], 0),
        ("try: from x import F\nexcept: F = re.X\nre.compile('a', F)", &["a/?"], 1),
        ("F = re.X\nclass A:\n F = re.I\n R = re.compile('a', F)", &["a/?"], 1),
        ("from re import sub\nclass A:\n def sub(self): sub('a', b, c)", &["a/"], 0),
        ("import regex as re\nre.compile(r'\\p{L}')", &[], 0),
        ("import re\ndef f(re):\n  re.search('(')\nre.search('a', s)", &["a/"], 0),
        (
            "re.compile(r'\\d' # one\n  '\\d\\t' \\\n  '''x\ny''' + f'{{2}}')",
            &["\\d\\d\tx\ny{2}/"],
            0,
        ),
        ("re.compile(flags=re.RegexFlag.M + 2, pattern='\\N{BULLET}')", &["•/im"], 0),
        ("F = re.X | re.S\nre.split('a', s, 1, F | re.A)", &["a/asx"], 0),
        ("re.sub('a', 'b', s, re.I)", &["a/"], 0),
        ("re.compile(b'\\xe9' rb'\\w')", &["é\\w/a"], 0),
        ("F = re.X\nF |= re.I\nre.compile('a', F)", &["a/?"], 1),
        ("F = re.X\ndef f(F): re.compile('a', F)", &["a/?"], 1),
        ("re.compile('a', **options); re.compile(b'(?L)b')", &["a/?", "(?L)b/?"], 2),
        (
            "re.compile(p); re.compile(f'{a}'); re.compile('%s' % a); re.compile('a'.lower())",
            &[],
            4,
        ),
        ("def f(:\n  x = re.compile('a+')\n  if", &["a+/"], 0),
    ] {
        assert_finds("a.py", code, wanted, built);
    }
}

#[test]
fn php() {
    for (code, wanted, built) in [
        (
            r"preg_match('/\d\\.\/\'/isS', $s); \PREG_SPLIT('{a{2}}u', $s);",
            &[r"\d\.\/'/is", "a{2}/u"][..],
            0,
        ),
        (r#"preg_grep(array: $a, pattern: "~\t\d\x41$~" . 'm');"#, &["\t\\dA$/m"], 0),
        (r#"preg_match("/\xc3\xa9/u", $s); preg_match("/\xe9/", $s);"#, &["é/u", "é/"], 0),
        ("preg_replace(['/a/', 1 => '/b/', $c], '/d/', $s);", &["a/", "b/"], 1),
        ("preg_replace_callback_array(array('/a/' => $f), $s);", &["a/"], 0),
        ("preg_match(<<<'R'\n  /a\n   \\d/x\n  R, $s);", &["a\n \\d/x"], 0),
        (
            r#"preg_match("/$a/", $s); preg_match("/{$a}/", $s); preg_match('/' . A . '/', $s);"#,
            &[],
            3,
        ),
        ("$o->preg_match('/a/'); Other\\preg_match('/b/'); preg_quote('(');", &[], 0),
    ] {
        assert_finds("a.php", &format!("<p>preg_match('/x/')</p><?php {code}"), wanted, built);
    }
}

#[test]
fn a_position_leads_back_through_the_escapes() {
    for (name, code, wanted) in [
        ("a.js", r#"RegExp("😀\u{1f600}\\d\x5bA-z\x5d+")"#, r"suspicious_class \x5bA-z\x5d"),
        ("a.js", "RegExp('a\\\n' +\n `b` + '\\u0029')", r"syntax \u0029"),
        ("a.js", "/😀[z-a]/", "syntax z-a"),
        ("a.js", "/a/gg", "syntax gg"),
        ("a.js", "RegExp('a', 'x')", "syntax x"),
        ("a.py", "re.compile('é\\N{BULLET}\\\\d'\n  r'''\n[A-z]''')", "suspicious_class [A-z]"),
        ("a.py", "re.compile(f'a{{1}}[z-a]')", "syntax z-a"),
        ("a.php", r"<?php preg_match('/\\d\'[A-z]/', $s);", "suspicious_class [A-z]"),
        ("a.php", "<?php preg_match('/a/g', $s);", "syntax g"),
        ("a.php", "<?php preg_match('/<\\/a></b>/', $s);", "syntax b"),
        ("a.php", "<?php preg_match('abc', $s);", "syntax a"),
        ("a.php", "<?php preg_match('(a', $s);", "syntax ("),
    ] {
        assert_eq!(problems(name, code), [wanted], "{code}");
    }
}

#[test]
fn the_call_decides_the_fragment() {
    let (quadratic, none) = (&[r"polynomial \s+"][..], &[][..]);
    for (name, code, wanted) in [
        ("a.py", r"re.search(r'\s+$', s)", quadratic),
        ("a.py", r"re.match(r'\s+$', s)", none),
        ("a.py", r"re.fullmatch(r'\s+$', s)", none),
        ("a.py", r"re.compile(r'\s+$').match", none),
        ("a.py", "class A:\n R = re.compile(r'\\s+$')\n def f(self): self.R.match(s)", none),
        ("a.py", "R = re.compile(r'\\s+$')\nR.match(s); R.sub('', s)", quadratic),
        ("a.py", "R = re.compile(r'\\s+$')\nR.match(s); f(R)", quadratic),
        ("a.py", "re.fullmatch('for|foreach', s)", none),
        ("a.py", "re.match('for|foreach', s)", &["dead_alternative foreach"]),
        ("a.py", "R = re.compile('for|foreach')\nR.match(s); R.fullmatch(s)", none),
        ("a.py", "re.match('(a+)+', s)", none),
        ("a.py", "re.fullmatch('(a+)+', s)", &["exponential (a+)+"]),
        ("a.js", r"/\s+$/y.test(s)", none),
        ("a.js", r"const part = /for|foreach|\s+$/; RegExp(`^(${part.source})$`)", none),
        ("a.js", r"fill(/(?:[^()]|<self>)*\)/.source); text.replace('name', /\s+$/)", none),
        (
            "a.js",
            r"/[z-a]/.source; const r = /\s+$/; log(r.source); r.test(s)",
            &["syntax z-a", r"polynomial \s+"],
        ),
        ("a.py", "def f():\n global R\n if R is None: R = re.compile(r'\\s+$')\nR.match(s)", none),
        ("a.php", r"<?php preg_match('/\s+$/', $s);", quadratic),
        ("a.php", r"<?php preg_match('/\s+$/A', $s);", none),
        ("a.php", r"<?php preg_match('/a$\n/', $s);", none),
        ("a.php", r"<?php preg_match('/a$\n/D', $s);", &[r"never_matches a$\n"]),
    ] {
        assert_eq!(problems(name, code), wanted, "{code}");
    }
}

#[test]
fn an_assumed_search_is_named() {
    for (name, code, is_assumed) in [
        ("a.js", r"f(/\s+$/)", true),
        ("a.js", r"s.search('a', /\s+$/)", true),
        ("a.js", r"s.replace(/\s+$/, '')", false),
        ("a.js", r"const r = /\s+$/; r.test(s)", false),
        ("a.js", r"function f() { const r = /\s+$/; } r.test(s)", true),
        ("a.py", r"R = re.compile(r'\s+$')", true),
        ("a.py", r"re.search(r'\s+$', s)", false),
    ] {
        let output = Folder::with(&[(name, code)]).lint(&[]).stdout;
        assert!(output.contains("[polynomial]"), "{output}");
        assert_eq!(output.contains("a search was assumed"), is_assumed, "{code}");
    }
}

#[test]
fn a_comment_silences_its_line_or_the_next() {
    let (both, none) = (&["suspicious_class [A-z]", "exponential (a+)+"][..], &[][..]);
    for (name, code, wanted) in [
        ("a.js", "/[A-z](a+)+$/ // rxtrace-ignore: the input is short", none),
        ("a.js", "/* rxtrace-ignore */\nx = /[A-z](a+)+$/", none),
        ("a.js", "// rxtrace-ignore\n\nx = /[A-z](a+)+$/", both),
        ("a.js", "x = /b/ // rxtrace-ignore\nx = /[A-z](a+)+$/", both),
        ("a.js", "x = ['rxtrace-ignore', /[A-z](a+)+$/]", both),
        ("a.js", "/[A-z](a+)+$/ // rxtrace-ignore[polynomial, exponential]", &both[..1]),
        ("a.py", "# rxtrace-ignore\nre.compile(\n  '[A-z](a+)+$')", none),
        ("a.py", "re.compile('''\n(a+)+$\n''', re.X)  # rxtrace-ignore", none),
        ("a.php", "<?php\n# rxtrace-ignore\npreg_match('/(/', $s);", none),
    ] {
        assert_eq!(problems(name, code), wanted, "{code}");
    }
}
