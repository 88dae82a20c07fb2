//! The states of a search: where attempts start, and what follows a match.

use super::build::Builder;
use super::config::{Config, Point, Progress};
use super::state::{Mark, State, StateId};
use crate::engine::Fragment;
use crate::hir::{Features, GroupId, NodeId};

impl Builder<'_> {
    pub(super) fn new_search(&self, point: Point) -> Config {
        let at_search_start = self.hir.has(Features::SEARCH_START).then_some(true);
        Config { at_search_start, ..Config::new(point) }
    }

    pub(super) fn search(&mut self, config: Config) -> State {
        let rules = self.hir.rules;
        let minds_empty =
            self.plan.fragment == Fragment::All || rules.not_empty || rules.not_empty_at_start;
        let progress = if minds_empty { Progress::Empty } else { Progress::Consumed };
        let attempt = self.link(Config { progress, ..config.at(Point::Attempt) });
        if rules.sticky || self.plan.fragment == Fragment::Whole {
            return State::Goto(attempt);
        }
        State::Split(attempt, self.step_to(config.consuming(Point::Search)))
    }

    pub(super) fn attempt(&mut self, config: Config) -> State {
        let root = self.link(config.at(Point::Enter(NodeId::ROOT)));
        let root = self.marked(Mark::Open(GroupId::WHOLE), root);
        let rules = self.hir.rules;
        let may_be_skipped = rules.skips_inside_crlf || rules.start_class.is_some();
        State::Goto(if may_be_skipped { self.perhaps(root) } else { root })
    }

    /// Passes over one character, outside any attempt.
    fn step_to(&mut self, search: Config) -> StateId {
        let (letters, next) = (self.alphabet.all().clone(), self.link(search));
        self.nfa.push(State::Char { letters, node: NodeId::NONE, next })
    }

    pub(super) fn accept(&mut self, config: Config) -> State {
        let (rules, search) = (self.hir.rules, self.new_search(Point::Search));
        let then = match (config.progress, self.plan.fragment) {
            (Progress::MustAdvance, _) => return State::Fail,
            (_, Fragment::Whole | Fragment::First) => StateId::FAIL,
            (Progress::Consumed, Fragment::All) => self.link(search),
            (Progress::Empty, Fragment::All) if rules.steps_over_empty => self.step_to(search),
            (Progress::Empty, Fragment::All) => {
                if rules.advances_past_crlf {
                    self.leave_gap("an empty match where CR LF is one newline");
                }
                let retry = Config { progress: Progress::MustAdvance, ..search.at(Point::Attempt) };
                let choice = State::Split(self.link(retry), self.step_to(search));
                self.nfa.push(choice)
            }
        };
        let accept = self.ending(State::Accept { then });
        let accept = self.nfa.push(accept);
        let mut accept = self.marked(Mark::Close(GroupId::WHOLE), accept);
        if config.progress == Progress::Empty && (rules.not_empty || rules.not_empty_at_start) {
            accept = self.perhaps(accept);
        }
        State::Goto(if self.plan.fragment == Fragment::Whole {
            self.at_end(accept)
        } else {
            accept
        })
    }
}
