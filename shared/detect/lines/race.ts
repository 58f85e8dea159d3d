// A race among hypotheses. Each round searches fewer of them than the last, and harder.
import { seededRandom } from '../../base/random.ts';
import { SCORED_WRITES } from '../chips/score.ts';
import { FEW_WRITES, type Hypothesis, type Order, OrderSearch } from './order.ts';

/** How many hypotheses take part, on how many writes, and from how many orders each. */
const HEAT = { places: 60, writes: FEW_WRITES, starts: 4 };
const SEMIFINAL = { places: 10, writes: 160, starts: 12 };
const FINAL = { places: 4, writes: SCORED_WRITES, starts: 24 };
/** In bits under the best of the round. Such a hypothesis is given up after a quarter of its starts. */
const FAR_BEHIND = 20;

export interface Searched {
  hypothesis: Hypothesis;
  search: OrderSearch;
  /** Best first. */
  orders: Order[];
}

type Runner = Pick<Searched, 'hypothesis'> & Partial<Searched>;

const scoreOf = ({ hypothesis, orders }: Searched): number => orders[0].score - hypothesis.gateCost;
const bestFirst = (field: Searched[]): Searched[] => field.sort((a, b) => scoreOf(b) - scoreOf(a));

const areRelated = (a: Hypothesis, b: Hypothesis): boolean =>
  a.controller === b.controller && a.fourBit === b.fourBit && (a.rs === b.rs || a.gate === b.gate || a.gate === b.rs);

/** The finalists among `entered`, which have `starts` each to qualify, and among their relations in `all`. */
export function race(entered: Hypothesis[], starts: number, all: Hypothesis[]): Searched[] {
  const random = seededRandom(1);
  const round = (field: Runner[], effort: { writes: number; starts: number }): Searched[] => {
    let lead = 0;
    const searched = field.map(({ hypothesis, orders: earlier }) => {
      const search = new OrderSearch(hypothesis, effort.writes);
      const orders: Order[] = [];
      for (const order of search.climbs(random, earlier?.[0].lines)) {
        orders.push(order);
        lead = Math.max(lead, order.score - hypothesis.gateCost);
        const isBehind = orders.sort((a, b) => b.score - a.score)[0].score < Math.max(0, lead - FAR_BEHIND);
        if (orders.length >= effort.starts / (isBehind && earlier ? 4 : 1)) break;
      }
      return { hypothesis, search, orders };
    });
    return bestFirst(searched);
  };
  let field = round(
    entered.map((hypothesis) => ({ hypothesis })),
    { ...HEAT, starts },
  );
  for (const effort of [HEAT, SEMIFINAL]) field = round(field.slice(0, effort.places), effort);
  // Some order of any lines gains as much as it takes to pick that order.
  field = field.filter((own) => scoreOf(own) >= own.search.freedom);
  // A leader that has only RS or only the gate right, or RS for its gate, still stands out, so its relations start from its order.
  const relations = all.flatMap((hypothesis) => {
    const leader = field.slice(0, 2).find((own) => areRelated(own.hypothesis, hypothesis));
    return leader && !field.some((own) => own.hypothesis === hypothesis) ? { ...leader, hypothesis } : [];
  });
  return round(
    bestFirst([...field, ...round(relations, { ...SEMIFINAL, starts: SEMIFINAL.starts / 2 })]).slice(0, FINAL.places),
    FINAL,
  );
}
