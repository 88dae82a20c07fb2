// The shapes of docs/api.md, as far as the page reads them.

/** @typedef {[number, number]} Span Without the end. */
/** @typedef {'pcre2' | 'javascript' | 'python'} Dialect */
/** @typedef {'whole' | 'first' | 'all'} Mode */
/** @typedef {{type: 'index', index: number} | {type: 'name', name: string}} GroupReference */

/**
 * @typedef {{span: Span} & (
 *   | {type: 'captured', group: GroupReference}
 *   | {type: 'in_subroutine' | 'define' | 'version'}
 *   | {type: 'assertion', lookaround: SyntaxNode}
 * )} Condition
 */

/**
 * @typedef {object} Quantifier
 * @property {'optional' | 'star' | 'plus' | 'repeat'} type
 * @property {Span} span
 * @property {SyntaxNode} inner
 * @property {'lazy' | 'possessive'} [mode]
 * @property {number} [min]
 * @property {number} [max]
 */

/**
 * @typedef {object} Group
 * @property {'group'} type
 * @property {Span} span
 * @property {SyntaxNode} inner
 * @property {{type: 'none' | 'index' | 'name', name?: string}} capture
 * @property {number} [number] If it captures.
 * @property {boolean} [atomic]
 * @property {boolean} [script_run]
 * @property {boolean} [branch_reset]
 * @property {string} [flags]
 */

/**
 * @typedef {Quantifier | Group
 *   | {span: Span, type: 'empty' | 'wildcard' | 'line_break' | 'reset_match_start' | 'comment'}
 *   | {span: Span, type: 'grapheme' | 'setting'}
 *   | {span: Span, type: 'verb', verb: string, name?: string}
 *   | {span: Span, type: 'extended_class', inner: SyntaxNode}
 *   | {span: Span, type: 'set_operation', operator: string, operands: SyntaxNode[]}
 *   | {span: Span, type: 'scan_substring', groups: GroupReference[], inner: SyntaxNode}
 *   | {span: Span, type: 'literal', char: string}
 *   | {span: Span, type: 'character_class', inverted: boolean}
 *   | {span: Span, type: 'named_class', inverted: boolean, kind: string, name?: string}
 *   | {span: Span, type: 'anchor', kind: string}
 *   | {span: Span, type: 'set_flags', flags: string}
 *   | {span: Span, type: 'backreference' | 'subroutine', group: GroupReference}
 *   | {span: Span, type: 'sequence', items: SyntaxNode[]}
 *   | {span: Span, type: 'alternatives', alternatives: SyntaxNode[]}
 *   | {span: Span, type: 'lookaround', inner: SyntaxNode, direction: string, negated: boolean,
 *       non_atomic?: boolean}
 *   | {span: Span, type: 'conditional', condition: Condition, yes: SyntaxNode, no?: SyntaxNode}
 * } SyntaxNode
 */

/** @typedef {{message: string, span: Span}} ParseError */

/** @typedef {{explanation: string, depth: number, bold: boolean, span: Span}} ExplanationLine */

/**
 * @typedef {object} Step
 * @property {string} type
 * @property {Span} [regex_span]
 * @property {Span} [string_span]
 * @property {number} [string_pos]
 * @property {boolean} [success]
 * @property {string} [failure_reason]
 * @property {number} [continue_after_step]
 * @property {number} [passed_at_step]
 * @property {number} [left_after_step]
 */

/**
 * @typedef {object} Captures
 * @property {Span} whole
 * @property {Record<string, Span>} by_index
 * @property {Record<string, Span>} by_name
 * @property {string} [mark]
 */

/** @typedef {{index: number, string_pos: number}} OpenGroup */

/**
 * @typedef {object} Profile
 * @property {number} steps
 * @property {boolean} exact
 * @property {{regex_span: Span, steps: number}[]} nodes
 */

/**
 * @typedef {object} Failure
 * @property {number} string_pos
 * @property {number} attempt_pos
 * @property {Span[]} regex_spans
 * @property {number} [step]
 * @property {string} message
 */

/** @typedef {{regex_spans: Span[], string_span?: Span, message: string}} Runaway */

/**
 * @typedef {object} Change
 * @property {string} [regex]
 * @property {string} [flags]
 * @property {Dialect} [dialect]
 * @property {Mode} [fragment]
 * @property {string} [string]
 */

/** @typedef {{code: string, message: string, change: Change}} Hint */

/**
 * @typedef {object} Diagnosis
 * @property {Failure} [failure]
 * @property {string} [nearest]
 * @property {{from: Span, to: Span}} [nearest_change]
 * @property {Runaway} [runaway]
 * @property {Hint[]} hints
 */

/**
 * @typedef {object} MatchResult
 * @property {Step[]} steps
 * @property {boolean} [matched]
 * @property {Captures} [captures]
 * @property {Captures[]} [matches]
 * @property {boolean} [matches_truncated]
 * @property {string} [mark]
 * @property {{regex_span: Span, captures: Captures, open_groups: OpenGroup[]}} [window]
 * @property {Profile} [profile]
 * @property {Diagnosis} [diagnosis]
 * @property {string[]} [narration]
 */

/**
 * @typedef {object} WorstCase
 * @property {'polynomial' | 'exponential'} class
 * @property {number} [degree]
 * @property {{text: string, repeated: boolean}[]} witness
 * @property {number} repeats
 * @property {Span[]} regex_spans
 * @property {string} message
 * @property {{regex: string, message: string}[]} rewrites
 */

/** @typedef {WorstCase | {class: 'linear'} | {class: 'unknown', reason: string}} Growth */

/** @typedef {{code: string, regex_span: Span, message: string, regex?: string}} Finding */

/** @typedef {{message: string, span: Span}} TemplateFault */

/** @typedef {{string?: string, replaced?: {to: Span}[], limit?: string}} ReplaceResult */

/** @typedef {{limit: string, max: number}} Limit */

export {};
