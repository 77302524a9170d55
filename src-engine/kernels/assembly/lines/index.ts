/**
 * One expectation of the `integral` method: finds where the line through each cubature node crosses the exercise
 * boundary, and sums the legs on one side of it. methods/integral/quadrature/kernel.ts is its caller.
 */
import { add, both, sub } from '../shared/pair';
import { expectedShifts, lay, legCount, lineCount, partnerOf, steepest, take, weightsFrom } from './nodes';
import { crossOnce, found, seemToRise } from './newton';
import { setHasSlice } from './probe';
import { startRecord } from './record';
import { scan } from './scan';
import { closeSums } from './sums';

export { heapStart } from '../shared/heap';
export { millsTable } from '../shared/normal';
export { coefficients, logForwards, MOST_LEGS, MOST_POLYNOMIALS, MOST_TERMS, multiples, side } from './arrays';
export { setAxisPlaces, setBasis, setBlockPlaces } from './basis';
export { bases, perDeviation, setNodes } from './nodes';
export { axisWeights, covariance, setAxis, setChart, normalScale } from './chart';
export { CUBIC, LINEAR, LOGARITHM, QUADRATIC, RATIO, SQUARED, NORMAL_VARIANCE, VARIANCE } from './chart';
export { gradient, hessian, sumCrossingTerms } from './crossing-terms';
export { forgetSandwich } from './moment-derivatives';
export { setCurves } from './curves';
export { SAMPLES } from './scan';
export { clearSums, crossed, parts, responses } from './sums';

/** Standard deviations searched. Far, because with a tiny rate the boundary itself lies seven or eight out. */
const FARTHEST: f64 = 12;
/** A line that may cross several times is sampled this far out. */
const SCAN_REACH: f64 = 6;
/** With so few legs the boundary may be a polynomial of high degree, which can turn between any few places. */
const MOST_LEGS_ALWAYS_SCANNED = 4;

/** Follows `clearSums`. A Newton step along a line shorter than `tolerance` is the last. Returns the bend. */
export function cross(scale: f64, hasSlice: boolean, crossesOnce: bool, tolerance: f64, record: usize): f64 {
  lay(scale);
  setHasSlice(hasSlice);
  startRecord(record);
  const reach = (crossesOnce ? FARTHEST : SCAN_REACH) + steepest;
  // Where the middle line crosses, as far as the last two lines tell.
  let middle = both(0);
  for (let line = 0; line < lineCount; line += 2) {
    const weights = weightsFrom(line);
    take(line, partnerOf(line));
    if (crossesOnce || (legCount > MOST_LEGS_ALWAYS_SCANNED && seemToRise(reach))) {
      const shifts = expectedShifts(line);
      if (crossOnce(add(middle, shifts), weights, reach, tolerance)) {
        const told = sub(found, shifts);
        middle = f64x2.mul(add(told, f64x2.shuffle(told, told, 1, 0)), both(0.5));
        continue;
      }
    }
    scan(line, f64x2.extract_lane(weights, 0), reach, tolerance);
    if (line + 1 < lineCount) scan(line + 1, f64x2.extract_lane(weights, 1), reach, tolerance);
  }
  return closeSums();
}
