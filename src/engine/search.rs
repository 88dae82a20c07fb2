//! One string's way through the machine, in phases that share a budget and can all pause.

use std::mem::take;

use super::findings::{Failure, Limit, MAX_EXACT_COUNT, Matches, Profile, Verdict, Window};
use super::machine::{Machine, Stop};
use super::memo::{Census, Memo};
use super::observer::{Counting, Hurrying, Remembering, Sink};
use super::program::Effect;
use super::shortcuts::Shortcuts;
use super::text::Decoder;
use super::{Footprint, Fragment, Options, Program};
use crate::dispose::dispose;

/// Memory is checked whenever the work done passes a multiple of this, and never at a pause,
/// so that a slow reader gets the same answer as a quick one.
const CHECKPOINT: u64 = 1 << 14;
/// Positions must leave room for a count to be added within 32 bits.
const MAX_INPUT: usize = 1 << 31;

/// The phases in their order. Each runs only if there is still something for it to find.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Decode,
    /// Skips to the first step that is wanted.
    Seek,
    List,
    /// Looks whether any step follows those listed.
    Probe,
    /// Counts the full trace, for the profile.
    Count,
    /// Shares that count out among the nodes.
    Tally,
    /// Takes shortcuts, for as long as the work stays in proportion to the string.
    Hurry,
    /// Remembers, without the captures inside fences, only to find where the first match starts.
    Locate,
    Remember,
    /// Takes shortcuts again with all that is left, since remembering does not always pay.
    Persist,
    #[default]
    Done,
}

/// The matcher's scratch memory, and what it has found about the current string.
#[derive(Debug, Default)]
pub(crate) struct Search {
    options: Options,
    phase: Phase,
    /// The operations spent on this string, and the figure at which this phase must end.
    work: u64,
    work_limit: u64,
    /// What ended the last phase that remembered, if a higher limit would have let it finish.
    memo_limit: Option<Limit>,
    decoder: Decoder,
    machine: Machine,
    memo: Memo,
    census: Census,
    shortcuts: Shortcuts,
    window: Window,
    has_window: bool,
    verdict: Option<Verdict>,
    end_position: u32,
    listed: u64,
    truncated: bool,
    /// The length of the full trace without its end, and whether the count got that far.
    counted: (u64, bool),
}

impl Search {
    /// Must be called when the program is compiled anew.
    pub(crate) fn adopt(&mut self, program: &Program) {
        self.shortcuts.clear();
        // Finding shortcuts cannot pause, so for a large program it goes with the compiling.
        if program.code.len() as u64 > CHECKPOINT {
            self.shortcuts.build(program);
        }
    }

    pub(crate) fn start(&mut self, options: Options) {
        self.options = options;
        (self.phase, self.work, self.verdict, self.end_position) = (Phase::Decode, 0, None, 0);
        (self.listed, self.truncated, self.has_window, self.counted) = (0, true, false, (0, false));
        self.decoder.reset();
        self.census.reset(0);
        self.machine.matches.clear();
    }

    /// Goes on with the UTF-8 `input` until `fuel` is spent or `sink` is full. Returns whether
    /// the search is over.
    pub(crate) fn run(
        &mut self,
        program: &Program,
        input: &[u8],
        sink: &mut impl Sink,
        fuel: &mut i64,
    ) -> bool {
        while self.phase != Phase::Done {
            if *fuel <= 0 || self.phase == Phase::List && sink.is_full() {
                return false;
            }
            let before = self.work;
            match self.phase {
                Phase::Decode => self.decode(program, input),
                Phase::Tally => {
                    self.work += CHECKPOINT / 4;
                    if self.census.tally(self.memo.entry_count(), CHECKPOINT as usize / 4) {
                        self.work -= CHECKPOINT / 4;
                        self.begin(Phase::Hurry, program, input);
                    }
                }
                _ => self.drive(program, input, sink, *fuel),
            }
            *fuel -= (self.work - before) as i64;
        }
        true
    }

    fn decode(&mut self, program: &Program, input: &[u8]) {
        if self.work >= self.options.max_work {
            return self.give_up(Limit::Work);
        }
        if input.len() >= MAX_INPUT || self.decoder.footprint().used > self.options.max_memory {
            return self.give_up(Limit::Memory);
        }
        let (work, is_done) = self.decoder.advance(input);
        self.work += work + 1;
        if is_done {
            self.begin(Phase::Seek, program, input);
        }
    }

