/** The Greeks of a solved option, as parts that add up. */
import type { AdjointTerm } from './adjoint.ts';
import { LegPoint } from './legs.ts';
import { europeanScramblings } from './price.ts';
import { Representation, type Origin } from './representation.ts';
import { riskFineness } from './resolution.ts';
import { addSpotRisk, noSensitivities, type Sensitivities } from './sensitivities.ts';
import type { Setting } from './setting.ts';
import type { Solution } from './solve.ts';
import type { Surface } from './surface/surface.ts';
import type { TimeNode } from './time-rule.ts';

/** One expectation: at a time node, or at expiry with its scrambling. */
interface Piece extends TimeNode {
  carries: boolean;
  variant: number;
}

/** Enough parts to keep a few workers busy on a large basket. */
const PARTS_FOR_MANY = 8;
/** W′ is a central difference over this share of the shortest step's deviation. */
const DIFFERENCE_STEP = 0.01;

export function greekPartCount({ legs }: Setting): number {
  return legs.assetCount > 3 ? PARTS_FOR_MANY : 1;
}

function piecesOf(setting: Setting, time: number, timeNodes: readonly TimeNode[], scramblings: number): Piece[] {
  const atExpiry = { elapsed: setting.expiry - time, weight: 1 / scramblings, carries: false };
  return [
    ...timeNodes.map((node, variant) => ({ ...node, carries: true, variant })),
    ...Array.from({ length: scramblings }, (_, variant) => ({ ...atExpiry, variant })),
  ];
}

function differentiate(representation: Representation, origin: Origin, piece: Piece, logs?: Float64Array) {
  const { elapsed, variant, carries } = piece;
  return carries
    ? representation.after(origin, elapsed, 'spots', variant, logs)
    : representation.atExpiry(origin, 'spots', variant, logs);
}

function addAdjointTerm(
  setting: Setting,
  representation: Representation,
  term: AdjointTerm,
  variant: number,
  sum: Sensitivities,
): void {
  const { time, logs, move, robin, weight } = term;
  const origin = { time, point: new LegPoint(setting.legs).atLogs(logs) };
  for (const own of piecesOf(setting, time, term.timeNodes, 1)) {
    const piece = { ...own, variant: variant + own.variant };
    const shift = DIFFERENCE_STEP * Math.sqrt(piece.elapsed);
    for (const sign of [1, -1]) {
      const expectation = differentiate(
        representation,
        origin,
        piece,
        logs.map((log, j) => log + sign * shift * move[j]),
      );
      const multiple = -weight * piece.weight * (robin / 2 + sign / (2 * shift));
      expectation?.addParameterRisk(sum, multiple);
    }
  }
}

/** The gradient and Hessian alone, at any point. */
export function spotSensitivities(
  setting: Setting,
  representation: Representation,
  origin: Origin,
  timeNodes: readonly TimeNode[],
  logs?: Float64Array,
) {
  const sum = noSensitivities(setting);
  let value = 0;
  for (const piece of piecesOf(setting, origin.time, timeNodes, 1)) {
    const expectation = differentiate(representation, origin, piece, logs);
    if (!expectation) continue;
    value += piece.weight * expectation.value;
    addSpotRisk(sum, expectation, piece.weight);
  }
  return { value, sum };
}

export function greekPart(setting: Setting, solution: Solution, surface: Surface | null, index: number): Sensitivities {
  const { resolution, adjoint, timeNodes } = solution;
  const isOwn = (_: unknown, k: number): boolean => k % greekPartCount(setting) === index;
  const sum = noSensitivities(setting);
  const fine = new Representation(setting, surface, resolution.pricing, resolution.index);
  const pieces = piecesOf(setting, 0, timeNodes, europeanScramblings(setting)).filter(isOwn);
  (adjoint?.sources ?? [{ logs: setting.today.logs, weight: 1 }]).forEach(({ logs, weight }, source) => {
    const origin = { time: 0, point: new LegPoint(setting.legs).atLogs(logs) };
    for (const piece of pieces) {
      const expectation = differentiate(fine, origin, piece);
      if (!expectation) continue;
      if (source === 0) addSpotRisk(sum, expectation, piece.weight);
      expectation.addParameterRisk(sum, weight * piece.weight);
    }
  });
  const coarse = new Representation(setting, surface, riskFineness(resolution), resolution.index, 1);
  adjoint?.terms.filter(isOwn).forEach((term, k) => {
    addAdjointTerm(setting, coarse, term, k, sum);
  });
  return sum;
}
