const DEPTH = Number(process.env.SWEEP ?? 0);

/**
 * How many seeds to try: `few` under `npm test`, and `many` under `npm run sweep`, which runs each test file that
 * imports this one. `SWEEP=10 npm run sweep` tries ten times `many`.
 */
export const seeds = (few, many) => (DEPTH ? Math.ceil(many * DEPTH) : few);