    /// Starts `phase`, or the first after it that is needed.
    fn begin(&mut self, phase: Phase, program: &Program, input: &[u8]) {
        let Options {
            fragment,
            first_step,
            max_steps,
            profile,
            max_matches,
            max_work,
            max_memory,
            shortcut_work,
        } = self.options;
        // Only a pattern without steps has a whole trace in no steps.
        let lists = max_steps > 0 || program.nodes.len() == 1 && fragment == Fragment::Whole;
        self.phase = match phase {
            Phase::Seek if !lists => return self.begin(Phase::Count, program, input),
            Phase::Seek if first_step == 0 => Phase::List,
            Phase::Count if !profile => return self.begin(Phase::Hurry, program, input),
            Phase::Hurry if self.verdict.is_some() => return self.phase = Phase::Done,
            Phase::Locate if program.fences.iter().all(|fence| fence.effect != Effect::Report) => {
                Phase::Remember
            }
            _ => phase,
        };
        // The attempts that an earlier phase saw fail need not be made again.
        let resumes = self.phase > Phase::Hurry && self.machine.matches.count == 0;
        let first_start = if resumes { self.machine.attempt } else { 0 };
        // Each phase fills different buffers, and together they could hold several times the limit.
        if self.work > CHECKPOINT && self.footprint().held > max_memory / 8 {
            let held = self.footprint().held;
            dispose((take(&mut self.machine), take(&mut self.memo), self.census.take_log()), held);
        }
        let text = self.decoder.text(input);
        let fragment = if self.phase == Phase::Locate && fragment == Fragment::All {
            Fragment::First
        } else {
            fragment
        };
        self.machine.reset(program, text, fragment, max_matches);
        if self.phase >= Phase::Hurry {
            if !self.shortcuts.is_built() {
                self.shortcuts.build(program);
            }
            let last_start = if shortcut_work != Some(0) {
                self.shortcuts.last_start(text.units)
            } else {
                Some(text.units.len())
            };
            self.machine.narrow(first_start..last_start.map_or(0, |last| last as u32 + 1));
            self.work += u64::from(text.len() / 64);
        }
        self.memo.reset(max_memory / 2);
        self.work += u64::from(program.slot_count / 8);
        let left = max_work.saturating_sub(self.work);
        let share = match self.phase {
            Phase::Count => {
                self.census.reset(program.nodes.len());
                self.work += program.nodes.len() as u64 / 4;
                left / 2
            }
            Phase::Hurry => {
                let linear = 2 * (input.len() as u64 + 64) * program.code.len() as u64;
                shortcut_work.unwrap_or(linear).min(left / 4)
            }
            Phase::Locate | Phase::Remember => left - left / 4,
            _ => left,
        };
        self.work_limit = self.work.saturating_add(share);
    }

    /// Runs the machine up to the next checkpoint at most, and acts on where it stops.
    fn drive(&mut self, program: &Program, input: &[u8], sink: &mut impl Sink, fuel: i64) {
        let checkpoint = (self.work / CHECKPOINT + 1) * CHECKPOINT;
        let granted = fuel.min(checkpoint.min(self.work_limit).saturating_sub(self.work) as i64);
        let (text, mut left) = (self.decoder.text(input), granted);
        let Self { machine, memo, options: Options { first_step, max_steps, .. }, .. } = self;
        // A step whose index cannot be reported is not listed.
        let window_end = first_step.saturating_add(*max_steps).min(MAX_EXACT_COUNT + 1);
        let wants_window = *first_step > 0 && !self.has_window;
        let stop_at = match self.phase {
            Phase::Seek => MAX_EXACT_COUNT.min(*first_step),
            Phase::List if wants_window => first_step.saturating_add(1),
            Phase::List => window_end,
            Phase::Probe => window_end + 1,
            _ => u64::MAX,
        };
        let stop = match self.phase {
            Phase::List => {
                let (stop, last_node) = machine.list(program, text, sink, stop_at, &mut left);
                self.listed = machine.steps - *first_step;
                if wants_window && (self.listed > 0 || stop == Stop::Done) {
                    machine.snapshot(program, &mut self.window);
                    (self.window.node, self.has_window) = (last_node, true);
                    left -= 8 * program.groups.len() as i64;
                }
                stop
            }
            Phase::Hurry | Phase::Persist => {
                machine.run(program, text, Hurrying(&self.shortcuts), &mut left)
            }
            Phase::Locate | Phase::Remember => {
                let ignores =
                    if self.phase == Phase::Locate { Effect::Report } else { Effect::Nothing };
                machine.run(program, text, Remembering { memo, ignores }, &mut left)
            }
            _ => {
                let census = (self.phase == Phase::Count).then_some(&mut self.census);
                machine.run(program, text, Counting { memo, census, stop_at }, &mut left)
            }
        };
        self.work += (granted - left) as u64;
        let steps = self.machine.steps;
        match (stop, self.phase) {
            (Stop::Done, _) => self.machine_done(program, input),
            (Stop::EndlessRecursion, _) => self.fall_back(Limit::EndlessRecursion, program, input),
            _ if self.work >= checkpoint && self.footprint().used > self.options.max_memory => {
                self.fall_back(Limit::Memory, program, input);
            }
            (_, Phase::Locate | Phase::Remember)
                if self.work >= checkpoint && self.memo.is_full =>
            {
                self.fall_back(Limit::Memory, program, input);
            }
            (_, Phase::Seek) if steps >= self.options.first_step => self.phase = Phase::List,
            (_, Phase::Seek | Phase::Probe) if steps >= stop_at => {
                self.begin(Phase::Count, program, input)
            }
            (_, Phase::List) if steps >= window_end => self.phase = Phase::Probe,
            _ if self.work >= self.work_limit => self.fall_back(Limit::Work, program, input),
            _ => {}
        }
    }

