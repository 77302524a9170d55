export interface ChainCalls {}
