//! Which files are read, and in which encodings.

use super::Folder;

fn files(folder: &Folder, arguments: &[&str]) -> Vec<String> {
    folder.list(arguments).iter().map(|one| one["file"].as_str().unwrap().into()).collect()
}

#[test]
fn a_folder_is_walked_in_order_and_a_named_path_is_always_read() {
    let folder = Folder::with(&[
        (".gitignore", "build/\n*.min.js\n"),
        ("b/z.js", "/a/"),
        ("b/a.min.js", "/a/"),
        ("a.ts", "/a/"),
        ("build/a.js", "/a/"),
        (".hidden/a.js", "/a/"),
        (".git/a.js", "/a/"),
        ("notes.txt", "/a/"),
        ("tool", "#!/usr/bin/env python3.13\nimport re\nre.compile('a')"),
    ]);
    assert_eq!(files(&folder, &[]), [".hidden/a.js", "a.ts", "b/z.js"]);
    let named = ["tool", "build", "b/a.min.js", "./b", "b/z.js", "notes.txt"];
    assert_eq!(files(&folder, &named), ["b/a.min.js", "b/z.js", "build/a.js", "tool"]);
    assert!(folder.lint(&["notes.txt"]).stderr.contains("notes.txt: skipped: its language"));
    assert_eq!(files(&folder, &["--language", "javascript", "notes.txt"]), ["notes.txt"]);
}

#[test]
fn what_is_ignored_around_a_repository_is_not_ignored_in_it() {
    let folder = Folder::with(&[
        (".gitignore", "*\n"),
        ("work/.git/HEAD", ""),
        ("work/.gitignore", "b.js\n"),
        ("work/src/a.js", "/a/"),
        ("work/src/b.js", "/a/"),
    ]);
    for path in ["work", "work/src"] {
        assert_eq!(files(&folder, &[path]), ["work/src/a.js"]);
    }
}

#[test]
fn only_python_obeys_a_comment_that_denies_utf8() {
    let folder = Folder::with(&[
        ("a.js", "// Output encoding: latin1\n/é/"),
        ("a.py", "# Output encoding: latin1\nre.compile('é')"),
    ]);
    let listed: Vec<_> = folder.list(&[]).iter().map(|one| one["regex"].clone()).collect();
    assert_eq!(listed, ["é", "Ã©"]);
}

#[test]
fn a_missing_path_is_an_error_and_the_rest_is_linted() {
    let folder = Folder::with(&[("a.js", "/(/")]);
    folder.lint(&["nothing"]).assert_error("nothing: no such file");
    let outcome = folder.lint(&["nothing", "a.js"]);
    assert!(outcome.code == 2 && outcome.stdout.contains("[syntax]"), "{outcome:?}");
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_ends_nothing() {
    let huge = format!("/(/;{}", " ".repeat(2000));
    let folder = Folder::with(&[
        ("binary.js", &b"\x7fELF\x02\x01\x01\0\0\0\0/(/"[..]),
        ("huge.js", huge.as_bytes()),
        ("stray.js", b"/[A-z]/; // caf\xe9\n/[\xff-\xe9]/"),
    ]);
    let mut wanted =
        vec!["binary.js: skipped: it is binary", "huge.js: skipped: it has more than 1024"];
    wanted.push("stray.js: some bytes are not UTF-8, and 1 of its 2 patterns");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("nowhere", folder.path("link.js")).unwrap();
        std::os::unix::fs::symlink(".", folder.path("loop")).unwrap();
        std::os::unix::net::UnixListener::bind(folder.path("socket.js")).unwrap();
        wanted
            .extend(["link.js: skipped: no such file", "socket.js: skipped: it is not a regular"]);
    }
    let outcome = folder.lint(&["--max-file-size", "1K"]);
    assert!(wanted.iter().all(|notice| outcome.stderr.contains(notice)), "{outcome:?}");
    assert_eq!((outcome.code, outcome.stderr.lines().count()), (0, wanted.len()), "{outcome:?}");
    assert!(outcome.stdout.contains("stray.js:1:2: warning"), "{outcome:?}");
}

type Save = fn(&str) -> Vec<u8>;

const WAYS_TO_SAVE: [(&str, Save); 7] = [
    ("a byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("UTF-16 from Windows", |text| {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    }),
    ("big-endian UTF-16", |text| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()
    }),
    ("UTF-16 with no mark", |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ("Latin-1", |text| text.replace("utf-8", "latin-1").chars().map(|c| c as u8).collect()),
];

#[test]
fn every_way_to_save_a_file_gives_the_same_results_and_is_kept() {
    for (name, text) in [
        ("a.py", "# -*- coding: utf-8 -*-\né = re.search(r'''é[A-z] # ü\n ([é]+)+$''', s, re.X)\n"),
        ("a.js", "// coding: utf-8\né = RegExp(`é[A-z]\n(é+)+$`)\n"),
        (
            "a.php",
            "<?php\ndeclare(encoding='utf-8');\npreg_match(<<<R\n /é[A-z]\n (é+)+$/xu\n R, $s);\n",
        ),
    ] {
        let results = |folder: &Folder| (folder.list(&[]), folder.lint(&[]), folder.json());
        let clean = Folder::with(&[(name, text)]);
        let wanted = results(&clean);
        assert_eq!((wanted.1.code, clean.lint(&["--fix"]).code), (1, 0), "{wanted:?}");
        for (way, save) in WAYS_TO_SAVE {
            let folder = Folder::with(&[(name, save(text))]);
            assert_eq!(results(&folder), wanted, "{name} with {way}");
            assert_eq!(folder.lint(&["--fix"]).stderr, "");
            let fixed = std::fs::read(folder.path(name)).unwrap();
            assert_eq!(fixed, save(&clean.read(name)), "{name} with {way}");
        }
    }
}

#[test]
fn deep_and_long_code_is_read() {
    let deep = format!("x = {}/a/{}", "[".repeat(20_000), "]".repeat(20_000));
    let long = format!("re.compile({}'a')", "'a' + ".repeat(20_000));
    let listed = Folder::with(&[("a.js", deep), ("a.py", long)]).list(&[]);
    let lengths: Vec<_> = listed.iter().map(|one| one["regex"].as_str().unwrap().len()).collect();
    assert_eq!(lengths, [1, 20_001]);
}
