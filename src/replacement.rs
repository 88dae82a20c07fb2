//! Replacing without HTTP.

use std::fmt;

use bumpalo::Bump;

use crate::engine::{Limit, Options};
use crate::regex::Regex;
use crate::replace::{self, Input, Replaced, Replacer, TemplateError, Unfinished};
use crate::syntax::Span;

/// What to put in the place of a [`Regex`]'s matches. [`Regex::template`] makes one.
#[derive(Debug)]
pub struct Template<'r> {
    regex: &'r Regex,
    template: replace::Template,
}

/// A string with its matches replaced.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replacement {
    text: String,
    replaced: Vec<Replaced>,
}

/// A limit of the [`Options`] was reached, so there is no new string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReplaceError(Unfinished);

impl Regex {
    /// Reads a `replacement` in the template language of this pattern's dialect.
    ///
    /// ```
    /// use rxtrace::{Flags, Fragment, Options, Regex};
    ///
    /// let regex = Regex::new(r"(\w+)@(\w+)", Flags::NONE)?;
    /// let mut options = Options::default();
    /// options.fragment = Fragment::All;
    ///
    /// let template = regex.template(r"\u$1 of $2")?;
    /// assert_eq!(template.replace("ann@a, bo@b", &options)?.as_str(), "Ann of a, Bo of b");
    ///
    /// let error = regex.template("$100").unwrap_err();
    /// assert!(error.to_string().contains("write ${1}00"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn template(&self, replacement: &str) -> Result<Template<'_>, TemplateError> {
        let mut template = replace::Template::default();
        replace::parse(replacement, self.dialect, &self.program, &Bump::new(), &mut template)?;
        Ok(Template { regex: self, template })
    }
}

impl Template<'_> {
    /// Replaces the matches in `text` that [`Options::fragment`] asks for, within the limits of
    /// `options`. With no match, the new string is the old one.
    pub fn replace(&self, text: &str, options: &Options) -> Result<Replacement, ReplaceError> {
        self.replace_in_slices(text, options, i64::MAX)
    }

    pub(crate) fn replace_in_slices(
        &self,
        text: &str,
        options: &Options,
        slice: i64,
    ) -> Result<Replacement, ReplaceError> {
        let (input, mut replacer) = (self.input(text), Replacer::default());
        replacer.prepare_to_end(input, options, slice).map_err(ReplaceError)?;
        let mut text = String::with_capacity(replacer.size());
        while !replacer.write(input, &mut text, &mut { slice }) {}
        Ok(Replacement { text, replaced: replacer.replaced().to_vec() })
    }

    /// A part that the dialect accepts, but that very likely does not do what was meant, such as
    /// `$1` in Python.
    pub fn warning(&self) -> Option<&TemplateError> {
        self.template.warning()
    }

    pub(crate) fn input<'i>(&'i self, text: &'i str) -> Input<'i> {
        Input { program: &self.regex.program, template: &self.template, bytes: text.as_bytes() }
    }
}

impl Replacement {
    /// The new string.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The same, owned.
    pub fn into_string(self) -> String {
        self.text
    }

    /// For each match: where it stood in the old string, and where its replacement stands in the new.
    pub fn spans(&self) -> impl ExactSizeIterator<Item = (Span, Span)> {
        self.replaced.iter().map(|replaced| (replaced.from, replaced.to))
    }
}

impl ReplaceError {
    /// What left the string undecided. It is `None` past [`Options::max_matches`] or
    /// [`Options::max_output`].
    pub fn limit(&self) -> Option<Limit> {
        match self.0 {
            Unfinished::Undecided(limit) => Some(limit),
            Unfinished::Matches | Unfinished::Output => None,
        }
    }
}

impl fmt::Display for ReplaceError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for ReplaceError {}
