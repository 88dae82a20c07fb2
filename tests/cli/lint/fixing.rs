//! `--fix`.

use super::Folder;

#[test]
fn a_rewrite_is_written_as_its_string_needs() {
    for (name, before, after) in [
        ("a.js", r"s.replace(/\s+$/, '')", r"s.replace(/(?<!\s)\s+$/, '')"),
        ("a.js", r#"RegExp("[\"\t]+$").test(s)"#, r#"RegExp("(?<![\"\t])[\"\t]+$").test(s)"#),
        ("a.js", r"RegExp('\u00e9+$').test(s)", r"RegExp('(?<!\u00e9)\u00e9+$').test(s)"),
        ("a.js", r"x = RegExp(`^(\\w+` + '\\s?)*$')", r"x = RegExp(`^(\\w+(?!\\w)` + '\\s?)*$')"),
        ("a.py", r"re.sub('\\s+$', '', s)", r"re.sub('(?<!\\s)\\s+$', '', s)"),
        (
            "a.py",
            "re.compile(r'^(\\w+'  # a word\n           r'\\s?)*$')",
            "re.compile(r'^(\\w++'  # a word\n           r'\\s?)*$')",
        ),
        ("a.php", r"<?php preg_match('/\s+$/', $s);", r"<?php preg_match('/(?<!\s)\s+$/', $s);"),
        ("a.php", "<?php preg_match('/é+$/u', $s);", "<?php preg_match('/(?<!é)é+$/u', $s);"),
        ("a.js", r"x = { r: /^(a+)+$/ }; y.source", r"x = { r: /^(a+)$/ }; y.source"),
        ("a.php", r"<?php preg_match('!\s+$!i', $s);", r"<?php preg_match('/(?<!\s)\s+$/i', $s);"),
        (
            "a.php",
            r#"<?php preg_match("/\\n+$/", $s);"#,
            r#"<?php preg_match("/(?<!\\n)\\n+$/", $s);"#,
        ),
    ] {
        let folder = Folder::with(&[(name, before)]);
        assert!(folder.lint(&[]).stdout.contains("1 fixable with --fix"), "{before}");
        let outcome = folder.lint(&["--fix", "--fail-on", "warning"]);
        assert_eq!(folder.read(name), after, "{outcome:?}");
        assert!(outcome.code == 0 && outcome.stdout.contains("1 fixed"), "{outcome:?}");
        assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 1);
    }
}

#[test]
fn what_is_not_proved_for_every_call_is_left() {
    for (name, code) in [
        // The guard would skip a search that starts inside a run.
        ("a.js", r"export const r = /\s+$/g; r.test(s)"),
        ("a.py", r"R = re.compile(r'\s+$')"),
        ("a.py", r"re.compile(r'\s+$').search(s, 3)"),
        ("a.php", r"<?php preg_match('/\s+$/', $s, $m, 0, 3);"),
        // A group would be lost.
        ("a.js", r"/^(?:(a)|(a))*$/.test(s)"),
        ("a.js", r"const r = /^(\w+\s?)*$/; r.test(s); f(r.source)"),
        // Its text makes another pattern.
        ("a.js", r"new RegExp(/^(\w+\s?)*$/, 'i')"),
        ("a.js", r"const r = /^(\w+\s?)*$/; r.test(s); RegExp(r, 'u')"),
        ("a.js", r"const r = /^(\w+\s?)*$/; r.test(s); f(`${r}`)"),
        ("a.js", r"const r = /^(\w+\s?)*$/; r.test(s); f(r + '')"),
        ("a.js", r"const r = /^(\w+\s?)*$/; r.test(s); f(String(r))"),
        ("a.js", r"const r = /^(\w+\s?)*$/; r.test(s); f(r.toString())"),
        ("a.js", r"const all = { 'r': /^(\w+\s?)*$/ }; f(all.r.source)"),
        ("a.js", r"class A { r = /^(\w+\s?)*$/; f() { g(this.r.source) } }"),
        ("a.ts", r"class A { r = /^(\w+\s?)*$/; f() { g(this.r.source) } }"),
        ("a.js", r"a.r = /^(\w+\s?)*$/; f(a['r'].source)"),
        ("a.js", &format!(r"const r = /^(\w+\s?)*$/; {} f(r.source)", "r.test(s);".repeat(200))),
        // PHP repeats only the last byte of this letter.
        ("a.php", "<?php preg_replace('/é+$/', '', $s);"),
        // A finding's mended pattern matches other strings.
        ("a.js", r"/[A-z]/.test(s)"),
        ("a.js", r"/\s+$/.test(s) // rxtrace-ignore"),
    ] {
        let folder = Folder::with(&[(name, code)]);
        let output = folder.lint(&["--fix"]).stdout;
        assert_eq!(folder.read(name), code);
        assert!(
            !output.contains("fix")
                && (output.contains("warning") || output.contains("1 silenced")),
            "{output}"
        );
    }
}

#[test]
fn a_file_with_stray_bytes_is_not_written() {
    let bytes = b"// caf\xe9\n/^(a+)+$/.test(s); /\\s+$/.test(s)";
    let folder = Folder::with(&[("a.js", bytes)]);
    let outcome = folder.lint(&["--fix"]);
    assert!(outcome.code == 1 && outcome.stderr.contains("a.js: not fixed"), "{outcome:?}");
    assert_eq!(std::fs::read(folder.path("a.js")).unwrap(), bytes);
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_with_its_mode_and_a_link_stays_a_link() {
    use std::fs::{self, Permissions};
    use std::io::read_to_string;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let code = r"/\s+$/.test(s)";
    let folder = Folder::with(&[("outside.js", code), ("src/empty.js", "")]);
    fs::set_permissions(folder.path("outside.js"), Permissions::from_mode(0o751)).unwrap();
    symlink("../outside.js", folder.path("src/link.js")).unwrap();
    assert!(folder.lint(&["--fix", "src"]).stderr.contains("link.js: not fixed: it is a link"));

    let reader = fs::File::open(folder.path("outside.js")).unwrap();
    folder.lint(&["--fix", "src/link.js"]);
    assert_eq!(read_to_string(reader).unwrap(), code);
    assert_eq!(folder.read("outside.js"), r"/(?<!\s)\s+$/.test(s)");
    assert!(folder.path("src/link.js").is_symlink());
    assert_eq!(folder.path("outside.js").metadata().unwrap().permissions().mode() & 0o7777, 0o751);
}
