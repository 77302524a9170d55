/** Chooses the mixes on which a boundary of many legs is fitted, and the moments and terms that describe it there. */
import { quasiRandom } from '../../../math/cubature.ts';
import { addScaled, dot } from '../../../math/matrix.ts';
import { Random } from '../../../math/random.ts';
import { inLegSpace, timesCovariance, type Factors } from '../problem/diffusion.ts';
import { LegPoint, PAID, RECEIVED, type Legs } from '../problem/legs.ts';
import type { Block } from './basis.ts';
import { MomentChart, type MomentAxis, type MomentChartSpec } from './moment-chart.ts';
import type { ShapeSpec } from './shape.ts';

interface MixSample {
  factors: Factors;
  /** The logs of the points that the mixes are drawn around. */
  anchors: readonly Float64Array[];
  drift: readonly number[];
  horizon: number;
  count: number;
  stream: readonly number[];
}

/** The widest draws, in standard deviations at expiry. Narrower ones fill the way in to the anchor. */
const WIDEST_DRAW = 1.25;
/** Exercise comes after ln(P/R) has fallen, so the sample is centred this many deviations down. */
const FALL = 0.5;
/** Every leg is also moved alone by this much, so that the fit holds in directions that paths do not take. */
const LEAST_SCATTER = 0.15;
/** A fraction of the variance at the first anchor. */
const VARIANCE_FLOOR = 0.05;
/** The sample fills this much of [−1, 1], as the lines reach further than it does. */
const FILL = 0.8;

/** The anchors, then mirrored pairs of points around each in turn. */
export function drawMixes(legs: Legs, { factors, anchors, drift, horizon, count, stream }: MixSample): Float64Array[] {
  const rank = factors.loadings.length;
  const { points, dimension } = quasiRandom(rank + legs.count, count, new Random(...stream));
  const point = new LegPoint(legs);
  const draws = Array.from({ length: count }, (_, p) => {
    const pair = p >> 1;
    const radius = WIDEST_DRAW * Math.sqrt((pair + 0.5) / (count / 2));
    const normals = points.subarray(p * dimension, (p + 1) * dimension);
    const logs = anchors[pair % anchors.length].slice();
    const exposure = timesCovariance(factors, point.atLogs(logs).mix);
    const variance = dot(exposure, point.mix);
    if (variance > 0) addScaled(logs, -FALL * radius * Math.sqrt(horizon / variance), exposure);
    addScaled(logs, Math.min(radius * radius, 1), drift);
    addScaled(logs, radius * Math.sqrt(horizon), inLegSpace(factors, normals));
    addScaled(logs, radius * LEAST_SCATTER, normals.subarray(rank));
    return logs;
  });
  return [...anchors, ...draws];
}

type Candidate = Pick<MomentAxis, 'moment' | 'transform'>;

function candidates(legs: Legs, yields: Float64Array, varianceFloor: number) {
  const plain = { kind: 'ratio', power: 0 } as const;
  const onSide = (side: number): Float64Array => yields.map((q, j) => (legs.side[j] === side ? side * q : 0));
  const bestReceived = -Math.min(...onSide(RECEIVED));
  const principal: Candidate[] = [
    { moment: { kind: 'variance' }, transform: { kind: 'log', floor: varianceFloor } },
    { moment: { kind: 'linear', weights: onSide(PAID) }, transform: plain },
    {
      moment: { kind: 'linear', weights: onSide(RECEIVED) },
      transform: { kind: 'log', floor: 1e-6 * bestReceived + 1e-300 },
    },
  ];
  const minor: Candidate[] = [
    { moment: { kind: 'normalVariance' }, transform: { kind: 'log', floor: varianceFloor } },
    { moment: { kind: 'cubic' }, transform: { kind: 'ratio', power: 2 } },
    { moment: { kind: 'squared' }, transform: { kind: 'ratio', power: 2 } },
    { moment: { kind: 'quadratic', weights: yields }, transform: { kind: 'ratio', power: 1 } },
    { moment: { kind: 'quadratic', weights: legs.side }, transform: { kind: 'ratio', power: 1 } },
    { moment: { kind: 'linear', weights: yields.map((q) => q * q) }, transform: plain },
  ];
  return { principal, minor };
}

/** Scales each candidate to the sample, and drops those that do not vary over it. */
function scaled(chart: Omit<MomentChartSpec, 'axes'>, list: Candidate[], points: LegPoint[]): MomentAxis[] {
  const axes = list.map((candidate) => ({ ...candidate, centre: 0, halfWidth: 1 }));
  const raw = new MomentChart({ ...chart, axes });
  const rows = points.map((point) => {
    const row = new Float64Array(axes.length);
    raw.locate(point, row);
    return row;
  });
  return axes.flatMap((axis, c) => {
    const [low, high] = [Math.min(...rows.map((row) => row[c])), Math.max(...rows.map((row) => row[c]))];
    const varies = high - low > 1e-9 * Math.abs(high + low) && high - low > 1e-12;
    return varies ? [{ ...axis, centre: (low + high) / 2, halfWidth: (high - low) / 2 / FILL }] : [];
  });
}

/** A polynomial of `degree` in the principal coordinates; the minor ones enter linearly, and times the principal. */
function momentBlocks(principalCount: number, dimension: number, degree: number): Block[] {
  const blocks: Block[] = [{ outer: 0, outerDegree: 0, inner: 0, from: 0, to: principalCount > 0 ? degree : 0 }];
  for (let inner = 1; inner < principalCount; inner++) {
    blocks.push({ outer: 0, outerDegree: 0, inner, from: 1, to: degree });
    for (let outer = 0; outer < inner; outer++) {
      for (let outerDegree = 1; outerDegree < degree; outerDegree++) {
        blocks.push({ outer, outerDegree, inner, from: 1, to: degree - outerDegree });
      }
    }
  }
  for (let minor = principalCount; minor < dimension; minor++) {
    blocks.push({ outer: 0, outerDegree: 0, inner: minor, from: 1, to: degree > 4 ? 2 : 1 });
  }
  for (let minor = principalCount; degree > 3 && minor < dimension; minor++) {
    for (let inner = 0; inner < principalCount; inner++)
      blocks.push({ outer: minor, outerDegree: 1, inner, from: 1, to: 1 });
  }
  return blocks;
}

/** `yields` are averaged up to expiry, and `normal` is the boundary's at the first of `mixes`. */
export function planMomentShape(
  legs: Legs,
  factors: Factors,
  yields: Float64Array,
  normal: Float64Array,
  mixes: Float64Array[],
  degree: number,
): ShapeSpec {
  const points = mixes.map((logs) => new LegPoint(legs).atLogs(logs));
  const variances = points.map(({ mix }) => dot(mix, timesCovariance(factors, mix)));
  const varianceFloor = (VARIANCE_FLOOR * variances.reduce((sum, variance) => sum + variance)) / variances.length;
  const chart = {
    kind: 'moments',
    covariance: factors.covariance,
    normalScale: normal.map((entry, j) => entry / points[0].mix[j]),
    varianceFloor,
  } as const;
  const all = candidates(legs, yields, varianceFloor);
  const principal = scaled(chart, all.principal, points);
  const axes = [...principal, ...scaled(chart, all.minor, points)];
  return { chart: { ...chart, axes }, blocks: momentBlocks(principal.length, axes.length, degree) };
}
