//! What the server tells about a pattern.

use serde_json::{Value, json};

use super::Editor;

fn each<'v>(list: &'v Value, key: &str) -> Vec<&'v str> {
    list.as_array().into_iter().flatten().map(|item| item[key].as_str().unwrap()).collect()
}

#[test]
fn a_problem_has_a_quick_fix_that_removes_it() {
    let mut editor = Editor::with("a.py", "import re\n'😀', re.search('\\\\s+$', s)\n");
    let problem = editor.diagnostics(1, 1)[0].clone();
    assert_eq!(
        (editor.text_at(&problem["range"]), &problem["code"]),
        (r"\\s+", &json!("polynomial"))
    );
    let action = editor.result("codeAction", "re.sea")[0].clone();
    assert_eq!((&action["kind"], &action["diagnostics"]), (&json!("quickfix"), &json!([problem])));
    let edits = &action["edit"]["changes"][&editor.uri];
    assert!(editor.edited(edits).contains(r"'(?<!\\s)\\s+$'"), "{action}");
    editor.change(2, json!([{ "range": edits[0]["range"], "text": edits[0]["newText"] }]));
    editor.result("codeAction", "re.sea");
    assert_eq!(editor.diagnostics(2, 0), json!([]));
    assert_eq!(editor.result("codeAction", "imp"), json!([]));
}

