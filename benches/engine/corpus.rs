//! Seeded text of several kinds, for searching.

use std::fmt::Write;

use fastrand::Rng;

pub struct Language {
    /// The most frequent words, in order. The others are made of `syllables`.
    common: &'static str,
    syllables: &'static str,
    pub names: [&'static str; 5],
    space: &'static str,
    stops: [&'static str; 4],
}

pub const ENGLISH: Language = Language {
    common: "the you I to a it and that of is in what we me this he for my on have your do was no \
        not be are know can with but all so just there here they like get she go if right out about \
        up at him now one come well her how will want think as see good who why did from when",
    syllables: "ter ing con er re an al ly ed es ta tion ment pro com per sh ch st ma li ver or \
        en in de ness ight ound ack wor sp tr ple ble mo ar el ish un ex gre fa ho ke qu by",
    names: [
        "Marlowe Finch",
        "Judith Walker",
        "Isaac Arden",
        "Inspector Halloway",
        "Professor Keswick",
    ],
    space: " ",
    stops: [".\n", ".\n", "?\n", ", "],
};

pub const RUSSIAN: Language = Language {
    common: "я не что в и ты это на с он мы как вы да мне нет меня так но его все она тебя если за \
        а бы тебе они у чтобы здесь есть для просто было только кто ну уже по знаю хорошо",
    syllables: "по ра ст но ко ни ен ов на то ре ва ли ка пр го ро ть ет ло ль де ла ми ны ск ое \
        ый ая че жи за бо ду ше мо ве ся хо",
    names: ["Марлоу Финч", "Джудит Уокер", "Исаак Арден", "инспектор Холлоуэй", "профессор Кесвик"],
    space: " ",
    stops: [".\n", ".\n", "?\n", ", "],
};

pub const CHINESE: Language = Language {
    common: "的 我 你 是 了 不 们 这 一 他 么 在 有 个 好 来 人 那 要 会 就 什 没 到 说 吗 为 想 能 上",
    syllables: "去 道 她 很 看 可 知 得 过 吧 还 对 里 以 都 事 子 生 时 样 也 和 下 真 现 做 大 \
        啊 怎 出 点 起 天 把 开 让 给 但 谢 着 只 些 如 家 后 儿 多 意 别 所 话 小 自 回 然 果 发 见 \
        心 走 定 听 觉 太 该 当 经 妈 用 打 地 再 因 呢 女 告 最 手 前 找 行 快 而 死 先 像 等 被 从 马 克",
    names: ["马洛·芬奇", "朱迪思·沃克", "艾萨克·阿登", "哈洛威探长", "凯西克教授"],
    space: "",
    stops: ["。\n", "\n", "？\n", "，"],
};

fn pick<'p>(rng: &mut Rng, choices: &[&'p str]) -> &'p str {
    choices[rng.usize(..choices.len())]
}

impl Language {
    /// Distinct words of so many syllables.
    pub fn words(&self, count: usize, lengths: std::ops::RangeInclusive<usize>) -> Vec<String> {
        let (mut rng, mut seen) = (Rng::with_seed(1), std::collections::HashSet::new());
        let syllables: Vec<_> = self.syllables.split_whitespace().collect();
        let word = || (0..rng.usize(lengths.clone())).map(|_| pick(&mut rng, &syllables)).collect();
        std::iter::repeat_with(word)
            .filter(|word: &String| seen.insert(word.clone()))
            .take(count)
            .collect()
    }

    /// Short sentences, whose words follow Zipf's law. A few have a name, a number or a dash.
    pub fn prose(&self, bytes: usize) -> String {
        let (mut rng, mut text, rare) =
            (Rng::with_seed(2), String::new(), self.words(20_000, 1..=4));
        let words: Vec<_> =
            self.common.split_whitespace().chain(rare.iter().map(|word| &**word)).collect();
        while text.len() < bytes {
            for place in 0..rng.usize(2..10) {
                let word = words[(words.len() as f64).powf(rng.f64()) as usize - 1];
                let mut letters = word.chars();
                text += if place > 0 { self.space } else { "" };
                match rng.u32(..1000) {
                    0..5 => text += pick(&mut rng, &self.names),
                    5..10 => _ = write!(text, "{}", rng.u32(..2100)),
                    10 => text += "—",
                    chance if place == 0 || chance < 50 => text.extend(
                        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters),
                    ),
                    _ => text += word,
                }
            }
            text += pick(&mut rng, &self.stops);
        }
        text
    }
}

