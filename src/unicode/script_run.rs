//! Whether characters all belong to one writing system, as PCRE2 10.46 decides it.

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, Script};
use icu_properties::script::ScriptWithExtensions;
use smallvec::SmallVec;

use super::property::category;

/// No character is used in more scripts than this, so a run never allocates.
type Scripts = SmallVec<[Script; 24]>;

/// The scripts that are written together with Han.
const JAPANESE: &[Script] = &[Script::Han, Script::Hiragana, Script::Katakana];
const CHINESE: &[Script] = &[Script::Han, Script::Bopomofo];
const KOREAN: &[Script] = &[Script::Han, Script::Hangul];

/// What the characters so far ask of the next.
#[derive(Clone, Debug, Default)]
enum Wanted {
    #[default]
    Anything,
    /// A script that they are all used in.
    Shared(Scripts),
    /// Han, or a script that is written with it.
    HanOrCompanion,
    System(&'static [Script]),
}

/// A run that is read one character at a time. A run of one character needs no test.
#[derive(Clone, Debug, Default)]
pub(crate) struct ScriptRun {
    wanted: Wanted,
    /// All digits must come from one set of ten. This is its zero.
    zero: Option<u32>,
}

impl ScriptRun {
    /// Takes in `c`, and says whether this is still a run.
    pub(crate) fn extend(&mut self, c: u32) -> bool {
        let is_digit = category(c) == GeneralCategory::DecimalNumber;
        self.extend_scripts(c) && (!is_digit || *self.zero.get_or_insert(zero_of(c)) == zero_of(c))
    }

    fn extend_scripts(&mut self, c: u32) -> bool {
        let script = CodePointMapData::<Script>::new().get32(c);
        let extensions = ScriptWithExtensions::new().get_script_extensions_val32(c);
        let mut used_in: Scripts = extensions.iter().chain([script]).collect();
        used_in.retain(|script| !matches!(*script, Script::Common | Script::Inherited));
        if script == Script::Unknown || used_in.is_empty() {
            return used_in.is_empty();
        }
        let uses = |script: &Script| used_in.contains(script);
        match &self.wanted {
            Wanted::System(system) => return system.iter().any(uses),
            Wanted::HanOrCompanion if script == Script::Han => {}
            Wanted::HanOrCompanion => {
                let companions =
                    [Script::Bopomofo, Script::Hiragana, Script::Katakana, Script::Hangul];
                match companions.each_ref().map(uses) {
                    [false, false, false, false] => return false,
                    [true, false, false, false] => self.wanted = Wanted::System(CHINESE),
                    [false, true, true, false] => self.wanted = Wanted::System(JAPANESE),
                    _ => {}
                }
            }
            Wanted::Anything => self.wanted = wanted_after(script, used_in),
            Wanted::Shared(before) => {
                used_in.retain(|script| before.contains(script));
                if used_in.is_empty() {
                    return false;
                }
                self.wanted = wanted_after(script, used_in);
            }
        }
        true
    }
}

fn wanted_after(script: Script, shared: Scripts) -> Wanted {
    match script {
        Script::Han => Wanted::HanOrCompanion,
        Script::Hiragana | Script::Katakana => Wanted::System(JAPANESE),
        Script::Bopomofo => Wanted::System(CHINESE),
        Script::Hangul => Wanted::System(KOREAN),
        _ => Wanted::Shared(shared),
    }
}

/// Unicode encodes each set of digits in order from zero, and some sets side by side.
fn zero_of(digit: u32) -> u32 {
    let before = (0..digit).rev().take_while(|&c| category(c) == GeneralCategory::DecimalNumber);
    digit - before.count() as u32 % 10
}
