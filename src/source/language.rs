//! The languages whose files are read, and how to tell a file's.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    /// With JSX.
    JavaScript,
    TypeScript,
    Tsx,
    Python,
    Php,
}

impl Language {
    pub(crate) const NAMES: [&str; 5] = ["javascript", "typescript", "tsx", "python", "php"];

    /// By one of [`Self::NAMES`], or by an editor's name for it.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Some(match name {
            "javascript" | "javascriptreact" | "jsx" => Self::JavaScript,
            "typescript" => Self::TypeScript,
            "tsx" | "typescriptreact" => Self::Tsx,
            "python" => Self::Python,
            "php" => Self::Php,
            _ => return None,
        })
    }

    pub(crate) fn from_extension(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "js" | "mjs" | "cjs" | "jsx" => Self::JavaScript,
            "ts" | "mts" | "cts" => Self::TypeScript,
            "tsx" => Self::Tsx,
            "py" | "pyw" | "pyi" => Self::Python,
            "php" | "phtml" => Self::Php,
            _ => return None,
        })
    }

    /// By a script's `#!` line, or PHP's opening tag.
    pub(crate) fn from_first_line(text: &str) -> Option<Self> {
        if text.starts_with("<?php") {
            return Some(Self::Php);
        }
        let line = text.lines().next()?.strip_prefix("#!")?;
        line.split([' ', '\t', '/']).find_map(|word| {
            match word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.') {
                "node" | "nodejs" => Some(Self::JavaScript),
                "deno" | "bun" | "ts-node" => Some(Self::TypeScript),
                "python" | "pypy" => Some(Self::Python),
                "php" => Some(Self::Php),
                _ => None,
            }
        })
    }

    pub(super) fn grammar(self) -> tree_sitter::Language {
        match self {
            Self::JavaScript => tree_sitter_javascript::LANGUAGE,
            Self::TypeScript => tree_sitter_typescript::LANGUAGE_TYPESCRIPT,
            Self::Tsx => tree_sitter_typescript::LANGUAGE_TSX,
            Self::Python => tree_sitter_python::LANGUAGE,
            Self::Php => tree_sitter_php::LANGUAGE_PHP,
        }
        .into()
    }
}
