/**
 * A walk's arrays. Paths go four to a block, and blocks in equal batches with random numbers of their own.
 * A bump is one asset's path again, from another start or at another volatility. A scenario is the paths with up to two
 * bumps in place of their assets; scenario 0 has none.
 */
import { startLayout, take } from './workspace';

/** Each factor's Brownian motion is drawn first at this many times, by bisection. */
export const SKELETON = 8;
export const SOBOL_BITS = 16;
/** For each bump: its changes in P, Q, their covariances PP, PQ and QQ and their dividends, then in its own σS. */
export const BUMP_CHANGES = 8;
/** For each asset and node, in floats: see `Lookup` in methods/projection/motion.ts. */
export const ASSET_TERMS = 8;
/** For each batch, after the scenarios' sums: the direct part of rho, the policy's loss, and the dual's maximum. */
export const OTHER_SUMS = 3;

export let assetCount = 0;
export let factorCount = 0;
export let bumpCount = 0;
export let scenarioCount = 0;
export let batchCount = 0;
export let blocksPerBatch = 0;
export let tableLength = 0;

/** Floats from the caller: each asset's amounts in P and in Q; the correlations; each asset's loadings on the factors. */
export let amounts: usize = 0;
export let correlations: usize = 0;
export let loadings: usize = 0;
/** From the caller: each bump's asset, as a float, and its move of the volatility; each scenario's bumps, or −1. */
export let bumps: usize = 0;
export let scenarios: usize = 0;
/** From the caller, by the skeleton's time and factor: Sobol direction numbers, all 0 for a pseudo-random draw. */
export let directions: usize = 0;
/** From the caller, for each node in turn: the assets' terms, then their tables; and the grid's fields. */
export let motion: usize = 0;
export let nodeFields: usize = 0;

/** Vectors by block: ln(S/S₀) of each asset and bump; each factor's position and skeleton; each scenario's survival and distance. */
export let logSpots: usize = 0;
export let positions: usize = 0;
export let skeletons: usize = 0;
export let survivals: usize = 0;
/** Vectors by block: the dual's running sum and its maximum; or, for a fit, x, ξ and the five coefficients. */
export let records: usize = 0;
export const RECORD = 7;

/** Vectors for the block in hand, by factor or by asset. */
export let normals: usize = 0;
export let shocks: usize = 0;
export let spots: usize = 0;
export let dividendRates: usize = 0;
export let exposuresP: usize = 0;
export let exposuresQ: usize = 0;
export let withP: usize = 0;
export let withQ: usize = 0;
export let deviations: usize = 0;
export let changes: usize = 0;

/** Vectors for the batch in hand: the sums by scenario, and by pair of assets. */
export let partialSums: usize = 0;
export let partialPairs: usize = 0;
/** Doubles by batch: each scenario's sum, the other sums, each scenario's sum weighted by time, then each pair's. */
export let sums: usize = 0;
export let sumsPerBatch = 0;

export function layOutPaths(
  assets: i32,
  factors: i32,
  bumpTotal: i32,
  scenarioTotal: i32,
  batches: i32,
  blocks: i32,
  tableNodes: i32,
  fieldFloats: i32,
): void {
  assetCount = assets;
  factorCount = factors;
  bumpCount = bumpTotal;
  scenarioCount = scenarioTotal;
  batchCount = batches;
  blocksPerBatch = blocks;
  tableLength = tableNodes;
  const perBlock = 16 * batches * blocks;
  const pairs = (assets * (assets - 1)) / 2;
  sumsPerBatch = 2 * scenarioCount + OTHER_SUMS + pairs;
  startLayout();
  amounts = take(8 * assets);
  correlations = take(4 * assets * assets);
  loadings = take(4 * assets * factors);
  bumps = take(8 * bumpCount);
  scenarios = take(8 * scenarioCount);
  directions = take(4 * SOBOL_BITS * SKELETON * factors);
  motion = take(4 * assets * (ASSET_TERMS + 4 * tableLength));
  nodeFields = take(4 * fieldFloats);
  logSpots = take(perBlock * (assets + bumpCount));
  skeletons = take(perBlock * factors * SKELETON);
  normals = take(16 * factors);
  shocks = take(16 * assets);
  spots = take(16 * assets);
  dividendRates = take(16 * assets);
  exposuresP = take(16 * assets);
  exposuresQ = take(16 * assets);
  withP = take(16 * assets);
  withQ = take(16 * assets);
  deviations = take(16 * assets);
  changes = take(16 * BUMP_CHANGES * bumpCount);
  survivals = take(perBlock * 2 * scenarioCount);
  positions = take(perBlock * factors);
  records = take(perBlock * RECORD);
  partialSums = take(16 * (scenarioCount + OTHER_SUMS));
  partialPairs = take(16 * pairs);
  sums = take(8 * batches * sumsPerBatch);
}

export function clearPaths(): void {
  memory.fill(positions, 0, sums + usize(8 * batchCount * sumsPerBatch) - positions);
}

/** Starts every path of one asset or bump at the same place. */
export function setStart(slot: i32, logSpot: f32): void {
  for (let block = 0; block < batchCount * blocksPerBatch; block++) {
    v128.store(logSpots + (usize(block * (assetCount + bumpCount) + slot) << 4), f32x4.splat(logSpot));
  }
}
