// A tournament among the hypotheses of one strobe. Each round searches fewer of them than the last, and harder.
import { seededRandom } from '../../base/random.ts';
import { RS_BIT } from '../../controllers/kit/likelihood.ts';
import { SCORED_WRITES } from '../chips/score.ts';
import { type Hypothesis, type Order, OrderSearch, writesUnder } from './order.ts';
import { type Reading } from '../reading.ts';
import { STROBES_TO_RANK } from '../buses/strobes.ts';

interface Effort {
  writes: number;
  starts: number;
  /** After so many starts, a hypothesis that is still far behind is given up. */
  patience?: number;
}

const EFFORT = {
  survey: { writes: 100, starts: 1 },
  glance: { writes: 100, starts: 3, patience: 2 },
  plain: { writes: 100, starts: 12 },
  review: { writes: 100, starts: 3 },
  shortlist: { writes: 160, starts: 10 },
  relation: { writes: 160, starts: 10, patience: 3 },
  favourite: { writes: 160, starts: 24, patience: 10 },
  final: { writes: SCORED_WRITES, starts: 32, patience: 6 },
} satisfies Record<string, Effort>;
const [REVIEWED, SHORTLISTED, SHORTLISTED_AT_A_GLANCE, FINALISTS] = [60, 12, 3, 4];
/** In bits: far behind is this much under the best of the round, or under 0. */
const FAR_BEHIND = 20;
/** To rate an order costs as much as this many writes more. */
const WRITES_IN_OVERHEAD = 40;
/** Every hypothesis on 14 lines of a 68 bus. */
const LONGEST_SEARCH = 3_400_000;
/** So few are mostly an initialisation, in which RS moves as often as any line. */
export const FEW_WRITES = 100;
const MOSTLY_DATA = 0.6;
/** In the writes that a survey reads. Lost nibbles split a few bytes, and a line that is not RS splits many. */
const MOST_SPLIT_BYTES = 8;

/** A module, and the link to look for. */
export type Sought = Pick<Reading, 'module' | 'link'>;

export interface Entrant {
  sought: Sought;
  hypothesis: Hypothesis;
  /** In bits: the price of its gate. */
  cost: number;
  /** Whether its gate is known from the lines alone, or there is none. */
  isPlain: boolean;
  /** Whether it looks right whatever the order of the data. */
  isFavourite: boolean;
  /** An order of the lines that did well in an earlier round. */
  hint?: number[];
}

export interface Searched extends Entrant {
  search: OrderSearch;
  /** Best first. */
  orders: Order[];
}

function hasEnoughData({ controller, words, rs, gate }: Hypothesis): boolean {
  if (!controller.sendsMostlyData) return true;
  let [writes, data] = [0, 0];
  for (let index = 0; index < Math.min(words.length, STROBES_TO_RANK); index++) {
    if (gate !== undefined && (words[index] >> gate) & 1) continue;
    writes++;
    data += (words[index] >> rs) & 1;
  }
  return writes <= FEW_WRITES || data >= MOSTLY_DATA * writes;
}

/** On a 4-bit bus RS stays the same for an even number of writes. */
function keepsBytesWhole(hypothesis: Hypothesis): boolean {
  if (!hypothesis.fourBit) return true;
  let [run, level, splits] = [0, 0, 0];
  for (const write of writesUnder(hypothesis, EFFORT.survey.writes)) {
    if ((write & RS_BIT) !== level) [splits, level, run] = [splits + (run & 1), level ^ RS_BIT, 0];
    run++;
  }
  return splits <= MOST_SPLIT_BYTES;
}

/** A gate that shuts out none of the writes that a survey reads would only repeat the hypothesis without it. */
function gatesEarly({ words, gate }: Hypothesis): boolean {
  return gate === undefined || words.subarray(0, EFFORT.survey.writes).some((word) => (word >> gate) & 1);
}

