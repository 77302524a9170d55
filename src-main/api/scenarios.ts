export interface ScenarioCalls {}
