/**
 * Quadrature over the time s from an origin to expiry. At each point, with b the boundary there,
 *
 *     u² = ∫σ²,    d₋ = (x − b + ∫(r − q) − u²/2)/u,    d₊ = d₋ + u
 *
 * and the weights of the two legs are ds·r·exp(−∫r) and ds·q·exp(−∫q). Expiry itself is one more point, with b = 0 and
 * the two discount factors as weights.
 *
 * The variable of integration is √(u²/σ²), in which 1/u is harmless. It is cut into spans that shrink toward the
 * origin, and the span at a period's end is bent, because the boundary has a square root there.
 */
import { exp, expNearZero, SMALL_EXPONENT } from '../shared/exponential';
import { add, both, bothAt, div, from, mul, mulAdd, pairAt, sub } from '../shared/pair';
import { boundaryAt, Panel, panelAt, shift, stretch } from './panel';

/** Two points, one in each lane. */
export class Points {
  /** u and 1/u */
  deviation: v128 = both(0);
  inverse: v128 = both(0);
  /** ∫(r − q) − u²/2 */
  drift: v128 = both(0);
  received: v128 = both(0);
  paid: v128 = both(0);
  zeta: v128 = both(0);
  boundary: v128 = both(0);
  /** For points that the nodes share: exp(b − ∫(r − q)), which is eˣ·φ(d₊)/φ(d₋). */
  densityRatio: v128 = both(0);
  /** Scratch for the equation: its derivative by x − b, d₋, φ(d₋) and φ(d₊). */
  response: v128 = both(0);
  lower: v128 = both(0);
  lowerDensity: v128 = both(0);
  upperDensity: v128 = both(0);
}

export const PAIR_BYTES: usize = 192;
const ROOM = 192 << 15;
export const FIRST_PAIR = memory.data(ROOM, 16);

/** A Gauss rule on [0, 1] of each even size: its nodes, then its weights. The caller fills in those that it asks for. */
export const LARGEST_RULE = 64;
const RULES = memory.data(8 * LARGEST_RULE * (LARGEST_RULE + 2), 16);

export function ruleOf(size: i32): usize {
  return from(RULES, size * LARGEST_RULE);
}

/** A span reaches at most this many times as far from the origin as it starts. */
const SPAN_RATIO: f64 = 3;
/** Drift turns the integrand into a step. A span that may hold one is at most this many of its widths long. */
const WIDEST_SPAN: f64 = 3;
/** In a later period the integrand is smoother, and the nearest span may reach this many times as far as it starts. */
const LATER_RATIO: f64 = 8;

/** What has built up between the origin and the start of the period in hand. */
class Passed {
  /** ∫σ², with and without the shift. */
  variance: f64 = 0;
  unshiftedVariance: f64 = 0;
  received: f64 = 0;
  paid: f64 = 0;
}

const passed = changetype<Passed>(memory.data(32));
/** Where the next pair goes. */
let cursor: usize = 0;

export function clearPoints(): void {
  cursor = FIRST_PAIR;
}

export function pointsEnd(): usize {
  return cursor;
}

/** Whether some points were left out for want of room. */
export function isFull(): bool {
  return cursor + usize(LARGEST_RULE) * PAIR_BYTES > FIRST_PAIR + usize(ROOM);
}

export function startAtOrigin(): void {
  passed.variance = passed.unshiftedVariance = passed.received = passed.paid = 0;
}

export function passOver(panel: Panel, time: f64): void {
  const vol = panel.vol + shift.vol;
  passed.variance += vol * vol * time;
  passed.unshiftedVariance += panel.vol * panel.vol * time;
  passed.received += (panel.received + shift.received) * time;
  passed.paid += (panel.paid + shift.paid) * time;
}

/** exp(−x), for an x that is usually small. */
function discount(x: v128): v128 {
  const exponent = f64x2.neg(x);
  const isSmall = i64x2.all_true(f64x2.lt(f64x2.abs(x), bothAt(SMALL_EXPONENT, 0)));
  return isSmall ? inline.always(expNearZero(exponent)) : inline.always(exp(exponent));
}

function appendPair(variance: v128, received: v128, paid: v128, receivedWeight: v128, paidWeight: v128): Points {
  const points = changetype<Points>(cursor);
  cursor += PAIR_BYTES;
  points.deviation = f64x2.sqrt(variance);
  points.inverse = div(both(1), points.deviation);
  points.drift = mulAdd(variance, both(-0.5), sub(received, paid));
  points.received = mul(receivedWeight, inline.always(discount(received)));
  points.paid = mul(paidWeight, inline.always(discount(paid)));
  return points;
}

