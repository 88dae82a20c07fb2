//! The page's files, embedded.

/// Sent with every file: the page loads nothing from elsewhere.
pub(crate) const CONTENT_SECURITY_POLICY: &str = "default-src 'self'; frame-ancestors 'none'";

/// One file of the page.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Asset {
    pub content_type: &'static str,
    pub bytes: &'static [u8],
}

const ASSETS: &[(&str, Asset)] = &[];

/// The file at `path`, which has no query.
pub(crate) fn asset(path: &str) -> Option<Asset> {
    let entry = ASSETS.iter().find(|(known, _)| *known == path);
    entry.map(|(_, asset)| *asset)
}
