/**
 * A walk's arrays. Its paths are taken in groups of one strip. A strip's vectors belong to the batches in turn, and each
 * batch has random numbers of its own. A bump is one asset's path again, from another start or at another volatility.
 * A scenario is the paths with up to two bumps in place of their assets; scenario 0 has none.
 */
import { fill, PATHS, strip } from './strips';
import { startLayout, take } from './workspace';

/** Each factor's Brownian motion is drawn first at this many times, by bisection. */
export const SKELETON = 8;
export const SOBOL_BITS = 16;
export const POOL = 4096;
/** P, Q, the covariances PP, PQ and QQ of their moves, and their dividends in a year. */
export const TOTALS = 7;
/** For each asset and node, in floats: see methods/projection/motion.ts. */
export const ASSET_TERMS = 8;
/** Before the scenarios' sums: the direct part of rho, the policy's loss, and the dual's maximum. */
export const OTHER_SUMS = 3;
export const RECORD = 7;

export let assetCount = 0;
export let factorCount = 0;
export let bumpCount = 0;
export let scenarioCount = 0;
export let riskCount = 0;
export let groupCount = 0;
export let tableLength = 0;

/** Floats from the caller: each asset's amounts in P and in Q; the correlations; each asset's loadings on the factors. */
export let amounts: usize = 0;
export let correlations: usize = 0;
export let loadings: usize = 0;
/** From the caller: each bump's asset, as a float, and its move of the volatility; each scenario's bumps, or −1. */
export let bumps: usize = 0;
export let scenarios: usize = 0;
/** Floats from the caller: by how much in ln z each scenario reads the fields away from its paths. */
export let levelShifts: usize = 0;
/** From the caller, by the skeleton's time and factor: Sobol direction numbers, all 0 for a pseudo-random draw. */
export let directions: usize = 0;
/** Floats from the caller: shuffled standard normals, with the first strip of them again at the end. */
export let pool: usize = 0;
/** From the caller, for each node in turn: the assets' terms, then their tables; and the grid's fields. */
export let motion: usize = 0;
export let nodeFields: usize = 0;

/** Strips by group: ln(S/S₀) of each asset and bump; each factor's position and skeleton, by pair; each scenario's survival and distance. */
export let logSpots: usize = 0;
export let positions: usize = 0;
export let skeletons: usize = 0;
export let survivals: usize = 0;
/** Strips by group: the dual's running sum and its maximum; or, for a fit, x, ξ and the five coefficients. */
export let records: usize = 0;

/** Strips for the group in hand, by factor, then by asset: its shock; S/S₀, that times its volatility, and its dividends. */
export let normals: usize = 0;
export let shocks: usize = 0;
export let visits: usize = 0;
/** By asset: its deviation's amounts in P and in Q, and the correlations times those. */
export let exposuresP: usize = 0;
export let exposuresQ: usize = 0;
export let withP: usize = 0;
export let withQ: usize = 0;
/** By bump: its changes in the totals, then in its asset's deviation. */
export let changes: usize = 0;

/** Strips, summed over groups: the other sums; each scenario's, plain and weighted by time; then any risks. */
export let sums: usize = 0;
let end: usize = 0;

function takeStrips(count: i32): usize {
  return take(256 * count);
}

export function layOutPaths(
  assets: i32,
  factors: i32,
  bumpTotal: i32,
  scenarioTotal: i32,
  risks: i32,
  groups: i32,
  tableNodes: i32,
  fieldFloats: i32,
): void {
  assetCount = assets;
  factorCount = factors;
  bumpCount = bumpTotal;
  scenarioCount = scenarioTotal;
  riskCount = risks;
  groupCount = groups;
  tableLength = tableNodes;
  const pairs = (groups + 1) >> 1;
  startLayout();
  amounts = take(8 * assets);
  correlations = take(4 * assets * assets);
  loadings = take(4 * assets * factors);
  bumps = take(8 * bumpCount);
  scenarios = take(8 * scenarioCount);
  directions = take(4 * SOBOL_BITS * SKELETON * factors);
  pool = take(4 * (POOL + PATHS));
  motion = take(4 * assets * (ASSET_TERMS + 4 * tableLength));
  nodeFields = take(4 * fieldFloats);
  logSpots = takeStrips(groups * (assets + bumpCount));
  skeletons = takeStrips(pairs * factors * SKELETON);
  normals = takeStrips(factors);
  shocks = takeStrips(assets);
  visits = takeStrips(3 * assets);
  exposuresP = takeStrips(assets);
  exposuresQ = takeStrips(assets);
  withP = takeStrips(assets);
  withQ = takeStrips(assets);
  changes = takeStrips((TOTALS + 1) * bumpCount);
  survivals = takeStrips(groups * 2 * scenarioCount);
  positions = takeStrips(pairs * factors);
  levelShifts = take(4 * scenarioCount);
  records = takeStrips(groups * RECORD);
  sums = takeStrips(OTHER_SUMS + 2 * scenarioCount + risks);
  end = take(0);
}

export function clearPaths(): void {
  memory.fill(positions, 0, end - positions);
}

export function stateOf(group: i32, slot: i32): usize {
  return strip(logSpots, group * (assetCount + bumpCount) + slot);
}

/** Starts every path of one asset or bump at the same place. */
export function setStart(slot: i32, logSpot: f32): void {
  for (let group = 0; group < groupCount; group++) fill(stateOf(group, slot), 1, f32x4.splat(logSpot));
}
