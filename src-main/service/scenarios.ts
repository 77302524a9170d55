export const scenarioHandlers = {};
