// Finds roles by the channels' names.
import { groupBy, maxBy } from '../../base/arrays.ts';
import type { Channel } from '../../capture/capture.ts';
import { CHIP_NAMES } from '../../controllers/registry.ts';
import { COMMON_PINS, type PinSpec, rolesOf } from '../../wiring/pin-spec.ts';
import type { Pins } from '../../wiring/pins.ts';
import { DATA_ROLES, type Role } from '../../wiring/roles.ts';

const DATA = /^(d|db|dat|data|databus|bus|dq)(\d)$/;
/** A vector may also be `dout` or `datain`, or `sf_d`, as on Xilinx's starter kits. */
const DATA_VECTOR = /^(sf|out|in)?(d|db|dat|data|databus|bus|dq)(out|in|io|o|i|pins|lines|bits)?$/;
const VECTOR_BIT = /^(.*)\[(\d+)\]$/;
const RUN_TOGETHER = /^out|(out|pin)(?=\d?$)/;
const LCD_TAG = new RegExp(String.raw`(g?lcd|lcm|disp(lay)?|${CHIP_NAMES})(\d+(?=[_\s-]))?`);
const DECORATION = /^(i|o|io|in|out|pin|pad|s|sig|tb|i2c|spi|(ch|channel|dio)\d+)$/;
/** Such as a wire's colour. A number in brackets is a bit of a vector instead. */
const REMARK = /\([^()]*[a-z][^()]*\)|\[[^[\]]*[a-z][^[\]]*\]/g;
/** A microcontroller's pin, such as GPIO18, PB4, RC2 or P1.3, unless it is a scope. */
const HOST_PIN = /(?<![a-z\d.])((gpio[a-k]?|gp|io|pin)[_ ]?\d+|pt?[a-k]\d+|r[a-e]\d|p\d[._]\d+|p\d+)(?![a-z\d./|:])/g;
/** An Arduino's pin or an analyzer's input. Alone, such a name is a role. */
const BOARD_PIN = /(?<![a-z\d])[ad]\d\d?(?![a-z\d])/g;
const [NIBBLE_LINES, BYTE_LINES] = [4, 8];

interface ParsedName {
  channel: Channel;
  scope: string;
  /** Whether the name or its scope says that it belongs to an LCD. */
  tag: 'name' | 'scope' | undefined;
  role?: Role;
  /** Whether the name marks it as an output: a driver's `rsout` goes to the module, and its `rs` does not. */
  isOutput: boolean;
  data?: { stem: string; index: number };
}

/** `R/W` and `C/D` are one name, but `top/lcd_e` has a scope. */
function splitScope(name: string): [scope: string, leaf: string] {
  const joined = name
    .replace(/(^|[^a-z])(n?[rcd])\/[/!~]?(n?[wdci])(?![a-z]{2})/gi, '$1$2$3')
    .replace(/(data|cmd|command)\/(data|cmd|command)/i, '$1$2');
  const [, scope = '', leaf = joined] = /^(.+)[./|:](?=[^\]]*(?:\[|$))(.+)$/.exec(joined) ?? [];
  return [scope, leaf];
}

/** The name with no LCD tag: whole, then without words that only decorate it, then without those run into it. */
function spellingsOf(name: string): string[] {
  const words = name
    .replace(LCD_TAG, ' ')
    .split(/[^a-z\d]+/)
    .filter(Boolean);
  const bare = words.filter((word) => !DECORATION.test(word)).join('');
  return [words.join(''), bare, bare.replace(RUN_TOGETHER, '')];
}

/** What stands before the slash in `A0/DC` or `PB4/DB4` is another name of the pin, and no scope of a design. */
const isPinName = (scope: string): boolean =>
  scope.replace(HOST_PIN, '') === '' || COMMON_PINS.some(({ aliases }) => aliases?.test(scope));

/** A design has thousands of names, and each is read for every link. */
const PARSED = new WeakMap<Channel, { meaning: ParsedName; leaf: string; words: string[] }>();

