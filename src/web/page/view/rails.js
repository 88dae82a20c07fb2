// The geometry of a railroad diagram. It knows nothing of patterns.

import { svg } from './dom.js';

/**
 * @typedef {object} Shape The track enters at (0, 0) and leaves at (width, 0).
 * @property {SVGGElement} element
 * @property {number} width
 * @property {number} above
 * @property {number} below
 */

const BEND = 8;
const GAP = 10;
const ROW_GAP = 6;
const BOX_HEIGHT = 24;
const BOX_PADDING = 7;
const FRAME_PADDING = 7;
const CAPTION_HEIGHT = 15;

/** These two agree with diagram.css. */
const LABEL_SIZE = 12;
const CAPTION_SIZE = 11;

const canvasContext = document.createElement('canvas').getContext('2d');
const page = getComputedStyle(document.documentElement);

/** @type {(text: string, size: number, family: '--mono' | '--sans') => number} */
function measure(text, size, family) {
  if (!canvasContext) return text.length * size;
  canvasContext.font = `${size}px ${page.getPropertyValue(family)}`;
  return Math.ceil(canvasContext.measureText(text).width);
}

/** @param {string} path */
const track = (path) => svg('path', { class: 'track', d: path });

/** @type {(shape: Shape, x: number, y?: number) => SVGGElement} */
function place({ element }, x, y = 0) {
  element.setAttribute('transform', `translate(${x} ${y})`);
  return element;
}

/** @returns {Shape} */
export function nothing() {
  return { element: svg('g'), width: 0, above: 0, below: 0 };
}

/**
 * @param {string} label
 * @param {{isCode: boolean, className: string}} style
 * @returns {Shape}
 */
export function box(label, { isCode, className }) {
  const text = measure(label, LABEL_SIZE, isCode ? '--mono' : '--sans');
  const width = Math.max(BOX_HEIGHT, text + 2 * BOX_PADDING);
  const half = BOX_HEIGHT / 2;
  const element = svg(
    'g',
    { class: `box ${className}` },
    svg('rect', { y: -half, width, height: BOX_HEIGHT, rx: isCode ? 4 : half }),
    svg('text', { x: width / 2, y: 4, class: isCode ? 'code' : '' }, label),
  );
  return { element, width, above: half, below: half };
}

/**
 * @param {Shape[]} shapes
 * @returns {Shape}
 */
export function row(shapes) {
  const whole = nothing();
  for (const shape of shapes.filter(({ width }) => width > 0)) {
    if (whole.width > 0) {
      whole.element.append(track(`M${whole.width} 0h${GAP}`));
      whole.width += GAP;
    }
    whole.element.append(place(shape, whole.width));
    whole.width += shape.width;
    whole.above = Math.max(whole.above, shape.above);
    whole.below = Math.max(whole.below, shape.below);
  }
  return whole;
}

/**
 * The two tracks that lead off the main line to a shape at height `y`, and back.
 * @type {(width: number, y: number, from: number, to: number) => SVGPathElement}
 */
function branchTrack(width, y, from, to) {
  const bend = Math.sign(y) * Math.min(BEND, Math.abs(y) / 2);
  const out = `M0 0q${BEND} 0 ${BEND} ${bend}V${y - bend}q0 ${bend} ${BEND} ${bend}H${from}`;
  const back = `M${width} 0q${-BEND} 0 ${-BEND} ${bend}V${y - bend}q0 ${bend} ${-BEND} ${bend}H${to}`;
  return track(out + back);
}

/**
 * Alternatives, from the top down.
 * @param {Shape[]} shapes
 * @returns {Shape}
 */
