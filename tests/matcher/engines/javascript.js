// Answers for Node's RegExp, in the protocol that mod.rs describes.

const assert = require('node:assert');
const vm = require('node:vm');

assert.match(process.version, /^v24\./);
const MAX_MILLISECONDS = 10_000;

function groups(match) {
  const spans = Array.from(match.indices, (span) => span ?? null);
  return spans.slice(0, spans.findLastIndex((span) => span) + 1);
}

/** As matchAll, but under u and v no attempt starts inside a surrogate pair. */
function* attemptByAttempt(pattern, flags, text) {
  const regex = new RegExp(pattern, flags.replace('y', '') + 'dy');
  const width = (at) => (/[uv]/.test(flags) && text.codePointAt(at) > 0xffff ? 2 : 1);
  for (let at = 0; at <= text.length;) {
    regex.lastIndex = at;
    const match = regex.exec(text);
    if (match) yield match;
    else if (flags.includes('y')) return;
    at += match?.[0].length || width(at);
  }
}

/** The parts of a pattern that V8 accepts: each escape, whole class, opening of a group or other character. */
function parts(pattern, flags) {
  const found = [];
  let brackets = 0;
  for (const [token] of pattern.matchAll(
    /\\[pP]\{\w+=?\w*\}|\\.|\(\?<(?![=!])[^>[\]]*>|\(\?[ims-]+:|./gs,
  )) {
    found.push((brackets > 0 ? found.pop() : '') + token);
    if (token === '[' && (brackets === 0 || flags.includes('v'))) brackets += 1;
    else if (token === ']' && brackets > 0) brackets -= 1;
  }
  return found;
}

/** Puts each class in groups that switch i off and on, or on and off. V8 can lose track of a modifier's i. */
function withOwnModifiers(pattern, flags) {
  const caseless = [flags.includes('i')];
  const rewrite = (part) => {
    const [, set, cleared] = /^\(\?([ims]*)-?([ims]*):/.exec(part) ?? [part, '', ''];
    if (part[0] === '(')
      caseless.push(set.includes('i') || (caseless.at(-1) && !cleared.includes('i')));
    else if (part === ')') caseless.pop();
    const isClass = part[0] === '[' || (/[uv]/.test(flags) && /^\\[pw]/i.test(part));
    return isClass ? `${caseless.at(-1) ? '(?-i:(?i:' : '(?i:(?-i:'}${part}))` : part;
  };
  return parts(pattern, flags).map(rewrite).join('');
}

/** Whether one match could pass two groups of the same name. V8 misses some that are nested. */
function repeatsName(pattern, flags) {
  const [open, named] = [[{ alternative: 0 }], []];
  for (const part of parts(pattern, flags)) {
    if (part === '|') open.at(-1).alternative += 1;
    else if (part === ')') open.pop();
    else if (part[0] === '(') {
      if (part.endsWith('>')) {
        const [name] = Object.keys(new RegExp(`${part})`).exec('').groups);
        const isApart = ([group, alternative]) =>
          open.includes(group) && group.alternative !== alternative;
        if (named.some((other) => other.name === name && !other.path.some(isApart))) return true;
        named.push({ name, path: open.map((group) => [group, group.alternative]) });
      }
      open.push({ alternative: 0 });
    }
  }
  return false;
}

/** Writes \q{a|bc} as [a\q{bc}]. Under i, V8 gives a lone letter in \q{…} only its folded case. */
function withoutLoneLetters(pattern) {
  return pattern.replace(/\\q\{([^\\}]*)\}|\\./gs, (escape, strings) => {
    if (strings === undefined) return escape;
    const written = strings
      .split('|')
      .map((string) => (/^\p{Cased}$/u.test(string) ? string : `\\q{${string}}`));
    return `[${written.join('')}]`;
  });
}

function answer({ pattern, flags, text, workaround }) {
  try {
    new RegExp(pattern, flags);
  } catch {
    return 'refused';
  }
  if (workaround === 'repeated name' && repeatsName(pattern, flags)) return 'refused';
  if (workaround === 'lone letter' && flags.includes('v')) pattern = withoutLoneLetters(pattern);
  if (workaround === 'modifier') pattern = withOwnModifiers(pattern, flags);
  if (workaround === 'ASCII' && flags.includes('v')) {
    pattern = pattern
      .replaceAll('\\p{ASCII}', '[\\0-\\x7f]')
      .replaceAll('\\P{ASCII}', '[^\\0-\\x7f]');
  }
  const whole = new RegExp(`(?:${pattern})(?-m:$)`, flags.replace('y', '') + 'dy').exec(text);
  const all = [
    ...(workaround === 'inside a pair'
      ? attemptByAttempt(pattern, flags, text)
      : text.matchAll(new RegExp(pattern, flags + 'dg'))),
  ];
  return {
    matches: [whole ? [whole] : [], all.slice(0, 1), all].map((found) => found.map(groups)),
  };
}

/** Node's own reader of lines also splits at U+2028, which JSON leaves unescaped. */
function lines(stream, onLine) {
  let rest = '';
  stream.setEncoding('utf8').on('data', (chunk) => {
    const parts = (rest + chunk).split('\n');
    rest = parts.pop();
    parts.forEach(onLine);
  });
}

const script = new vm.Script('work()');
lines(process.stdin, (line) => {
  let reply = null;
  globalThis.work = () => answer(JSON.parse(line));
  try {
    reply = script.runInThisContext({ timeout: MAX_MILLISECONDS });
  } catch (error) {
    if (error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') reply = { failed: error.message };
  }
  console.log(JSON.stringify(reply));
});