    fn machine_done(&mut self, program: &Program, input: &[u8]) {
        let matched = self.machine.matches.count > 0;
        if matched && self.phase == Phase::Locate {
            self.machine.matches.clear();
            return self.begin(Phase::Remember, program, input);
        }
        // A trace that stops at the limit on matches is not the full one.
        let is_whole = !self.machine.matches.truncated;
        self.verdict = Some(if matched { Verdict::Match } else { Verdict::NoMatch });
        // Shortcuts pass over failures, so they do not know where the last one was.
        let knows_position = matched || self.phase < Phase::Hurry;
        self.end_position = if knows_position { self.machine.position } else { 0 };
        match self.phase {
            Phase::Seek | Phase::List | Phase::Probe => {
                self.truncated = self.listed < self.machine.steps || !is_whole;
                self.begin(Phase::Count, program, input);
            }
            Phase::Count => {
                (self.counted, self.phase) = ((self.machine.steps, is_whole), Phase::Tally)
            }
            _ => self.phase = Phase::Done,
        }
    }

    /// This phase has reached `limit`. A later one may still find the verdict.
    fn fall_back(&mut self, limit: Limit, program: &Program, input: &[u8]) {
        match self.phase {
            // The count overwrote any earlier matches, so they have to be found again.
            Phase::Count => {
                (self.counted, self.phase, self.verdict) =
                    ((self.machine.steps, false), Phase::Tally, None)
            }
            _ if limit == Limit::EndlessRecursion => self.give_up(limit),
            Phase::List | Phase::Probe if limit == Limit::Memory => {
                self.begin(Phase::Count, program, input)
            }
            Phase::Hurry if limit == Limit::Work => self.begin(Phase::Locate, program, input),
            Phase::Locate | Phase::Remember => {
                // With backreferences or calls, the states may be too many for any memory.
                let is_linear =
                    program.called_groups == 0 && program.reads.iter().all(|read| !read.by_value);
                self.memo_limit = is_linear.then_some(limit);
                self.begin(Phase::Persist, program, input);
            }
            // What stopped the memo is the limit to raise.
            Phase::Persist if limit == Limit::Work => {
                self.give_up(self.memo_limit.unwrap_or(limit))
            }
            _ => self.give_up(limit),
        }
    }

    fn give_up(&mut self, limit: Limit) {
        let reached = match self.phase {
            Phase::Seek | Phase::List | Phase::Probe => self.machine.steps,
            _ if self.listed > 0 => self.options.first_step + self.listed,
            _ => 0,
        };
        self.counted.0 = self.counted.0.max(reached);
        self.machine.matches.clear();
        (self.verdict, self.truncated, self.phase) =
            (Some(Verdict::Undecided(limit)), true, Phase::Done);
    }

    pub(crate) fn verdict(&self) -> Verdict {
        self.verdict.expect("the search is over")
    }

    pub(crate) fn matches(&self) -> &Matches {
        &self.machine.matches
    }

    /// The position of the closing `end` step.
    pub(crate) fn end_position(&self) -> u32 {
        self.end_position
    }

    pub(crate) fn listed(&self) -> u64 {
        self.listed
    }

    /// Whether any step was left out.
    pub(crate) fn is_truncated(&self) -> bool {
        self.truncated
    }

    pub(crate) fn window(&self) -> Option<&Window> {
        self.has_window.then_some(&self.window)
    }

    pub(crate) fn profile<'s>(&'s self, program: &'s Program) -> Option<Profile<'s>> {
        let (steps, finished) = self.counted;
        let steps = steps + u64::from(finished);
        let furthest = self.census.furthest.filter(|_| self.verdict == Some(Verdict::NoMatch));
        self.options.profile.then(|| Profile {
            steps: steps.min(MAX_EXACT_COUNT),
            program,
            node_steps: &self.census.node_steps,
            furthest: furthest.map(|(position, node, step)| Failure {
                position,
                regex_span: program.nodes[node as usize].span,
                step: step.min(MAX_EXACT_COUNT),
            }),
            exact: finished && steps <= MAX_EXACT_COUNT,
        })
    }

    /// The operations spent on this string.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn footprint(&self) -> Footprint {
        let parts = [
            self.decoder.footprint(),
            self.memo.footprint(),
            self.census.footprint(),
            self.window.footprint(),
        ];
        let shortcuts = Footprint { used: 0, ..self.shortcuts.footprint() };
        parts.into_iter().fold(self.machine.footprint().plus(shortcuts), Footprint::plus)
    }
}