function parse(channel: Channel): { meaning: ParsedName; leaf: string; words: string[] } {
  const name = channel.name.toLowerCase();
  const [fullScope, fullLeaf] = splitScope(name);
  const [scope, plainLeaf] = VECTOR_BIT.test(name)
    ? [fullScope, fullLeaf]
    : splitScope(name.replace(REMARK, ' ').replace(HOST_PIN, ' ').trim());
  // The dot or the slash in a remark or a pin's name starts no scope.
  const leaf = scope === fullScope ? fullLeaf : plainLeaf;
  const readings = [leaf, leaf.replace(HOST_PIN, ' ').replace(BOARD_PIN, ' '), plainLeaf];
  const tag = LCD_TAG.test(leaf) ? 'name' : LCD_TAG.test(scope) ? 'scope' : undefined;
  const meaning: ParsedName = {
    channel,
    scope: isPinName(scope) ? '' : scope,
    tag,
    isOutput: /out|(^|_)o(_|\[|$)/.test(leaf),
  };
  const [, vector, bit] = VECTOR_BIT.exec(leaf) ?? [];
  return vector && spellingsOf(vector).some((word) => DATA_VECTOR.test(word))
    ? { meaning: { ...meaning, data: { stem: vector, index: Number(bit) } }, leaf, words: [] }
    : { meaning, leaf: plainLeaf, words: [...new Set(readings.flatMap(spellingsOf))] };
}

function read(channel: Channel, specs: readonly PinSpec[]): ParsedName {
  const parsed = PARSED.get(channel) ?? parse(channel);
  PARSED.set(channel, parsed);
  const { meaning, leaf, words } = parsed;
  for (const word of words) {
    const role = specs.find(({ aliases }) => aliases?.test(word))?.role;
    const data = DATA.exec(word);
    if (role) return { ...meaning, role };
    if (data) return { ...meaning, data: { stem: leaf.replace(/\d(?=\D*$)/, ''), index: Number(data[2]) } };
  }
  return meaning;
}

export function roleByName(channel: Channel, specs: readonly PinSpec[] = COMMON_PINS): Role | undefined {
  const { role, data } = read(channel, specs);
  return role ?? (data && DATA_ROLES[data.index]);
}

/** Eight lines in a row are the whole bus, and four its upper half, whatever their numbers: `[8:1]`, `[11:8]`. */
function dataPins(bus: ParsedName[], allowsFourBits: boolean): Pins {
  const all = bus.flatMap(({ channel, data }) => (data ? [{ channel, index: data.index }] : []));
  all.sort((a, b) => a.index - b.index);
  const isWhole = (lines: typeof all): boolean =>
    (lines.length === BYTE_LINES || (allowsFourBits && lines.length === NIBBLE_LINES)) &&
    lines.every(({ index }, order) => index === lines[0].index + order);
  const lines = isWhole(all) ? all : all.filter(({ index }) => index < BYTE_LINES);
  const offset = isWhole(lines) ? BYTE_LINES - lines.length - lines[0].index : 0;
  return Object.fromEntries(lines.map(({ channel, index }) => [DATA_ROLES[index + offset], { channel }]));
}

const MOST_WIRINGS = 12;
/** A file with more channels than this comes from a simulation. */
export const MOST_ANALYZER_CHANNELS = 32;
/** Points that choose among channels named for one role. Each outweighs all those after it together. */
const POINTS = { lcdInName: 4, sameScope: 2, lcdInScope: 1, sameDirection: 0.5 };

/** Any circuit may have lines with these names, so they are no sign of a display. */
export const OF_ANY_CIRCUIT: Role[] = ['RES', 'CS', 'VDD'];

/** Whether neither scope lies inside the other. */
const areApart = (one = '', other = ''): boolean => !one.startsWith(other) && !other.startsWith(one);

/**
 * The wirings that the names suggest for a bus's pins, likeliest first. An analyzer's file gives one;
 * a simulator's gives one for each data bus that it has.
 */
export function wiringsByName(
  channels: readonly Channel[],
  specs: readonly PinSpec[],
  allowsFourBits: boolean,
  isIdle: (channel: Channel) => boolean,
): Pins[] {
  const [roles, known] = [rolesOf(specs), [...specs, ...COMMON_PINS]];
  const names = channels.map((channel) => read(channel, known)).filter(({ role, data }) => role ?? data);
  const weight = ({ tag }: ParsedName): number =>
    tag === 'name' ? POINTS.lcdInName : tag === 'scope' ? POINTS.lcdInScope : 0;
  const controls = groupBy(
    names.filter(({ role }) => role && roles.includes(role)),
    ({ role }) => role,
  );
  const isOfDesign =
    channels.length > MOST_ANALYZER_CHANNELS || channels.some((channel) => read(channel, known).scope !== '');
  const controlsNear = (anchor: ParsedName | undefined): Pins => {
    const pins: Pins = {};
    for (const [role, candidates] of controls) {
      const best = maxBy(
        candidates,
        (name) =>
          weight(name) +
          POINTS.sameScope * Number(name.scope === anchor?.scope) +
          POINTS.sameDirection * Number(name.isOutput === (anchor?.isOutput ?? true)),
      );
      // In a design, a plain `rst`, `cs` or `vdd` is far more often the design's own than the module's.
      const isForeign = isOfDesign && best?.tag !== 'name' && anchor?.tag === 'name' && role !== 'RS' && role !== 'E';
      const isOfOtherUnit =
        role === 'RES' &&
        channels.length > MOST_ANALYZER_CHANNELS &&
        !best?.tag &&
        areApart(best?.scope, anchor?.scope);
      if (role && best && !isForeign && !isOfOtherUnit) pins[role] = { channel: best.channel };
    }
    return pins;
  };

  const withData = roles.includes('D7') ? names.filter(({ data }) => data) : [];
  const buses = [...groupBy(withData, ({ scope, data }) => `${scope} ${data?.stem}`).values()];
  // Lines of one bus that are spelled differently, such as D4, DB5, d6 and Data7.
  const loose = withData.filter(({ channel }) => !channel.isOfWord);
  const isSpread = buses.filter(([first]) => loose.includes(first)).length > 1;
  if (isSpread && new Set(loose.map(({ data }) => data?.index)).size === loose.length) buses.unshift(loose);
  // An analyzer's spare inputs keep their names D0-D7 too, so the four that move may be the whole bus.
  for (const bus of allowsFourBits ? buses.filter(({ length }) => length > NIBBLE_LINES) : []) {
    const moving = bus.filter(({ channel }) => !isIdle(channel));
    if (moving.length === NIBBLE_LINES && moving.some(({ data }) => data && data.index < NIBBLE_LINES))
      buses.push(moving);
  }
  const likeliest = buses.sort(
    (a, b) =>
      Number(b.length >= NIBBLE_LINES) - Number(a.length >= NIBBLE_LINES) ||
      weight(b[0]) - weight(a[0]) ||
      Number(b[0].isOutput) - Number(a[0].isOutput),
  );
  const wirings = likeliest
    .slice(0, MOST_WIRINGS)
    .map((bus) => ({ ...controlsNear(bus[0]), ...dataPins(bus, allowsFourBits) }));
  const anchors = names.filter(({ role }) => role);
  const isTelling = ({ role }: ParsedName): boolean => role !== undefined && !OF_ANY_CIRCUIT.includes(role);
  return wirings.length ? wirings : [controlsNear(maxBy([...anchors.filter(isTelling), ...anchors], weight))];
}
