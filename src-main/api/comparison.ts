export interface ComparisonCalls {}
