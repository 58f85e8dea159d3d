// Every channel is a lane, understood or not. An analysis adds the data bus, a backpack's port and the frames.
import type { Analysis } from '../../analysis/analysis.ts';
import { busValue } from '../../analysis/lanes.ts';
import { thresholdsOf } from '../../analysis/bench.ts';
import { groupBy } from '../../base/arrays.ts';
import { I2C_PINS } from '../../bus/links.ts';
import type { Capture, Channel } from '../../capture/capture.ts';
import { ROLES } from '../../controllers/registry.ts';
import { roleByName } from '../../detect/names/roles.ts';
import { pinEntries, type Pins } from '../../wiring/pins.ts';
import { DATA_LINES, DATA_ROLES, isDataRole } from '../../wiring/roles.ts';
import { traceOf } from '../../wiring/trace.ts';
import type { Lane } from '../protocol.ts';
import { i2cFrames } from './frames.ts';
import type { Sequence } from './segments.ts';
import { Track } from './track.ts';
import { Volts } from './volts.ts';

export interface LaneSource {
  lane: Lane;
  track?: Track;
  volts?: Volts;
  frames?: () => Sequence;
}

const DATA_BUS = 'data bus';

function lineSources(
  { channels, banks }: Pick<Capture, 'channels' | 'banks'>,
  pins: Pins,
  owner: 'analyzer' | 'port',
): LaneSource[] {
  const wired = pinEntries(pins);
  return channels.map(({ name, bank, bit }) => {
    const [role, pin] = wired.find(([, { channel }]) => channel?.name === name) ?? [];
    const isInverted = Boolean(pin?.channel && pin.inverted);
    return {
      lane: { id: `${owner}:${name}`, kind: 'line', name, owner, role, isInverted, isSpare: !role },
      track: Track.ofBank(banks[bank], 1 << bit),
    };
  });
}

/** The bits of a vector that the file declares, and that have no roles, fold into one lane. */
function withVectors(lines: LaneSource[], { channels, banks }: Capture): LaneSource[] {
  const keyOf = (index: number): string | number => {
    const { name, bank, isOfWord } = channels[index];
    return isOfWord && lines[index].lane.isSpare ? `${bank} ${name.replace(/\[\d+\]$/, '')}` : index;
  };
  return [...groupBy(channels.keys(), keyOf)].flatMap(([key, members]): LaneSource[] => {
    const bitLanes = members.map((index) => lines[index]);
    if (bitLanes.length === 1) return bitLanes;
    const [first] = members.map((index) => channels[index]);
    const mask = members.reduce((bits, index) => bits | (1 << channels[index].bit), 0);
    const lane: Lane = { id: `vector:${key}`, kind: 'bus', name: first.name.replace(/\[\d+\]$/, ''), isSpare: true };
    for (const member of bitLanes) member.lane.bus = lane.id;
    return [{ lane, track: Track.ofBank(banks[first.bank], mask) }, ...bitLanes];
  });
}

function dataBus({ bench: { signals } }: Analysis, lines: LaneSource[]): LaneSource[] {
  const members = DATA_ROLES.toReversed().flatMap((role) => lines.filter(({ lane }) => lane.role === role));
  if (members.length === 0) return [];
  for (const { lane } of members) lane.bus = DATA_BUS;
  const mask = signals.trace.probed & DATA_LINES;
  const name = `${members[0].lane.role}-${members[members.length - 1].lane.role}`;
  const track = Track.ofTrace(signals.trace, mask, (word) => busValue(word, mask));
  return [{ lane: { id: DATA_BUS, kind: 'bus', name, isSpare: false }, track }, ...members];
}

function framesSource(name: string, make: () => Sequence): LaneSource {
  let made: Sequence | undefined;
  return { lane: { id: `frames:${name}`, kind: 'frames', name, isSpare: false }, frames: () => (made ??= make()) };
}

/** I²C is worth reading whoever it is for. */
function i2cByNames(capture: Capture, given: Pins): LaneSource[] {
  const named = (pattern: RegExp): { channel: Channel } | undefined => {
    const channel = capture.channels.find((candidate) => pattern.test(candidate.name) && roleByName(candidate));
    return channel && { channel };
  };
  const pins = { SCL: given.SCL ?? named(/scl(?!k)/i), SDA: given.SDA ?? named(/sda/i) };
  return pins.SCL && pins.SDA
    ? [framesSource('I²C', () => i2cFrames(traceOf(capture, I2C_PINS, pins), undefined))]
    : [];
}

const controlsOf = (lines: LaneSource[]): LaneSource[] =>
  ROLES.filter((role) => !isDataRole(role)).flatMap((role) => lines.filter(({ lane }) => lane.role === role));

/** In the order to show them in. Without an analysis, `given` holds the roles that the user has given so far. */
export function laneSources(capture: Capture, given: Pins, analysis?: Analysis): LaneSource[] {
  const lines = lineSources(capture, analysis?.detection.interpretation.pins ?? given, 'analyzer');
  for (const channel of capture.analog) {
    const source = lines.find(({ lane }) => lane.name === channel.name);
    const reachesModule =
      analysis && !analysis.detection.interpretation.backpack && source?.lane.role && source.lane.role !== 'VDD';
    if (!source) continue;
    source.lane.kind = 'volts';
    source.volts = new Volts(
      channel,
      reachesModule ? thresholdsOf(analysis.bench.table, analysis.bench.vdd) : undefined,
    );
  }
  const all = withVectors(lines, capture);
  if (!analysis) return [...i2cByNames(capture, given), ...all];

  const {
    link: { bus },
    address,
    backpack,
  } = analysis.detection.interpretation;
  const { front, port: decoded } = analysis.bench.signals;
  const port = decoded && backpack ? lineSources(decoded.capture, backpack, 'port') : [];
  const frames = bus === 'i2c' ? [framesSource('I²C', () => i2cFrames(front, address))] : [];
  const controls = controlsOf(lines);
  const clock = Math.max(
    0,
    controls.findIndex(({ lane }) => lane.role === 'SCL'),
  );
  return [
    ...controls.slice(0, clock),
    ...frames,
    ...controls.slice(clock),
    ...controlsOf(port),
    ...dataBus(analysis, [...lines, ...port]),
    ...[...all, ...port].filter(({ lane }) => lane.isSpare),
  ];
}
