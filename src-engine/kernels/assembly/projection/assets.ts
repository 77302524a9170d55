/** One block of paths at one node: each asset's spot and volatility, the sums over assets, and the move to the next node. */
import { add, allAt, clamp, exp, get, integers, log, mul, mulAdd, one, put, sub, tiny, transpose, zero } from './lanes';
import { amounts, ASSET_TERMS, assetCount, BUMP_CHANGES, bumpCount, bumps, changes, correlations } from './paths';
import { deviations, dividendRates, exposuresP, exposuresQ, logSpots, motion, shocks, spots } from './paths';
import { tableLength, withP, withQ } from './paths';

/** An asset's terms. */
const TABLE_START = 0;
const PER_CELL = 1;
const VOL_NOW = 2;
const VOL_NEXT = 3;
const DRIFT = 4;
const YIELD = 5;
const DIVIDEND = 6;
const PER_WEIGHT = 7;

/** P, Q, the covariances of their moves, and their dividends in a year. */
export const totals = memory.data(16 * 7, 16);
/** The spot as a multiple of today's, that times its volatility, and its dividends in a year. */
const visited = memory.data(16 * 3, 16);
const entries = memory.data(16 * 4, 16);
/** The least and the most multiple of today's spot, and their logs. */
const RANGE = memory.data<f32>([1e-6, -13.8, 13.8]);

function between(table: usize, cell: i32, fraction: v128): v128 {
  const low = get(table, cell);
  return mulAdd(fraction, sub(get(table, cell + 1), low), low);
}

/** Pays one asset's dividend, fills `visited`, and moves ln(S/S₀) at `state` on to the next node. */
function visit(asset: i32, state: usize, volShift: v128): void {
  const terms = motion + usize(4 * ASSET_TERMS * asset);
  const table = motion + usize(4 * (ASSET_TERMS * assetCount + 4 * tableLength * asset));
  let x = clamp(v128.load(state), allAt(RANGE, 1), allAt(RANGE, 2));
  let spot = inline.always(exp(x));
  let unpaid = zero();
  if (load<f32>(terms, 4 * DIVIDEND) > 0) {
    const rest = sub(spot, allAt(terms, DIVIDEND));
    spot = f32x4.pmax(allAt(RANGE, 0), rest);
    // The grid takes the whole dividend off. What a cheap share cannot pay comes back as a negative yield.
    unpaid = mul(sub(spot, rest), allAt(terms, PER_WEIGHT));
    x = log(spot);
  }
  const place = clamp(
    mul(sub(x, allAt(terms, TABLE_START)), allAt(terms, PER_CELL)),
    zero(),
    f32x4.splat(f32(tableLength) - 1.001),
  );
  const whole = f32x4.floor(place);
  const cells = integers(whole);
  const part = sub(place, whole);
  inline.always(
    transpose(
      inline.always(between(table, i32x4.extract_lane(cells, 0), f32x4.shuffle(part, part, 0, 0, 0, 0))),
      inline.always(between(table, i32x4.extract_lane(cells, 1), f32x4.shuffle(part, part, 1, 1, 1, 1))),
      inline.always(between(table, i32x4.extract_lane(cells, 2), f32x4.shuffle(part, part, 2, 2, 2, 2))),
      inline.always(between(table, i32x4.extract_lane(cells, 3), f32x4.shuffle(part, part, 3, 3, 3, 3))),
      entries,
    ),
  );
  put(visited, 0, spot);
  put(visited, 1, mul(mul(add(allAt(terms, VOL_NOW), volShift), get(entries, 0)), spot));
  put(visited, 2, sub(mul(allAt(terms, YIELD), spot), unpaid));
  const vol = add(allAt(terms, VOL_NEXT), volShift);
  const shock = get(shocks, asset);
  const second = mulAdd(get(entries, 3), sub(mul(shock, shock), one()), get(entries, 1));
  v128.store(state, mulAdd(vol, mulAdd(vol, second, mul(get(entries, 2), shock)), add(x, allAt(terms, DRIFT))));
}

function stateOf(block: i32, slot: i32): usize {
  return logSpots + (usize(block * (assetCount + bumpCount) + slot) << 4);
}

