// A race among hypotheses. Each round searches fewer of them than the last, and harder.
import { seededRandom } from '../../base/random.ts';
import { SCORED_WRITES } from '../chips/score.ts';
import { FEW_WRITES, type Hypothesis, keepsBytesWhole, type Order, OrderSearch } from './order.ts';

/** How many hypotheses take part, on how many writes, and from how many orders each. */
const HEAT = { places: 60, writes: FEW_WRITES, starts: 4 };
const SEMIFINAL = { places: 10, writes: 160, starts: 12 };
const FINAL = { places: 4, writes: SCORED_WRITES, starts: 24 };
/** In bits. A hypothesis is given up if it is this far below the best, or in the final not this far above chance. */
const FAR_BEHIND = 20;
/** One that is given up gets only this share of its starts. */
const SHARE_WHEN_GIVEN_UP = 1 / 4;
/** How many leaders bring their relations into the race, and by how many bits each must beat chance. */
const [MOST_LEADERS, LEADER_MARGIN] = [2, FAR_BEHIND / 2];
const RELATIONS = { ...SEMIFINAL, starts: 8, places: Infinity };

export interface Searched {
  hypothesis: Hypothesis;
  search: OrderSearch;
  /** Best first. */
  orders: Order[];
}

type Runner = Pick<Searched, 'hypothesis'> & Partial<Searched>;

const scoreOf = ({ hypothesis, orders }: Searched): number => orders[0].score - hypothesis.gateCost;
const bestFirst = (field: Searched[]): Searched[] => field.sort((a, b) => scoreOf(b) - scoreOf(a));

const hasSameControls = (a: Hypothesis, b: Hypothesis): boolean => a.rs === b.rs && a.gate === b.gate;
const isRelated = (a: Hypothesis, b: Hypothesis): boolean =>
  a.controller === b.controller && a.fourBit === b.fourBit && (a.rs === b.rs || a.gate === b.gate || a.gate === b.rs);

function round(field: Runner[], { writes, starts }: typeof HEAT, random: () => number): Searched[] {
  let lead = 0;
  const searched = field.map(({ hypothesis, orders: earlier }) => {
    const search = new OrderSearch(hypothesis, writes);
    const least = writes === FINAL.writes ? search.freedom + FAR_BEHIND : 0;
    const orders: Order[] = [];
    for (const order of search.climbs(random, earlier?.[0].lines)) {
      orders.push(order);
      orders.sort((a, b) => b.score - a.score);
      lead = Math.max(lead, order.score - hypothesis.gateCost);
      const isGivenUp = earlier && orders[0].score < Math.max(least, lead - FAR_BEHIND);
      if (orders.length >= starts * (isGivenUp ? SHARE_WHEN_GIVEN_UP : 1)) break;
    }
    return { hypothesis, search, orders };
  });
  return bestFirst(searched);
}

/** The finalists among `entered`, which have `starts` each to qualify, and among their relations in `all`. */
export function race(entered: Hypothesis[], starts: number, all: Hypothesis[]): Searched[] {
  const random = seededRandom(1);
  const run = (field: Runner[], effort: typeof HEAT): Searched[] =>
    round(field.slice(0, effort.places), effort, random);
  const runners = entered.map((hypothesis) => ({ hypothesis }));
  const qualified = run(runners, { ...HEAT, starts, places: Infinity });
  // By chance alone, the best order of any lines scores about as many bits as it takes to pick an order.
  const field = run(starts < HEAT.starts ? run(qualified, HEAT) : qualified, SEMIFINAL).filter(
    (runner) => scoreOf(runner) >= runner.search.freedom,
  );
  // A leader may be only partly right. So try its order with other control lines, and its control lines with other chips.
  const leaders = field
    .slice(0, MOST_LEADERS)
    .filter((runner) => scoreOf(runner) >= runner.search.freedom + LEADER_MARGIN);
  const relations = all.flatMap((hypothesis): Runner[] => {
    if (field.some((runner) => runner.hypothesis === hypothesis) || !keepsBytesWhole(hypothesis)) return [];
    const leader = leaders.find((runner) => isRelated(runner.hypothesis, hypothesis));
    if (leader) return [{ ...leader, hypothesis }];
    return leaders.some((runner) => hasSameControls(runner.hypothesis, hypothesis)) ? [{ hypothesis }] : [];
  });
  return run(bestFirst([...field, ...run(relations, RELATIONS)]), FINAL);
}