export function branches(shapes) {
  const width = Math.max(...shapes.map((shape) => shape.width)) + 4 * BEND;
  const half = (/** @type {number} */ extent) => Math.max(extent, BEND);
  let bottom = -ROW_GAP;
  const lines = shapes.map((shape) => {
    const y = bottom + ROW_GAP + half(shape.above);
    bottom = y + half(shape.below);
    return y;
  });
  const centre = Math.round((lines[0] + lines[lines.length - 1]) / 2);
  // A branch that is nearly in line is put in line, to spare the track a kink.
  const middle = lines.find((y) => Math.abs(y - centre) < 1.5 * BEND) ?? centre;

  const element = svg('g', { class: 'lines' });
  shapes.forEach((shape, index) => {
    const [x, y] = [Math.round((width - shape.width) / 2), lines[index] - middle];
    element.append(branchTrack(width, y, x, x + shape.width), place(shape, x, y));
  });
  return { element, width, above: middle, below: bottom - middle };
}

/**
 * A shape with a track over it to skip it, a track under it to repeat it, or both.
 * @param {Shape} shape
 * @param {{skips: boolean, repeats: boolean, caption: string}} ways
 * @returns {Shape}
 */
export function loop(shape, { skips, repeats, caption }) {
  const margin = (skips ? 2 * BEND : 0) + (repeats ? BEND : 0);
  const width = Math.max(shape.width + 2 * margin, measure(caption, CAPTION_SIZE, '--sans'));
  const left = Math.round((width - shape.width) / 2);
  const right = left + shape.width;
  const above = skips ? Math.max(shape.above + ROW_GAP, 2 * BEND) : shape.above;
  const bottom = repeats ? Math.max(shape.below + BEND, 2 * BEND) : shape.below;
  const below = bottom + (caption ? CAPTION_HEIGHT : 3);

  const element = svg(
    'g',
    { class: 'lines' },
    svg('rect', { class: 'target', y: -above, width, height: above + below }),
    track(`M0 0H${left}M${right} 0H${width}`),
  );
  if (skips) element.append(branchTrack(width, -above, width / 2, width / 2));
  if (repeats) {
    const down = `M${right} 0q${BEND} 0 ${BEND} ${BEND}V${bottom - BEND}q0 ${BEND} ${-BEND} ${BEND}`;
    const up = `H${left}q${-BEND} 0 ${-BEND} ${-BEND}V${BEND}q0 ${-BEND} ${BEND} ${-BEND}`;
    element.append(track(`${down}${up}M${width / 2 + 2} ${bottom - 3}l-4 3l4 3`));
  }
  if (caption)
    element.append(svg('text', { class: 'caption', x: width / 2, y: below - 1 }, caption));
  element.append(place(shape, left));
  return { element, width, above, below };
}

/**
 * @param {Shape} shape
 * @param {string} caption
 * @param {string} className
 * @returns {Shape}
 */
export function frame(shape, caption, className) {
  const width = Math.max(shape.width, measure(caption, CAPTION_SIZE, '--sans')) + 2 * FRAME_PADDING;
  const left = Math.round((width - shape.width) / 2);
  const above = shape.above + FRAME_PADDING + (caption ? CAPTION_HEIGHT : 0);
  const below = shape.below + FRAME_PADDING;
  const element = svg(
    'g',
    { class: `frame ${className}` },
    svg('rect', { y: -above, width, height: above + below, rx: 6 }),
    svg('text', { class: 'caption', x: FRAME_PADDING, y: CAPTION_HEIGHT - above - 1 }, caption),
    track(`M0 0H${left}M${left + shape.width} 0H${width}`),
    place(shape, left),
  );
  return { element, width, above, below };
}

/**
 * The finished drawing, with a dot at each end of the track.
 * @param {Shape} shape
 */
export function drawing(shape) {
  const [lead, margin, radius] = [18, 6, 4];
  const width = shape.width + 2 * lead;
  const height = shape.above + shape.below + 2 * margin;
  const viewBox = `0 ${-shape.above - margin} ${width} ${height}`;
  const element = svg(
    'svg',
    { viewBox, width, height },
    track(`M${radius} 0H${lead}M${width - lead} 0H${width - radius}`),
    svg('circle', { cx: radius, r: radius }),
    svg('circle', { cx: width - radius, r: radius }),
    place(shape, lead),
  );
  element.style.setProperty('--width', `${width}px`);
  return element;
}
