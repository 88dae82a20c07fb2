//! The reply that describes the service itself.

use super::json::Json;
use crate::output::Output;
use crate::service::config::Config;
use crate::syntax::Dialect;

/// The version of the wr22 interface that the service implements.
const INTERFACE: &str = "0.2.1";

/// `transport_limits` are those of the way in, by their names in `limit_exceeded`.
pub(crate) fn info_reply(config: &Config, transport_limits: &[(&str, usize)]) -> Output {
    let mut out = Output::default();
    out.open_data(None).raw(r#""version":"#).string(env!("CARGO_PKG_VERSION"));
    out.raw(r#","interface":"#).string(INTERFACE).raw(r#","dialects":["#);
    let is_served = |dialect: &&Dialect| !config.wr22 || **dialect == Dialect::Pcre2;
    for (index, dialect) in Dialect::ALL.iter().filter(is_served).enumerate() {
        out.separator(index).string(dialect.name());
    }
    let own_limits = [
        ("json_depth", config.max_json_depth as u64),
        ("pattern_length", config.max_pattern_length as u64),
        ("reply_steps", config.max_reply_steps),
        ("matches", config.max_matches as u64),
        ("work", config.max_work),
        ("matcher_memory", config.max_matcher_memory as u64),
        ("output_bytes", config.max_output_bytes as u64),
    ];
    let limits = transport_limits.iter().map(|&(name, max)| (name, max as u64)).chain(own_limits);
    out.raw(r#"],"limits":{"#);
    for (index, (name, max)) in limits.enumerate() {
        out.separator(index).string(name).raw(":").number(max);
    }
    out.raw("}}}");
    out
}
