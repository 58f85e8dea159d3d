// RS or CS changes at the wrong moment. The lines show this on SPI, and the order of the bytes shows it on any bus.
import { counted } from '../../base/text.ts';
import { defineDiagnosis } from '../../findings/diagnosis.ts';

/** A line that changes while the clock is running. */
interface Facts {
  /** The clocks that still follow the first early change, or that precede the first late one. */
  clocks: number;
  when: string;
  times: number;
}

function describeChange(name: string, isEarly: boolean, { clocks, when, times }: Facts) {
  const moment = isEarly ? 'before the end of a transfer' : 'after the start of a transfer';
  const repeats = times > 1 ? ` This happens ${counted(times, 'time')}.` : '';
  return {
    cause: `At ${when}, ${name} changes ${counted(clocks, 'clock')} ${moment}.${repeats} The commands make sense when ${name} changes ${isEarly ? 'after the last clock' : 'before the first clock'}.`,
    fix: isEarly
      ? `Wait until the SPI port is no longer busy before changing ${name}. “DMA complete” and “transmit buffer empty” both come before the last bit is sent.`
      : `Change ${name} first, and only then start the transfer.`,
  };
}

export const MIXED_UP = 'Data is taken as commands, or commands as data';

export const EARLY_DC = defineDiagnosis({
  id: 'early-dc',
  title: 'RS (DC) changes too early',
  symptoms: ['blank', 'noise', 'part-missing'],
  about: {
    meaning:
      'RS (DC) changes for the next transfer before the last byte has been sent, so that byte gets the wrong level.',
    seen: 'The display stays blank, or shows stray pixels and misplaced data.',
    method: 'The capture is replayed with RS changing after the last clock, or one byte later, and then makes sense.',
    fix: 'Wait until the port is no longer busy before changing RS. A DMA ends before the last bit is sent.',
  },
  isMistake: true,
  describe: (facts: Facts) => ({ shows: MIXED_UP, ...describeChange('RS (DC)', true, facts) }),
});

export const LATE_DC = defineDiagnosis({
  id: 'late-dc',
  title: 'RS (DC) changes too late',
  symptoms: ['blank', 'noise', 'part-missing'],
  about: {
    meaning: 'RS (DC) changes after a transfer has started, so the first byte gets the level of the previous transfer.',
    seen: 'The display stays blank, or shows stray pixels and misplaced data.',
    method:
      'The capture is replayed with RS changing before the first clock, or one byte earlier, and then makes sense.',
    fix: 'Set RS before starting each transfer.',
  },
  isMistake: true,
  describe: (facts: Facts) => ({ shows: MIXED_UP, ...describeChange('RS (DC)', false, facts) }),
});

export const EARLY_SELECT = defineDiagnosis({
  id: 'early-select',
  title: 'CS rises too early',
  symptoms: ['blank', 'part-missing', 'noise'],
  about: {
    meaning: 'CS rises while the SPI port is sending, so the controller misses the last bits of the transfer.',
    seen: 'The display stays blank, or the end of each block of pixels is missing.',
    method: 'CS rises inside a burst of clocks. The capture makes sense when replayed with CS rising after the burst.',
    fix: 'Wait until the SPI port is no longer busy before raising CS. A DMA ends before the last bit is sent.',
  },
  isMistake: true,
  describe: (facts: Facts) => ({ shows: 'The end of a transfer is lost', ...describeChange('CS', true, facts) }),
});

export const LATE_SELECT = defineDiagnosis({
  id: 'late-select',
  title: 'CS falls too late',
  symptoms: ['blank', 'part-missing', 'noise'],
  about: {
    meaning:
      'CS falls after the SPI port has started to send, so the controller misses the first bits of the transfer.',
    seen: 'The display stays blank, or shows noise.',
    method:
      'CS falls inside a burst of clocks. The capture makes sense when replayed with CS falling before the burst.',
    fix: 'Drive CS low before starting each transfer.',
  },
  isMistake: true,
  describe: (facts: Facts) => ({ shows: 'The start of a transfer is lost', ...describeChange('CS', false, facts) }),
});