/** Follows `drawShocks`. Fills `totals`, and the arrays by asset. */
export function visitAssets(block: i32): void {
  const count = assetCount;
  const ownP = exposuresP;
  const ownQ = exposuresQ;
  let p = tiny();
  let q = tiny();
  let paidP = zero();
  let paidQ = zero();
  for (let i = 0; i < count; i++) {
    inline.always(visit(i, stateOf(block, i), zero()));
    const inP = allAt(amounts, 2 * i);
    const inQ = allAt(amounts, 2 * i + 1);
    p = mulAdd(inP, get(visited, 0), p);
    q = mulAdd(inQ, get(visited, 0), q);
    paidP = mulAdd(inP, get(visited, 2), paidP);
    paidQ = mulAdd(inQ, get(visited, 2), paidQ);
    put(spots, i, get(visited, 0));
    put(deviations, i, get(visited, 1));
    put(dividendRates, i, get(visited, 2));
    put(ownP, i, mul(inP, get(visited, 1)));
    put(ownQ, i, mul(inQ, get(visited, 1)));
  }
  let pp = zero();
  let pq = zero();
  let qq = zero();
  for (let i = 0; i < count; i += 2) {
    const other = min(i + 1, count - 1);
    const firstRow = correlations + usize(4 * i * count);
    const secondRow = correlations + usize(4 * other * count);
    let firstP = zero();
    let firstQ = zero();
    let secondP = zero();
    let secondQ = zero();
    for (let j = 0; j < count; j++) {
      firstP = mulAdd(allAt(firstRow, j), get(ownP, j), firstP);
      firstQ = mulAdd(allAt(firstRow, j), get(ownQ, j), firstQ);
      secondP = mulAdd(allAt(secondRow, j), get(ownP, j), secondP);
      secondQ = mulAdd(allAt(secondRow, j), get(ownQ, j), secondQ);
    }
    put(withP, i, firstP);
    put(withQ, i, firstQ);
    put(withP, other, secondP);
    put(withQ, other, secondQ);
  }
  for (let i = 0; i < count; i++) {
    pp = mulAdd(get(ownP, i), get(withP, i), pp);
    pq = mulAdd(get(ownP, i), get(withQ, i), pq);
    qq = mulAdd(get(ownQ, i), get(withQ, i), qq);
  }
  put(totals, 0, p);
  put(totals, 1, q);
  put(totals, 2, pp);
  put(totals, 3, pq);
  put(totals, 4, qq);
  put(totals, 5, paidP);
  put(totals, 6, paidQ);
}

export function assetOf(bump: i32): i32 {
  return i32(load<f32>(bumps + usize(8 * bump)));
}

/** Follows `visitAssets`. Fills `changes`. */
export function visitBumps(block: i32): void {
  for (let bump = 0; bump < bumpCount; bump++) {
    const i = assetOf(bump);
    inline.always(visit(i, stateOf(block, assetCount + bump), allAt(bumps, 2 * bump + 1)));
    const out = changes + (usize(BUMP_CHANGES * bump) << 4);
    const inP = allAt(amounts, 2 * i);
    const inQ = allAt(amounts, 2 * i + 1);
    const moved = sub(get(visited, 0), get(spots, i));
    const deviation = sub(get(visited, 1), get(deviations, i));
    const paid = sub(get(visited, 2), get(dividendRates, i));
    const changeP = mul(inP, deviation);
    const changeQ = mul(inQ, deviation);
    const afterP = add(get(withP, i), changeP);
    const afterQ = add(get(withQ, i), changeQ);
    put(out, 0, mul(inP, moved));
    put(out, 1, mul(inQ, moved));
    put(out, 2, mul(changeP, add(get(withP, i), afterP)));
    put(out, 3, mulAdd(changeP, afterQ, mul(changeQ, get(withP, i))));
    put(out, 4, mul(changeQ, add(get(withQ, i), afterQ)));
    put(out, 5, mul(inP, paid));
    put(out, 6, mul(inQ, paid));
    put(out, 7, deviation);
  }
}
