//! The reply to `/replace`, written a slice at a time.

use bumpalo::Bump;

use super::error::close_results;
use super::json::{Json, escape};
use crate::engine::{Options, Program};
use crate::output::Output;
use crate::replace::{self, Input, Replacer, Template, TemplateError, TextSink, Unfinished};
use crate::service::budget::{SLICE, WORK_PER_STRING};
use crate::service::config::Config;
use crate::service::error::ExceededLimit;
use crate::service::progress::Progress;
use crate::service::request::Request;
use crate::syntax::{self, ParseError, Source};

#[derive(Clone, Copy, Debug, Default)]
enum Stage {
    #[default]
    Opening,
    NextString,
    Preparing,
    /// Writes `string`.
    Text,
    /// Writes `replaced`, from the item with this index.
    Spans(usize),
}

/// How far the reply has come.
#[derive(Debug, Default)]
struct Cursor {
    string: usize,
    stage: Stage,
    work: u64,
    /// The bytes of the new strings so far.
    output: usize,
    /// The first limit that left a result without a string.
    limit: Option<ExceededLimit>,
    undecided: u32,
}

#[derive(Debug, Default)]
pub(in crate::service) struct Replacing {
    config: Config,
    program: Program,
    template: Template,
    replacer: Replacer,
    cursor: Cursor,
}

impl Replacing {
    /// The pattern's error comes first, since a template is read against the pattern's groups.
    pub fn begin(
        &mut self,
        source: Source<'_>,
        replacement: &str,
        config: &Config,
        arena: &Bump,
    ) -> Result<Result<(), TemplateError>, ParseError> {
        self.program.compile(&syntax::parse(source, arena)?, arena)?;
        self.replacer.search.adopt(&self.program);
        (self.config, self.cursor) = (*config, Cursor::default());
        Ok(replace::parse(replacement, source.dialect, &self.program, arena, &mut self.template))
    }

    pub fn run(&mut self, request: &Request, out: &mut Output, until: usize) -> Progress {
        let mut fuel = SLICE;
        while fuel > 0 && out.len() < until {
            let subject = request.strings.get(self.cursor.string);
            let bytes = subject.map_or(&[][..], |subject| request.text(&subject.text));
            let input = Input { program: &self.program, template: &self.template, bytes };
            self.cursor.stage = match self.cursor.stage {
                Stage::Opening => {
                    out.open_data(request.dialect);
                    if let Some(warning) = self.template.warning() {
                        write_fault(out.raw(r#""replacement_warning":"#), warning).raw(",");
                    }
                    out.raw(r#""replace_results":["#);
                    Stage::NextString
                }
                Stage::NextString if subject.is_none() => {
                    close_results(out, self.cursor.limit);
                    return Progress::Done;
                }
                Stage::NextString => {
                    fuel -= WORK_PER_STRING;
                    let compiled = self.program.footprint().used;
                    let options = Options {
                        max_output: self.config.max_output_bytes - self.cursor.output,
                        ..self.config.share(request, self.cursor.string, self.cursor.work, compiled)
                    };
                    self.replacer.start(&self.template, &options);
                    Stage::Preparing
                }
                Stage::Preparing => match self.replacer.prepare(input, &mut fuel) {
                    Some(outcome) => self.open_result(out, outcome),
                    None => Stage::Preparing,
                },
                Stage::Text => {
                    if !self.replacer.write(input, &mut Escaped { out, until }, &mut fuel) {
                        return Progress::Paused;
                    }
                    out.raw(r#"","replaced":["#);
                    Stage::Spans(0)
                }
                Stage::Spans(index) => self.write_next_spans(out, index),
            };
        }
        Progress::Paused
    }

    fn open_result(&mut self, out: &mut Output, outcome: Result<(), Unfinished>) -> Stage {
        self.cursor.work += self.replacer.work();
        out.separator(self.cursor.string);
        let Err(unfinished) = outcome else {
            self.cursor.output += self.replacer.size();
            out.raw(r#"{"string":""#);
            return Stage::Text;
        };
        let limit = match unfinished {
            Unfinished::Undecided(limit) => {
                self.cursor.undecided += 1;
                self.config.exceeded(limit)
            }
            Unfinished::Matches => {
                ExceededLimit { name: "matches", max: self.config.max_matches as u64 }
            }
            Unfinished::Output => {
                ExceededLimit { name: "output_bytes", max: self.config.max_output_bytes as u64 }
            }
        };
        self.cursor.limit.get_or_insert(limit);
        out.raw(r#"{"limit":"#).string(limit.name).raw("}");
        self.cursor.string += 1;
        Stage::NextString
    }

    fn write_next_spans(&mut self, out: &mut Output, index: usize) -> Stage {
        let Some(replaced) = self.replacer.replaced().get(index) else {
            out.raw("]}");
            self.cursor.string += 1;
            return Stage::NextString;
        };
        out.separator(index).raw(r#"{"from":"#).span(replaced.from);
        out.raw(r#","to":"#).span(replaced.to).raw("}");
        Stage::Spans(index + 1)
    }

    /// The first limit that left a result without a string.
    pub fn limit_reached(&self) -> Option<ExceededLimit> {
        self.cursor.limit
    }

    pub fn undecided_strings(&self) -> u32 {
        self.cursor.undecided
    }

    /// The bytes of memory held.
    pub fn memory(&self) -> usize {
        self.program
            .footprint()
            .plus(self.template.footprint())
            .plus(self.replacer.footprint())
            .held
    }
}

pub(in crate::service) fn write_replacement_error(out: &mut Output, error: &TemplateError) {
    write_fault(out.raw(r#""replacement_error":"#), error).raw("}}");
}

fn write_fault<'o>(out: &'o mut Output, fault: &TemplateError) -> &'o mut Output {
    out.raw(r#"{"position":"#).number(fault.span().start).raw(r#","span":"#).span(fault.span());
    out.raw(r#","message":"#).string(fault.message()).raw("}")
}

/// The inside of a JSON string.
struct Escaped<'o> {
    out: &'o mut Output,
    until: usize,
}

impl TextSink for Escaped<'_> {
    fn text(&mut self, text: &str, _: Option<usize>) {
        escape(self.out, text);
    }

    fn is_full(&self) -> bool {
        self.out.len() >= self.until
    }
}
