//! The fields that only `/seek` takes.

use serde::de::{self, IgnoredAny, MapAccess};

use super::{Count, Reader, Value, fragment_named};
use crate::analysis::Goal;
use crate::engine::Fragment;
use crate::service::error::JsonPath::Field;
use crate::service::error::ServiceError;
use crate::service::request::Subject;
use crate::syntax::Span;

#[derive(Default)]
pub(super) struct SeekFields<'de> {
    string: Option<&'de str>,
    fragment: Option<&'de str>,
    breakpoints: Option<Vec<Vec<Count>>>,
    from_step: Option<Count>,
    backward: Option<bool>,
    match_index: Option<Count>,
}

const NO_SPANS: &str = "must be an array of spans";

impl Value<'_> for Vec<Vec<Count>> {
    const OTHERWISE: &'static str = NO_SPANS;
}

impl<'de> SeekFields<'de> {
    #[inline(never)]
    pub fn read<M: MapAccess<'de>>(
        &mut self,
        name: &str,
        reader: &mut Reader<'_>,
        map: &mut M,
    ) -> Result<(), M::Error> {
        match name {
            "string" => reader.fill(&mut self.string, Field("string"), map),
            "fragment" => reader.fill(&mut self.fragment, Field("fragment"), map),
            "breakpoints" => reader.fill(&mut self.breakpoints, Field("breakpoints"), map),
            "from_step" => reader.fill(&mut self.from_step, Field("from_step"), map),
            "backward" => reader.fill(&mut self.backward, Field("backward"), map),
            "match" => reader.fill(&mut self.match_index, Field("match"), map),
            _ => map.next_value::<IgnoredAny>().map(drop),
        }
    }

    #[inline(never)]
    pub fn finish<E: de::Error>(self, reader: &mut Reader<'_>) -> Result<(), E> {
        let string = reader.require(self.string, Field("string"))?;
        reader.request.goal = Some(match (self.breakpoints, self.match_index) {
            (Some(pairs), None) => {
                let spans = pairs.iter().map(|pair| span_of(pair)).collect::<Option<_>>();
                let spans = spans.ok_or_else(|| reader.fail(Field("breakpoints"), NO_SPANS))?;
                let backward = self.backward.unwrap_or(false);
                let far_end = if backward { u64::MAX } else { 0 };
                let from_step = self.from_step.map_or(far_end, |Count(step)| step);
                Goal::Breakpoint { spans, from_step, backward }
            }
            (None, Some(Count(index))) => Goal::Match(index),
            _ => return Err(reader.fail(Field("breakpoints"), "or match must be given, not both")),
        });
        let fragment = self.fragment.map_or(Some(Fragment::First), fragment_named);
        if fragment.is_none() {
            let detail = "fragment must be whole, first or all";
            reader.not_implemented.get_or_insert(ServiceError::NotImplemented { detail });
        }
        let text = reader.range_of(string);
        reader.request.strings.push(Subject { text, fragment: fragment.unwrap_or_default() });
        Ok(())
    }
}

fn span_of(pair: &[Count]) -> Option<Span> {
    let &[Count(start), Count(end)] = pair else {
        return None;
    };
    let (start, end) = (u32::try_from(start).ok()?, u32::try_from(end).ok()?);
    (start <= end).then(|| Span::new(start, end))
}
