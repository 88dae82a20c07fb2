//! The reply to `/match`, written while the matcher runs.

use std::sync::Arc;

use bumpalo::Bump;

use super::diagnosis::Diagnosing;
use super::error::close_results;
use super::json::Json;
use super::narration::Narrating;
use super::results::{write_match, write_profile, write_window};
use super::steps::{StepTemplates, StepWriter, has_only_steps_of_0_2_1};
use crate::engine::{Fragment, Limit, Options, Program, Search, Verdict};
use crate::hir::Hir;
use crate::output::Output;
use crate::service::budget::{SLICE, WORK_PER_STRING};
use crate::service::config::Config;
use crate::service::error::{ExceededLimit, ServiceError};
use crate::service::progress::Progress;
use crate::service::request::Request;
use crate::syntax::{self, ParseError, Source};

#[derive(Clone, Copy, Debug, Default)]
enum Stage {
    #[default]
    NextString,
    Searching,
    Narrating,
    Diagnosing,
    /// Writes `matches`, from the one with this `index`, whose captures start at `offset`.
    Matches {
        index: usize,
        offset: usize,
    },
}

/// How far the reply has come.
#[derive(Debug, Default)]
struct Cursor {
    string: usize,
    stage: Stage,
    /// What goes before the next step.
    separator: u8,
    work: u64,
    listed: u64,
    /// The limit that the first undecided string reached.
    limit: Option<Limit>,
    undecided: u32,
    any_matched: bool,
}

#[derive(Debug, Default)]
pub(in crate::service) struct Matching {
    config: Config,
    /// A diagnosis under way shares it.
    program: Arc<Program>,
    diagnosing: Option<Diagnosing>,
    narrating: Option<Box<Narrating>>,
    templates: StepTemplates,
    /// The bytes that the program and the templates use.
    compiled: usize,
    search: Search,
    cursor: Cursor,
    /// The wr22 client cannot take an error once results have begun. So in that mode the request
    /// first runs with its output discarded, to find any error.
    is_dry_run: bool,
}

impl Matching {
    pub fn compile(&mut self, source: Source<'_>, arena: &Bump) -> Result<(), ParseError> {
        self.program_mut().compile(&syntax::parse(source, arena)?, arena)?;
        self.search.adopt(&self.program);
        Ok(())
    }

    /// The program's buffers, for a request that does not match.
    pub fn spare_hir(&mut self) -> &mut Hir {
        &mut self.program_mut().hir
    }

    fn program_mut(&mut self) -> &mut Program {
        self.diagnosing = None;
        Arc::get_mut(&mut self.program).expect("only a diagnosis shares it")
    }

    /// Follows [`Self::compile`].
    pub fn begin(&mut self, request: &Request, config: &Config) -> Result<(), ServiceError> {
        self.compiled = self.program.footprint().used;
        if request.options.max_steps > 0 {
            self.templates.render(&self.program);
            self.compiled += self.templates.footprint().used;
        }
        if request.options.diagnose {
            self.diagnosing = Some(Diagnosing::new(request));
        }
        self.narrating = request.options.narrate.then(|| Box::new(Narrating::new(request)));
        (self.config, self.cursor, self.is_dry_run) = (*config, Cursor::default(), config.wr22);
        if config.wr22 && !self.fits_0_2_1(request) {
            return Err(ServiceError::NotImplemented {
                detail: "this match needs steps that the wr22 frontend does not know",
            });
        }
        Ok(())
    }

    fn fits_0_2_1(&self, request: &Request) -> bool {
        request.strings.is_empty()
            || request.strings.iter().all(|subject| subject.fragment == Fragment::Whole)
                && has_only_steps_of_0_2_1(&self.program)
    }

    pub fn run(
        &mut self,
        request: &Request,
        out: &mut Output,
        until: usize,
    ) -> Result<Progress, ServiceError> {
        if !self.is_dry_run {
            return Ok(self.write(request, out, until));
        }
        let start = out.len();
        let progress = self.write(request, out, until);
        out.truncate(start);
        if self.cursor.limit.is_some() {
            return Err(ServiceError::NotImplemented {
                detail: "a string is undecided within the limits, which the wr22 frontend cannot show",
            });
        }
        if progress == Progress::Done {
            (self.cursor, self.is_dry_run) = (Cursor::default(), false);
        }
        Ok(Progress::Paused)
    }

