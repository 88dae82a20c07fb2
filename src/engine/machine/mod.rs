//! The backtracking matcher: a loop over instructions, with one stack and no recursion.
//!
//! `a?b` compiles to this, and runs on `b` in the order of the middle column:
//!
//! ```text
//! 0 Unwind              5: pops the choice: back to position 0, on at 6   backtrack
//! 1 Attempt             1
//! 2 BeginLoop then 5    2                                                 match_optional
//! 3 Again
//! 4 Literal 'a'         4: fails, which goes to 0                         match_literal
//! 5 Head {0,1} 4 or 6   3: leaves open the choice to go on at 6
//! 6 EndLoop             6                                                 finish_optional
//! 7 Literal 'b'         7                                                 match_literal
//! 8 Accept              8
//! ```
//!
//! All that changes besides the position lives in *slots*: one for each group, loop and
//! alternation. A write to a slot leaves its old value on the stack, so unwinding undoes it.
//! The machine can pause between any two instructions, and holds no reference while paused.

mod atomic;
mod attempts;
mod backward;
mod calls;
mod dispatch;
mod forgiving;
mod frame;
mod leaves;
mod lookup;
mod loops;
mod non_atomic;
mod runs;
mod scans;
mod sequences;
mod stack;
mod state;
mod verbs;
mod words;

pub(crate) use calls::MAX_IDLE_CALLS;
pub(super) use state::{Machine, Stop};