const isWorthSurveying = ({ hypothesis }: Entrant): boolean => keepsBytesWhole(hypothesis) && hasEnoughData(hypothesis);
const scoreOf = ({ cost, orders }: Searched): number => orders[0].score - cost;
const bestFirst = (field: Searched[]): Searched[] => field.sort((a, b) => scoreOf(b) - scoreOf(a));

export class Tournament {
  private readonly random = seededRandom(1);

  constructor(private readonly entrants: Entrant[]) {}

  /** About what a search of them all costs, as a share of the longest. It is counted, so that a slow machine finds the same. */
  get work(): number {
    const workOf = ({ hypothesis: { words, free } }: Entrant): number =>
      (Math.min(words.length, EFFORT.shortlist.writes) + WRITES_IN_OVERHEAD) * free.length;
    return this.entrants.reduce((sum, entrant) => sum + workOf(entrant), 0) / LONGEST_SEARCH;
  }

  /** A short search of the plain hypotheses. */
  glance(): Searched[] {
    const field = this.entrants.filter((entrant) => entrant.isPlain && isWorthSurveying(entrant));
    return this.round(this.round(field, EFFORT.glance).slice(0, SHORTLISTED_AT_A_GLANCE), EFFORT.shortlist);
  }

  /** A search of them all. */
  shortlist(): Searched[] {
    const favourites = this.entrants.filter(
      ({ isFavourite, hypothesis }) => isFavourite && keepsBytesWhole(hypothesis),
    );
    const others = this.entrants.filter(
      (entrant) => !entrant.isFavourite && isWorthSurveying(entrant) && gatesEarly(entrant.hypothesis),
    );
    const gated = this.round(
      others.filter(({ isPlain }) => !isPlain),
      EFFORT.survey,
    ).slice(0, REVIEWED);
    const plain = others.filter(({ isPlain }) => isPlain);
    const survivors = bestFirst([...this.round(plain, EFFORT.plain), ...this.round(gated, EFFORT.review)]).slice(
      0,
      SHORTLISTED,
    );
    return bestFirst([...this.round(survivors, EFFORT.shortlist), ...this.round(favourites, EFFORT.favourite)]);
  }

  finalists(shortlist: Searched[]): Searched[] {
    // A leader that has only RS or only the gate right still stands out, so its near relations get a second chance.
    const leaders = shortlist.slice(0, 2);
    const relations = this.entrants.flatMap((entrant) => {
      const own = entrant.hypothesis;
      const leader = leaders.find(
        ({ hypothesis: { controller, fourBit, rs, gate } }) =>
          own.controller === controller && own.fourBit === fourBit && (own.rs === rs || own.gate === gate),
      );
      return leader && !shortlist.some(({ hypothesis }) => hypothesis === own)
        ? [{ ...entrant, hint: leader.hint }]
        : [];
    });
    const field = bestFirst([...shortlist, ...this.round(relations, EFFORT.relation, leaders.map(scoreOf).at(0))]);
    return this.round(field.slice(0, FINALISTS), EFFORT.final);
  }

  /** Best first. */
  private round(field: Entrant[], effort: Effort, lead = 0): Searched[] {
    const { writes, starts, patience = starts } = effort;
    return bestFirst(
      field.map((entrant) => {
        const search = new OrderSearch(entrant.hypothesis, writes, effort === EFFORT.final);
        const orders: Order[] = [];
        for (const order of search.climbs(this.random, entrant.hint)) {
          orders.push(order);
          orders.sort((a, b) => b.score - a.score);
          const isFarBehind = orders[0].score - entrant.cost < Math.max(0, lead - FAR_BEHIND);
          // Without its gate a polled bus is nonsense, so no relation would stand in for such a favourite.
          const isGivenUp = isFarBehind && !(entrant.isFavourite && entrant.hypothesis.gate !== undefined);
          if (orders.length >= (isGivenUp ? patience : starts)) break;
        }
        lead = Math.max(lead, orders[0].score - entrant.cost);
        return { ...entrant, search, orders, hint: orders[0].lines };
      }),
    );
  }
}
