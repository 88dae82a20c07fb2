//! The page's files, embedded. They are served as they stand in `page/`, with no build step.

/// Sent with every file: the page loads nothing from elsewhere, runs no inline script or style,
/// and cannot turn a string into markup.
pub(crate) const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; \
    style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

/// One file of the page.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Asset {
    pub content_type: &'static str,
    pub bytes: &'static [u8],
}

/// Lists files of `page/` by content type, each under its path there.
macro_rules! page {
    ($($content_type:literal: [$($path:literal,)*],)*) => {
        &[$($(($path, Asset {
            content_type: $content_type,
            bytes: include_bytes!(concat!("page", $path)),
        }),)*)*]
    };
}

const PAGE: &[(&str, Asset)] = page! {
    "text/html; charset=utf-8": [
        "/index.html",
    ],
    "image/svg+xml": [
        "/icon.svg",
    ],
    "text/css; charset=utf-8": [
        "/style/advice.css",
        "/style/controls.css",
        "/style/debugger.css",
        "/style/diagnosis.css",
        "/style/diagram.css",
        "/style/field.css",
        "/style/layout.css",
        "/style/panels.css",
        "/style/text.css",
        "/style/theme.css",
        "/style/tools.css",
    ],
    "text/javascript; charset=utf-8": [
        "/main.js",
        "/model/analysis.js",
        "/model/api.js",
        "/model/buffer.js",
        "/model/cases.js",
        "/model/comparison.js",
        "/model/copies.js",
        "/model/dialects.js",
        "/model/edits.js",
        "/model/examples.js",
        "/model/exporting.js",
        "/model/follow.js",
        "/model/frames.js",
        "/model/growth.js",
        "/model/hints.js",
        "/model/lines.js",
        "/model/link.js",
        "/model/literals.js",
        "/model/outline.js",
        "/model/reference.js",
        "/model/replacing.js",
        "/model/search.js",
        "/model/spans.js",
        "/model/stepper.js",
        "/model/steps.js",
        "/model/store.js",
        "/model/text.js",
        "/model/timing.js",
        "/model/trace.js",
        "/model/types.js",
        "/model/undo.js",
        "/model/wording.js",
        "/model/workspace.js",
        "/view/address.js",
        "/view/answers.js",
        "/view/badge.js",
        "/view/captures.js",
        "/view/clipboard.js",
        "/view/comparison.js",
        "/view/cost.js",
        "/view/diagnosis.js",
        "/view/diagram.js",
        "/view/dom.js",
        "/view/editor/field.js",
        "/view/editor/gestures.js",
        "/view/editor/highlights.js",
        "/view/editor/viewport.js",
        "/view/explanation.js",
        "/view/exporting.js",
        "/view/focus.js",
        "/view/frame.js",
        "/view/growth.js",
        "/view/header.js",
        "/view/lines.js",
        "/view/marks.js",
        "/view/options.js",
        "/view/paint.js",
        "/view/pattern.js",
        "/view/placeholder.js",
        "/view/plot.js",
        "/view/railroad.js",
        "/view/rails.js",
        "/view/reference.js",
        "/view/replacing.js",
        "/view/result.js",
        "/view/strings.js",
        "/view/transport.js",
    ],
};

const OPENAPI: Asset =
    Asset { content_type: "application/json", bytes: include_bytes!("../../docs/openapi.json") };

/// The file at `path`, which has no query.
pub(crate) fn asset(path: &str) -> Option<Asset> {
    let path = match path {
        "/openapi.json" => return Some(OPENAPI),
        "/" => "/index.html",
        _ => path,
    };
    let entry = PAGE.iter().find(|(known, _)| *known == path);
    entry.map(|(_, asset)| *asset)
}