#[test]
fn hover_explains_the_part_under_the_cursor() {
    let mut editor = Editor::with("a.js", r"RegExp('😀(?<n>\\d+)$', 'm')");
    for (before, part, words) in [
        (r"(?<n>\", r"\\d", "digit"),
        (r"\\d", r"\\d+", "or more"),
        ("😀(?", r"(?<n>\\d+)", "roup 1"),
        ("+)", "$", "line"),
    ] {
        let hover = editor.result("hover", before);
        assert_eq!(editor.text_at(&hover["range"]), part);
        assert!(hover["contents"]["value"].as_str().unwrap().contains(words), "{hover}");
    }
    assert_eq!(editor.result("hover", "Reg"), Value::Null);
}

#[test]
fn completion_follows_the_dialect_and_the_quotes() {
    for (name, code, label, wanted, unwanted) in [
        ("a.js", r"x = /a\¦/;", r"\d", r"x = /a\d/;", r"\A"),
        ("a.js", r"x = /[\¦]/;", r"\w", r"x = /[\w]/;", r"\B"),
        ("a.js", r"RegExp('\\¦')", r"\b", r"RegExp('\\b')", r"\p{L}"),
        ("a.py", r"re.compile('\¦')", r"\b", r"re.compile('\\b')", r"\K"),
        ("a.php", r"<?php preg_match('/\¦/', $s);", r"\K", r"<?php preg_match('/\K/', $s);", r"\y"),
        ("a.js", r"x = /\p{Gr¦/u;", "Script=Greek", r"x = /\p{Script=Greek}/u;", "Greek"),
        (
            "a.php",
            r"<?php preg_match('/\P{¦}/', $s);",
            "Greek",
            r"<?php preg_match('/\P{Greek}/', $s);",
            "RGI_Emoji",
        ),
        (
            "a.js",
            r"x = /(?<year>a)\(?<no>\k<y¦/;",
            "year",
            r"x = /(?<year>a)\(?<no>\k<year>/;",
            "no",
        ),
        ("a.py", r"re.compile('(?P<a>b)(?P=¦)')", "a", r"re.compile('(?P<a>b)(?P=a)')", "b"),
    ] {
        let mut editor = Editor::with(name, &code.replace('¦', ""));
        let items = editor.result("completion", code.split('¦').next().unwrap());
        let labels = each(&items, "label");
        let item = &items[labels.iter().position(|&one| one == label).expect(code)];
        assert_eq!(editor.edited(&json!([item["textEdit"]])), wanted);
        assert!(!labels.contains(&unwanted) && item["detail"].is_string(), "{code}");
    }
    for (code, before) in [(r"x = '\';", r"\"), (r"x = /\\/;", r"\\"), ("f(a)", "f(")] {
        assert_eq!(Editor::with("a.js", code).result("completion", before), Value::Null);
    }
}

#[test]
fn a_group_is_found_and_renamed() {
    let code =
        r"<?php preg_match('/(k)(?P<k>k)\k<k>\g{k}(?&k)(?(k)k)(*scs:(1,<k>)k)\2(?<j>)/', $s);";
    let mut editor = Editor::with("a.php", code);
    let mut places = |method: &str, before: &str| {
        let found = editor.result(method, before);
        let ranges = found.as_array().unwrap().iter().map(|one| editor.bytes(&one["range"]));
        ranges.map(|range| &code[range.start - 1..=range.end]).collect::<Vec<_>>()
    };
    assert_eq!(places("definition", r"k)\2"), ["<j>"]);
    assert_eq!(places("definition", r"(?&"), ["<k>"]);
    assert_eq!(places("references", "(?P<"), ["<k>", "<k>", "{k}", "&k)", "(k)", "<k>", r")\2("]);
    assert_eq!(places("references", "'/"), ["/(k", "(1,"]);
    assert_eq!(editor.result("prepareRename", r"\g{")["placeholder"], "k");
    assert_eq!(editor.result("prepareRename", "'/"), Value::Null);

    let mut rename = |name: &str| {
        let mut params = editor.after(r"\k<");
        params["newName"] = name.into();
        let reply = editor.ask("textDocument/rename", params);
        let refusal = reply["error"]["message"].as_str().map(String::from);
        refusal.unwrap_or_else(|| editor.edited(&reply["result"]["changes"][&editor.uri]))
    };
    let wanted = r"/(k)(?P<key>k)\k<key>\g{key}(?&key)(?(key)k)(*scs:(1,<key>)k)\2(?<j>)/";
    assert!(rename("key").contains(wanted));
    assert_eq!(rename("j"), "Another group is named `j`.");
    for name in ["1a", "", "a>", "DEFINE"] {
        assert!(rename(name).contains("cannot be this group's name"), "{name}");
    }
}

#[test]
fn the_patterns_are_the_symbols() {
    let mut editor = Editor::with("a.ts", "const a = /x+/g, b = RegExp('\\n');");
    let symbols = editor.result("documentSymbol", "");
    assert_eq!(each(&symbols, "name"), ["/x+/g", r"/\n/"]);
    assert_eq!(editor.text_at(&symbols[0]["location"]["range"]), "x+");
}

#[test]
fn an_action_opens_the_page_with_the_pattern_and_its_witness() {
    for (shows_documents, method, key) in
        [(true, "window/showDocument", "uri"), (false, "window/showMessage", "message")]
    {
        let window = json!({ "showDocument": { "support": shows_documents } });
        let (mut editor, _) = Editor::initialized(json!({ "window": window }));
        editor.open("a.py", "re.fullmatch('(a|a)+', s, re.I)");
        let actions = editor.result("codeAction", "(a");
        let command = actions.as_array().unwrap().last().unwrap()["command"].clone();
        let link = editor.ask("workspace/executeCommand", command)["result"].clone();
        let (address, fragment) = link.as_str().unwrap().split_once('#').unwrap();
        assert!(fragment.starts_with("v=2&regex=%28a%7Ca%29%2B&flags=i&string=aaaa"), "{link}");
        assert!(fragment.ends_with("&dialect=python&mode=whole"), "{link}");
        let shown = editor.wait_for(|message| message["method"] == method);
        assert!(shown["params"][key].as_str().unwrap().ends_with(link.as_str().unwrap()));
        assert!(address.starts_with("http://127.0.0.1:"));
        let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
        let page = agent.get(address).call().unwrap().body_mut().read_to_string().unwrap();
        assert!(page.contains("<title>"));
    }
}
