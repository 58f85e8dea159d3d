// A limit as people read it.
import { formatDuration, formatRate, SECOND } from '../base/units.ts';

interface Bound {
  symbol: string;
  limit: number;
  isMaximum?: boolean;
  isInferred?: boolean;
}

/** Such a limit is checked as a period, but its symbol stands for a frequency. */
const FREQUENCY_SYMBOL = /^f_?(scl|sck|sclk|clk|max|c)$/i;

function bound({ symbol, limit, isMaximum }: Bound): string {
  const time = `${isMaximum ? '≤' : '≥'} ${formatDuration(limit)}`;
  const isOfFrequency = FREQUENCY_SYMBOL.test(symbol) && !isMaximum && limit > 0;
  return isOfFrequency ? `${time} (≤ ${formatRate(SECOND / limit)})` : time;
}

export const describeLimit = (limit: Bound): string => `${bound(limit)}${limit.isInferred ? ' (inferred)' : ''}`;

export const describeRequirement = (limit: Bound): string =>
  `${limit.isInferred ? 'inferred limit' : 'required'} ${bound(limit)}`;
