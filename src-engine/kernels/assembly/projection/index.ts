/** The `projection` method's grid, and its paths. methods/projection/kernel.ts is its caller. */
export { heapStart } from '../shared/heap';
export { setConstant, setFitted, setLocalCovariances, skewWeights } from './coefficients';
export { findEdges } from './edges';
export { takeBetter, undoDividends } from './events';
export { writeFields } from './fields';
export { fit, normalSums } from './fit';
export { edges, fields, layOutMesh, levels, setMesh, setMixAxis, skews, values } from './mesh';
export { amounts, bumps, clearPaths, correlations, directions, layOutPaths, loadings, logSpots } from './paths';
export { levelShifts, motion, nodeFields, pool, records, scenarios, setStart, sums } from './paths';
export { drawSkeleton, seed, setBridge } from './random';
export { axes, setLookup } from './residual';
export { stepBack } from './step';
export { setStopping } from './stopping';
export { addSquares, clearSquares, skewSlices, tableEntries, writeEntries } from './tables';
export { closeDual, correctNode, recordNode, sumNormalEquations } from './walk';
export { layoutLength } from './workspace';
