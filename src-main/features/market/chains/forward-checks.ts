/** Where a chain's forwards disagree with what was said of it. */
import type { ChainAnalysis, OptionChain } from '../../../../src-engine/index.ts';
import { percent } from '../../../common/numbers.ts';
import { listed } from '../../../common/text.ts';
import type { ChainExpiry } from './api.ts';
import type { Remarks } from './terms.ts';

/** A forward is missed if it is off by this many of its errors and by this fraction of itself. */
const MISSED = { errors: 4, fraction: 5e-4 };
/** An implied yield above this, which is also worth this fraction of the spot, is not a steady one. */
const ODD_YIELD = { rate: 0.08, fraction: 2e-3 };

const price = (value: number): string => value.toFixed(value < 10 ? 3 : 2);

function remarkOnSpot(chain: OptionChain, { impliedSpot }: ChainAnalysis, first: ChainExpiry, remarks: Remarks): void {
  if (!impliedSpot || !first.impliedForward) return;
  const implied = `The forward to ${first.expiry} is ${price(first.impliedForward.forward)}, which implies a spot of ${price(impliedSpot.spot)}`;
  if (chain.spot === undefined) remarks.assumptions.push(`${implied}. The file has none, so that is used.`);
  else if (Math.abs(chain.spot - impliedSpot.spot) > impliedSpot.tolerance) {
    remarks.warnings.push(
      chain.holdSpot
        ? `${implied}, not the ${price(chain.spot)} given. The given spot is used, so the fit may be distorted.`
        : `${implied}, not the file’s ${price(chain.spot)}. The implied spot is used: the file’s may be of another time of day, or a dividend may be missing.`,
    );
  }
}

function oddYields({ yield: curve }: ChainAnalysis, expiries: ChainExpiry[], ends: number[]): string[] {
  return expiries.flatMap(({ expiry }, k) => {
    const value = typeof curve === 'number' ? curve : curve.values[k];
    const length = ends[k] - (k === 0 ? 0 : ends[k - 1]);
    const isOdd = Math.abs(value) > ODD_YIELD.rate && Math.abs(value) * length > ODD_YIELD.fraction;
    return isOdd ? `${percent(value, 2)} up to ${expiry}` : [];
  });
}

export function remarkOnForwards(
  chain: OptionChain,
  analysis: ChainAnalysis,
  expiries: ChainExpiry[],
  remarks: Remarks,
) {
  const implied = expiries.filter(({ impliedForward }) => impliedForward);
  if (implied.length === 0) return;
  remarkOnSpot(chain, analysis, implied[0], remarks);
  const missed = implied.filter(({ forward, impliedForward: own = { forward, error: 0 } }) => {
    return Math.abs(forward - own.forward) > Math.max(MISSED.errors * own.error, MISSED.fraction * forward);
  });
  if (missed.length > 0) {
    remarks.warnings.push(
      `The spot, rate, yield and dividends miss the forward that the quotes imply for ${listed(missed.map(({ expiry }) => expiry))}, so calls and puts disagree there.`,
    );
  }
  const ends = analysis.impliedForwards.map(({ expiry }) => expiry);
  const odd = chain.yield === undefined ? oddYields(analysis, implied, ends) : [];
  if (odd.length > 0) {
    remarks.warnings.push(
      `The forwards imply a yield of ${listed(odd)}. If that is a cash dividend, enter it: it changes early exercise.`,
    );
  }
}