fn lines(
    count: usize,
    mut line: impl FnMut(&mut Rng, &mut dyn FnMut() -> String) -> String,
) -> String {
    let (mut rng, mut other, words) =
        (Rng::with_seed(3), Rng::with_seed(4), ENGLISH.words(500, 1..=3));
    let word = &mut || words[other.usize(..words.len())].clone();
    (0..count).map(|_| line(&mut rng, word) + "\n").collect()
}

/// Rows of 15 fields, many of them empty.
pub fn table(rows: usize) -> String {
    let mut code = 0;
    lines(rows, |rng, word| {
        code += 1;
        let name: Vec<_> = (0..rng.usize(2..6)).map(|_| word().to_uppercase()).collect();
        let kind = ["Lu", "Ll", "Lo", "So", "Mn"][code / 40 % 5];
        let parts =
            if code / 30 % 6 == 0 { format!("<compat> {:04X}", rng.u16(..)) } else { "".into() };
        let other = if kind == "Lu" { format!("{:04X}", code + 32) } else { "".into() };
        format!("{code:04X};{};{kind};0;L;{parts};;;;N;;;;{other};", name.join(" "))
    })
}

pub fn log(count: usize) -> String {
    lines(count, |rng, word| {
        let time =
            format!("2031/03/{:02} 10:{:02}:{:02}", rng.u8(1..29), rng.u8(..60), rng.u8(..60));
        let contexts: String = (0..rng.usize(..4))
            .map(|_| {
                if rng.bool() {
                    format!("[{}:{}]: ", word(), rng.u16(..))
                } else {
                    format!("({}): ", word())
                }
            })
            .collect();
        let message: Vec<_> = (0..rng.usize(4..18)).map(|_| word()).collect();
        let (level, peer) =
            (pick(rng, &["I", "I", "W", "E"]), std::net::Ipv4Addr::from(rng.u32(..)));
        let (message, place) =
            (message.join(" "), format!("/src/{}/{}.cc:{}", word(), word(), rng.u8(..)));
        format!("{time} {level}{}: {contexts}{message} from {peer} {{{place}}}", rng.u8(1..5))
    })
}

pub const KEYWORDS: &str = "always and as assign async await break case class const continue default \
    defer do else enum export extern false final for function if import in inout input interface let \
    logic loop match module mut not or output package param pub ref return signed static step struct \
    switch true type union var while";
pub const OPERATORS: &str = "<<= >>= ** == != <= >= && || << >> += -= *= -> :: .. + - * / % & | ^ ~ ! \
    < > = ( ) [ ] { } , ; : . #";

/// Source code. A few lines have a linter's directive, or a key.
pub fn source(count: usize) -> String {
    let [keywords, operators] =
        [KEYWORDS, OPERATORS].map(|list| list.split_whitespace().collect::<Vec<_>>());
    lines(count, |rng, word| {
        let mut line = "    ".repeat(rng.usize(..4));
        for _ in 0..rng.usize(..12) {
            line += &match rng.u32(..20) {
                0..4 => format!("{} ", pick(rng, &keywords)),
                4..11 => format!("{} ", pick(rng, &operators)),
                11 => format!("{} ", rng.u16(..)),
                12 => format!("\"{}\" ", word()),
                13 => format!("{}_{} ", word(), word()).to_uppercase(),
                _ => word() + " ",
            };
        }
        match rng.u32(..400) {
            0 => line + " # nolint: E501, W291",
            1 => line + "KEYA" + &(0..16).map(|_| rng.uppercase()).collect::<String>(),
            2..30 => line + "// " + &word() + " " + &word(),
            _ => line,
        }
    })
}
