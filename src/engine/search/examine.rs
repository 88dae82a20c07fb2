//! Runs for a diagnosis, each of which takes the place of the usual passes.

use super::state::{Input, Pass, Search, Slice};
use crate::engine::forgiveness::Forgiveness;
use crate::engine::observer::{Forgiving, Inspecting, Inspector};
use crate::engine::outcome::Limit;
use crate::engine::program::Program;

/// The most failures that a nearest match may have.
pub(crate) const MAX_FORGIVEN: usize = 3;

/// `None` while it can go on.
type Progress = Option<Result<(), Limit>>;

impl Search {
    /// Shows `inspector` the steps of the plain trace, less those of failures that repeat.
    pub(crate) fn inspect(
        &mut self,
        program: &Program,
        bytes: &[u8],
        inspector: &mut dyn Inspector,
        fuel: i64,
    ) -> Progress {
        let input = Input { program, bytes };
        if let Pass::Begin = self.pass {
            return self.prepare(input).err().map(Err);
        }
        let slice = self.run_slice(fuel, |search, fuel| {
            let inspecting =
                Inspecting { memo: &mut search.memo, decoder: &search.decoder, inspector };
            search.machine.run(program, search.decoder.text(bytes), inspecting, fuel)
        });
        if inspector.has_seen_enough() { Some(Ok(())) } else { self.progress(slice) }
    }

    /// Looks for the nearest match of a string that has none, forgiving one failure, then two, then
    /// three. What fails with so many left to forgive is remembered from round to round.
    pub(crate) fn forgive(
        &mut self,
        program: &Program,
        bytes: &[u8],
        state: &mut Forgiveness,
        fuel: i64,
    ) -> Progress {
        let input = Input { program, bytes };
        if let Pass::Begin = self.pass {
            return self.prepare(input).err().map(Err);
        }
        let text = self.decoder.text(bytes);
        if state.allowed == 0 {
            state.begin_round(1, text.len());
        }
        let slice = self.run_slice(fuel, |search, fuel| {
            let forgiving = Forgiving { memo: &mut search.memo, state };
            search.machine.run(program, search.decoder.text(bytes), forgiving, fuel)
        });
        if slice != Slice::Finished || !state.runs.is_empty() || state.allowed == MAX_FORGIVEN {
            return self.progress(slice).inspect(|_| state.move_positions(&self.decoder));
        }
        let text = self.decoder.text(bytes);
        state.begin_round(state.allowed + 1, text.len());
        self.machine.reset(program, text, self.options.fragment, 1);
        None
    }

    /// Decodes some more, and at the end readies the machine.
    fn prepare(&mut self, input: Input<'_>) -> Result<(), Limit> {
        if self.decode_more(input)? {
            self.restart(input, self.options.fragment);
            self.allow(|left| left);
            self.pass = Pass::Done;
        }
        Ok(())
    }

    fn progress(&self, slice: Slice) -> Progress {
        match slice {
            Slice::Finished => Some(Ok(())),
            Slice::Paused { .. } => self.is_out_of_work().then_some(Err(Limit::Work)),
            Slice::OutOfMemory => Some(Err(Limit::Memory)),
            Slice::EndlessRecursion => Some(Err(Limit::EndlessRecursion)),
        }
    }
}
