//! The stages of a request one by one, with warm buffers as a worker has them.

use bumpalo::Bump;

use crate::engine::{Event, Options, Program, Search, Sink, Verdict};
use crate::hir::NodeId;
use crate::output::Output;
use crate::service::{Config, Decoder, Job, Operation, Progress};
use crate::syntax::{self, Flags, Source};

/// What a worker keeps between requests.
pub struct Stages {
    config: Config,
    decoder: Decoder,
    arena: Bump,
    program: Program,
    search: Search,
    job: Job,
    out: Output,
}

impl Default for Stages {
    fn default() -> Self {
        let config = Config::default();
        Self {
            config,
            decoder: Decoder::new(config.max_json_depth),
            arena: Bump::new(),
            program: Program::default(),
            search: Search::default(),
            job: Job::default(),
            out: Output::default(),
        }
    }
}

struct Discard;

impl Sink for Discard {
    fn step(&mut self, _index: u64, node: NodeId, event: Event) {
        std::hint::black_box((node, event.position()));
    }

    fn is_full(&self) -> bool {
        false
    }
}

impl Stages {
    /// Reads the body of a `/match` request.
    pub fn read_json(&mut self, body: &[u8]) {
        self.job.expect_json(Operation::Match);
        self.job.push_json(body);
        self.job.decode(&mut self.decoder, &Config::default()).expect("the request is valid");
    }

    /// Parses a pattern, and compiles it too if `compiles`.
    pub fn parse(&mut self, pattern: &str, flags: Flags, compiles: bool) {
        self.arena.reset();
        let tree = syntax::parse(Source::pcre2(pattern, flags), &self.arena)
            .expect("the pattern is valid");
        if compiles {
            self.program.compile(&tree, &self.arena).expect("the pattern is valid");
            self.search.adopt(&self.program);
        }
    }

    /// Matches the pattern compiled last, writing no steps. Returns the number of matches.
    pub fn find(&mut self, text: &str, options: &Options) -> usize {
        self.search.start(*options);
        while !self.search.run(&self.program, text.as_bytes(), &mut Discard, &mut { i64::MAX }) {}
        assert!(!matches!(self.search.verdict(), Verdict::Undecided(_)));
        self.search.matches().count
    }

    /// Answers the request read last, a buffer at a time. Returns the length of the reply.
    pub fn answer(&mut self) -> usize {
        self.arena.reset();
        self.job.begin(&self.config, &self.arena).expect("the request is served");
        let mut length = 0;
        loop {
            self.out.truncate(0);
            let progress = self.job.run(&mut self.out, 64 << 10);
            length += self.out.len();
            if progress != Ok(Progress::Paused) {
                return length;
            }
        }
    }
}
