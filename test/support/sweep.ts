const DEPTH = Number(process.env.SWEEP ?? 0);

/**
 * How many seeds to try: `few` under `npm test`, and `many` under `npm run sweep`, which runs each test file that
 * imports this one. `SWEEP=10 npm run sweep` tries ten times `many`.
 */
export const seeds = (few, many) => (DEPTH ? Math.ceil(many * DEPTH) : few);

/** What a missing value leaves in a text. A message may call a command undefined, but no number or name. */
export const MISSING_VALUE =
  /\bNaN|\bInfinity\b|undefined[A-Zµ]|(\d|\b(at|on|to|of|than)) undefined\b(?![- ][a-z])|[=(]undefined|\[object /;
