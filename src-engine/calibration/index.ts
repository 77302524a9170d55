/** Calibration to option chains: find what the quotes can tell, analyse them once, then fit any of the models. */
export { analyseChain, surveyChain } from './analyse.ts';
export { fitChainModel } from './fit.ts';
export { CHAIN_MODELS } from './types.ts';
export type { ChainAnalysis, ChainModel, ModelFit, OptionChain, OptionQuote, QuoteFault } from './types.ts';
