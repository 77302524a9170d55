/** How many boundaries a report charts unless told, and at most. Each costs a solve for each scenario. */
export const [USUAL_CHARTS, MOST_CHARTS] = [12, 200];

/** More lines than this on one chart cannot be told apart. */
export const MOST_SCENARIOS_CHARTED = 6;
