// Controllers that speak I²C themselves: a control byte gives RS for the next byte, or for the rest of the frame.
import { hex } from '../base/text.ts';
import type { Rule } from '../findings/rule.ts';
import type { TimingChecker } from '../timing/checker.ts';
import { PIN } from '../wiring/pin-spec.ts';
import { BUS_NAMES, LINE } from '../wiring/roles.ts';
import type { BusResult } from './bus-result.ts';
import { CONTROL_BYTE, MISSING_ACK } from './faults.ts';
import { scanI2cStretch } from './i2c.ts';
import type { Link } from './link.ts';
import { I2C_PINS } from './links.ts';
import { CUT_BYTE, NACK } from './rules.ts';
import type { Stretch } from './stretches.ts';
import { READ, RS_HIGH } from './transfers.ts';

const [ONE_BYTE_ONLY, IS_DATA, RESERVED] = [0x80, 0x40, 0x3f];

function rulesOf(section: string, addressAdvice: string) {
  return {
    missingAck: {
      ...MISSING_ACK,
      weight: 'spoils',
      shows: 'Commands and data do not reach the display',
      title: 'The display does not acknowledge (I²C NACK)',
      needs: { interpretation: 'nothing', everyPulse: true },
      section,
      effect: 'The display probably did not receive the bytes. The replay shows them as if they had arrived.',
      corrupts: true,
      what: (worst) => {
        const { address, isData } = NACK.of(worst);
        return `${isData ? 'A byte for address' : 'Address'} ${hex(address)} was not acknowledged.`;
      },
      fix: () => `${addressAdvice} Then check the supply, RES and the pull-ups.`,
    },
    controlByte: {
      ...CONTROL_BYTE,
      needs: { everyPulse: true },
      section,
      effect:
        'A command or data byte in that place is lost. Its top two bits decide whether the following bytes are commands or data.',
      corrupts: true,
      what: ({ detail }) =>
        `${hex(detail)} was sent where the controller expects a control byte. The low six bits of a control byte must be 0.`,
      fix: () => 'After the address, send 0x00 before commands and 0x40 before data.',
    },
  } satisfies Record<string, Rule>;
}

function decode(
  stretch: Stretch,
  { findings }: TimingChecker,
  result: BusResult,
  address: number | undefined,
  rules: ReturnType<typeof rulesOf>,
): void {
  const { transfers } = result;
  let [control, awaitsControl, isAnswered, isReported, isListening] = [
    0,
    true,
    false,
    false,
    (stretch.rows.at(0) & LINE.RES) !== 0,
  ];
  /** An address with no bytes after it is a bus scan. Its NACK is a fault only if the display never answers. */
  const probes: { step: number; time: number }[] = [];
  const reportNack = (step: number, time: number, isData: boolean): void =>
    findings.of(rules.missingAck).addInterval(step, NACK.pack({ address, isData: Number(isData) }), time, time, NaN);
  let nackedCall = false;
  scanI2cStretch(stretch, {
    reset(time, word) {
      isListening = (word & LINE.RES) !== 0;
      result.followReset(time, word);
    },
    byte({ header, index, value, acknowledged, start, time }) {
      if (header >> 1 !== address) return;
      if (!isListening) return void result.ignored.inReset++;
      isAnswered ||= acknowledged && index === 0;
      if (index === 0) {
        [awaitsControl, isReported, nackedCall] = [true, false, !acknowledged];
        if (nackedCall) probes.push({ step: transfers.count, time });
        if (nackedCall) result.nacks.push(time);
        return;
      }
      const isRead = header & 1;
      if (!isReported && (nackedCall || (!acknowledged && !isRead))) {
        reportNack(transfers.count, time, !nackedCall);
        isReported = true;
      }
      if (awaitsControl && !isRead) {
        [control, awaitsControl] = [value, false];
        if (value & RESERVED) findings.report(rules.controlByte, transfers.count, value);
        return;
      }
      transfers.add(start, time, (control & IS_DATA ? RS_HIGH : 0) | (isRead ? READ : 0), value, 0);
      awaitsControl = (control & ONE_BYTE_ONLY) !== 0;
    },
  });
  if (!isAnswered && transfers.count === transfers.events)
    for (const { step, time } of probes) reportNack(step, time, false);
}

export function controlByteLink(addresses: number[], section: string, addressAdvice: string): Link {
  const rules = rulesOf(section, addressAdvice);
  return {
    bus: 'i2c',
    name: BUS_NAMES.i2c,
    pins: [...I2C_PINS, PIN.RES, PIN.VDD],
    rules: [...Object.values(rules), CUT_BYTE],
    addresses,
    decode: (stretch, checker, result, { address }) => decode(stretch, checker, result, address, rules),
  };
}