    fn write(&mut self, request: &Request, out: &mut Output, until: usize) -> Progress {
        let mut fuel = SLICE;
        while let Some(subject) = request.strings.get(self.cursor.string) {
            if fuel <= 0 || out.len() >= until {
                return Progress::Paused;
            }
            match self.cursor.stage {
                Stage::NextString => {
                    fuel -= WORK_PER_STRING;
                    self.search.start(self.options(request));
                    match self.cursor.string {
                        0 => out.open_data(request.dialect).raw(r#""match_results":["#),
                        _ => out.raw(","),
                    };
                    out.raw(r#"{"algorithm":"backtracking","steps":"#);
                    (self.cursor.stage, self.cursor.separator) = (Stage::Searching, b'[');
                }
                Stage::Searching => {
                    let mut writer = StepWriter::new(out, until, &self.templates, self.config.wr22);
                    let (program, text) = (&*self.program, request.text(&subject.text));
                    let is_over = match &mut self.narrating {
                        Some(narrating) => self.search.run(
                            program,
                            text,
                            &mut narrating.record(&mut writer),
                            &mut fuel,
                        ),
                        None => self.search.run(program, text, &mut writer, &mut fuel),
                    };
                    let written = writer.written();
                    if written > 0 {
                        // Each step is written after a comma, which is wrong for the first of all.
                        out.spare(0)[0] = std::mem::replace(&mut self.cursor.separator, b',');
                        out.advance(written);
                    }
                    if is_over {
                        self.write_verdict(out);
                        self.begin_narration(request, out);
                    }
                }
                Stage::Narrating => {
                    if self
                        .narrating
                        .as_mut()
                        .is_none_or(|narrating| narrating.run(&self.program, out, &mut fuel))
                    {
                        self.begin_diagnosis(request, out);
                    }
                }
                Stage::Diagnosing => {
                    if self
                        .diagnosing
                        .as_mut()
                        .is_none_or(|diagnosing| diagnosing.run(out, &mut fuel))
                    {
                        self.begin_matches(out, subject.fragment);
                    }
                }
                Stage::Matches { index, offset } => self.write_next_match(out, index, offset),
            }
        }
        if request.strings.is_empty() {
            out.open_data(request.dialect).raw(r#""match_results":["#);
        }
        close_results(out, self.limit_reached());
        Progress::Done
    }

    fn options(&self, request: &Request) -> Options {
        Options {
            first_step: request.options.first_step,
            max_steps: request
                .options
                .max_steps
                .min(self.config.max_reply_steps - self.cursor.listed),
            profile: request.options.profile,
            ..self.config.share(request, self.cursor.string, self.cursor.work, self.compiled)
        }
    }

    fn write_verdict(&mut self, out: &mut Output) {
        let (search, program, wr22) = (&self.search, &self.program, self.config.wr22);
        self.cursor.work += search.work();
        self.cursor.listed += search.listed();
        let verdict = search.verdict();
        if let Verdict::Undecided(limit) = verdict {
            self.cursor.limit.get_or_insert(limit);
            self.cursor.undecided += 1;
            out.raw(if self.cursor.separator == b'[' { "[]" } else { "]" });
        } else {
            let matched = verdict == Verdict::Match;
            self.cursor.any_matched |= matched;
            out.put(&[self.cursor.separator]);
            out.raw(r#"{"type":"end","string_pos":"#).number(search.end_position());
            out.raw(r#","success":"#).boolean(matched).raw(r#"}],"matched":"#).boolean(matched);
        }
        if search.is_truncated() {
            out.raw(r#","truncated":true"#);
        }
        if let Some(first) = search.matches().from(0).next() {
            write_match(out.raw(r#","captures":"#), program, first, None, wr22);
        }
        if let Some(mark) = search.mark(program) {
            out.raw(r#","mark":"#).string(mark);
        }
        if let Some(window) = search.window() {
            write_window(out, program, window, wr22);
        }
        if let Some(profile) = search.profile(program) {
            write_profile(out, &profile);
        }
    }

    fn begin_narration(&mut self, request: &Request, out: &mut Output) {
        let Some(narrating) = &mut self.narrating else {
            return self.begin_diagnosis(request, out);
        };
        narrating.begin(
            request,
            self.cursor.string,
            self.search.listed(),
            self.search.verdict(),
            out,
        );
        self.cursor.stage = Stage::Narrating;
    }

    fn begin_diagnosis(&mut self, request: &Request, out: &mut Output) {
        let Cursor { string, work, .. } = self.cursor;
        let Some(diagnosing) = &mut self.diagnosing else {
            return self.begin_matches(out, request.strings[string].fragment);
        };
        diagnosing.begin(request, string, &self.program, &self.search, &self.config, work);
        self.cursor.stage = Stage::Diagnosing;
    }

    fn begin_matches(&mut self, out: &mut Output, fragment: Fragment) {
        if fragment == Fragment::All && !matches!(self.search.verdict(), Verdict::Undecided(_)) {
            out.raw(r#","matches":["#);
            self.cursor.stage = Stage::Matches { index: 0, offset: 0 };
        } else {
            self.close_result(out);
        }
    }

    fn write_next_match(&mut self, out: &mut Output, index: usize, offset: usize) {
        let matches = self.search.matches();
        if let Some(captures) = matches.from(offset).next() {
            let mark = self.program.hir.mark_name(matches.mark(index));
            write_match(out.separator(index), &self.program, captures, mark, self.config.wr22);
            self.cursor.stage =
                Stage::Matches { index: index + 1, offset: offset + captures.len() };
        } else {
            out.raw(if matches.truncated { r#"],"matches_truncated":true"# } else { "]" });
            self.close_result(out);
        }
    }

    fn close_result(&mut self, out: &mut Output) {
        out.raw("}");
        self.cursor.string += 1;
        self.cursor.stage = Stage::NextString;
    }

    /// The limit that the first undecided string reached.
    pub fn limit_reached(&self) -> Option<ExceededLimit> {
        self.cursor.limit.map(|limit| self.config.exceeded(limit))
    }

    pub fn undecided_strings(&self) -> u32 {
        self.cursor.undecided
    }

    /// Undecided if any string so far is, and else whether any matches.
    pub fn verdict(&self) -> Verdict {
        match (self.cursor.limit, self.cursor.any_matched) {
            (Some(limit), _) => Verdict::Undecided(limit),
            (None, true) => Verdict::Match,
            (None, false) => Verdict::NoMatch,
        }
    }

    /// The bytes of memory held.
    pub fn memory(&self) -> usize {
        self.program.footprint().held
            + self.search.footprint().held
            + self.templates.footprint().held
            + self.diagnosing.as_ref().map_or(0, Diagnosing::memory)
            + self.narrating.as_deref().map_or(0, Narrating::memory)
    }
}