/** The variable runs from `root` at the period's start to `root + width` at its end; the span, from `root + low`. */
function laySpan(panel: Panel, root: f64, width: f64, low: f64, high: f64, size: i32): void {
  const rule = ruleOf(size);
  const bend = both(high === width ? 1 : 0);
  const r = both(panel.received + shift.received);
  const q = both(panel.paid + shift.paid);
  const vol = both(panel.vol + shift.vol);
  for (let k = 0; k < size; k += 2) {
    const y = pairAt(rule, k);
    const rest = sub(both(1), y);
    const along = mulAdd(mulAdd(mul(bend, y), rest, y), both(high - low), both(low));
    const slope = mul(mulAdd(bend, sub(rest, y), both(1)), both(2 * (high - low)));
    const variable = add(along, both(root));
    const time = mul(along, add(variable, both(root)));
    const weight = mul(mul(pairAt(rule, size + k), slope), variable);
    const variance = mulAdd(mul(vol, vol), time, both(passed.variance));
    const received = mulAdd(r, time, both(passed.received));
    const paid = mulAdd(q, time, both(passed.paid));
    const receivedWeight = mul(weight, r);
    const paidWeight = mul(weight, q);
    const points = inline.always(appendPair(variance, received, paid, receivedWeight, paidWeight));
    points.zeta = stretch(panel, mul(sub(both(width), along), add(variable, both(root + width))));
    points.boundary = boundaryAt(panel, points.zeta);
  }
}

function widestSpan(panel: Panel): f64 {
  return WIDEST_SPAN / Math.sqrt(panel.stiffness);
}

/**
 * The origin's own period, of which `life` is left. Spans shrink until one ends within `finest`. A path from the
 * boundary meets no step in this period, but one from anywhere else may.
 */
export function layOwnPeriod(panel: Panel, life: f64, finest: f64, size: i32, mayStep: bool): void {
  const width = Math.sqrt(life);
  const widest = mayStep ? widestSpan(panel) : width;
  for (let high = width; high > 0 && !isFull();) {
    const low = Math.max(high > finest ? high / SPAN_RATIO : 0, high - widest);
    laySpan(panel, 0, width, low, high, size);
    high = low;
  }
  passOver(panel, life);
}

/** Whether a period is cut into spans for being so near an origin, from which `variance` builds up before it starts. */
export function needsSpans(variance: f64, panel: Panel): bool {
  return variance + panel.vol * panel.vol * panel.length > LATER_RATIO * LATER_RATIO * variance;
}

/**
 * The periods from `first` to just before `end`, of `count` in all. A distant one is narrow in the variable, and gets
 * fewer points, down to `least`. A finer level has more of both, and so more in every period.
 */
export function layLaterPeriods(first: i32, end: i32, count: i32, size: i32, least: i32): void {
  for (let k = first; k < end; k++) {
    const panel = panelAt(k);
    const lead = passed.unshiftedVariance / (panel.vol * panel.vol);
    const root = Math.sqrt(lead);
    const width = panel.length / (root + Math.sqrt(lead + panel.length));
    const fraction = k === count - 1 ? 1 : Math.sqrt(width / (root + width));
    const own = least + 2 * i32(0.5 * fraction * f64(size - least) + 0.5);
    for (let high = width; high > 0 && !isFull();) {
      const far = root + high;
      const low = Math.max(far > LATER_RATIO * root ? far / SPAN_RATIO - root : 0, high - widestSpan(panel));
      laySpan(panel, root, width, low, high, own);
      high = low;
    }
    passOver(panel, panel.length);
  }
}

/** Its second lane has no weight. */
export function layExpiry(): void {
  if (isFull()) return;
  const weight = f64x2(1, 0);
  const points = appendPair(both(passed.variance), both(passed.received), both(passed.paid), weight, weight);
  points.boundary = both(0);
}

/** Readies the points from `first` on to be shared. */
export function sharePoints(first: usize): void {
  for (let address = first; address < cursor; address += PAIR_BYTES) {
    const points = changetype<Points>(address);
    const growth = mulAdd(mul(points.deviation, points.deviation), both(0.5), points.drift);
    const exponent = sub(points.boundary, growth);
    points.densityRatio = inline.always(exp(exponent));
  }
}

/**
 * Copies of shared points, for an origin that is `time` earlier in `panel`. Their rule suits it no worse, and is
 * reused.
 */
export function layEarlierCopies(first: usize, end: usize, panel: Panel, time: f64): void {
  const vol = panel.vol + shift.vol;
  const variance = vol * vol * time;
  const yields = f64x2((panel.received + shift.received) * time, (panel.paid + shift.paid) * time);
  const drift = both(f64x2.extract_lane(yields, 0) - f64x2.extract_lane(yields, 1) - variance / 2);
  const discounts = inline.always(discount(yields));
  const relative = both(f64x2.extract_lane(discounts, 0) / f64x2.extract_lane(discounts, 1));
  for (let address = first; address < end && !isFull(); address += PAIR_BYTES) {
    const source = changetype<Points>(address);
    const points = changetype<Points>(cursor);
    cursor += PAIR_BYTES;
    points.deviation = f64x2.sqrt(mulAdd(source.deviation, source.deviation, both(variance)));
    points.inverse = div(both(1), points.deviation);
    points.drift = add(source.drift, drift);
    points.received = mul(source.received, f64x2.shuffle(discounts, discounts, 0, 0));
    points.paid = mul(source.paid, f64x2.shuffle(discounts, discounts, 1, 1));
    points.boundary = source.boundary;
    points.densityRatio = mul(source.densityRatio, relative);
  }
}
