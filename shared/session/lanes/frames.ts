// The lane of I²C's frames.
import { grown } from '../../base/arrays.ts';
import { hex } from '../../base/text.ts';
import { scanI2c } from '../../bus/i2c.ts';
import type { Trace } from '../../wiring/trace.ts';
import type { Segment } from '../protocol.ts';
import type { Sequence } from './segments.ts';

const KINDS = ['start', 'stop', 'address', 'write', 'read', 'ack', 'nack', 'last'] as const;
type Kind = (typeof KINDS)[number];
const [FROM, TO, KIND, VALUE, ADDRESS, FIELDS] = [0, 1, 2, 3, 4, 5];

const TONES: Record<Kind, Segment['tone']> = {
  start: 'event',
  stop: 'event',
  address: 'command',
  write: 'data',
  read: 'read',
  ack: 'data',
  nack: 'error',
  last: 'read',
};

function labelsOf(kind: Kind, value: number): string[] {
  if (kind === 'start' || kind === 'stop') return kind === 'start' ? ['Start', 'S'] : ['Stop', 'P'];
  if (kind === 'write' || kind === 'read') return [`${kind} ${hex(value)}`, hex(value), hex(value).slice(2)];
  if (kind !== 'address') return kind === 'ack' ? ['ACK', 'A'] : ['NACK', 'N'];
  const [address, way] = [hex(value >> 1), value & 1 ? 'read' : 'write'];
  return [`Address ${address}, ${way}`, `${address} ${way[0].toUpperCase()}`, address.slice(2)];
}

/** Frames for any device but the one at `displayAddress` are greyed. */
export function i2cFrames(trace: Trace, displayAddress: number | undefined): Sequence {
  let [fields, count, address] = [new Float64Array(1024), 0, -1];
  const add = (kind: Kind, from: number, to: number, value = 0): void => {
    if ((count + 1) * FIELDS > fields.length) fields = grown(fields, count * FIELDS, (count + 1) * FIELDS);
    fields.set([from, to, KINDS.indexOf(kind), value, address], FIELDS * count++);
  };
  scanI2c(trace, {
    condition: (kind, time) => add(kind, time, time),
    byte({ header, index, value, acknowledged, start, end, time }) {
      address = header >> 1;
      // A start belongs to the device that it turns out to call.
      if (index === 0) fields[FIELDS * (count - 1) + ADDRESS] = address;
      const isRead = index > 0 && header & 1;
      add(index === 0 ? 'address' : isRead ? 'read' : 'write', start, end, value);
      // The host ends a read by not acknowledging, which is no fault.
      add(acknowledged ? 'ack' : isRead ? 'last' : 'nack', end, time + (time - end) / 2);
    },
  });
  const field = (index: number, which: number): number => fields[FIELDS * index + which];
  return {
    count,
    spanAt: (index) => ({ from: field(index, FROM), to: field(index, TO) }),
    toneAt: (index) =>
      displayAddress !== undefined && field(index, ADDRESS) !== displayAddress
        ? 'foreign'
        : TONES[KINDS[field(index, KIND)]],
    labelsAt: (index) => labelsOf(KINDS[field(index, KIND)], field(index, VALUE)),
  };
}
