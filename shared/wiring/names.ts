// Finds roles by the channels' names.
import { groupBy, maxBy } from '../base/arrays.ts';
import type { Channel } from '../capture/capture.ts';
import type { Pins } from './pins.ts';
import { DATA_ROLES, type Role } from './roles.ts';

const ALIASES: [Role, RegExp][] = [
  ['RS', /^(rs|a0|cd|dc|di|regsel|registerselect)$/],
  ['RW', /^(rw|rnw|rwn|readwrite|rwwrb?)$/],
  ['E', /^(e|en|ena|enable|erdb?)$/],
  ['CS', /^n?(cs|ce|ss|chipselect|chipenable)[bn1]?$/],
  ['WR', /^n?(wr|we|write)[bn]?$/],
  ['RD', /^n?(rd|read)[bn]?$/],
  ['RES', /^n?(res|reset|rst|ret)[bn]?$/],
  ['SCL', /^(scl|sck|sclk)$/],
  ['SDA', /^(sda|mosi|sdi|si|sid|din)$/],
  ['VDD', /^(vdd|vcc)$/],
];
const DATA = /^(d|db|dat|data|databus|bus|dq)(\d)$/;
const LCD_TAG = /(g?lcd|lcm|disp(lay)?|hd44780|t6963c?)(\d+(?=[_\s-]))?/;
const DECORATION = /^(i|o|io|in|out|pin|pad|i2c|spi|(ch|channel|dio)\d+)$/;

interface Reading {
  channel: Channel;
  scope: string;
  /** Whether the name or its scope says that it belongs to an LCD. */
  tag: 'name' | 'scope' | undefined;
  role?: Role;
  data?: { stem: string; index: number };
}

/** `R/W` and `C/D` are one name, but `top/lcd_e` has a scope. */
function splitScope(name: string): [scope: string, leaf: string] {
  const joined = name.replace(/(^|[^a-z])([rcd])\/([wdci])(?![a-z]{2})/gi, '$1$2$3');
  const [, scope = '', leaf = joined] = /^(.+)[./|:](?=[^\]]*(?:\[|$))(.+)$/.exec(joined) ?? [];
  return [scope, leaf];
}

function read(channel: Channel): Reading {
  const [scope, leaf] = splitScope(channel.name.toLowerCase());
  const words = leaf
    .replace(LCD_TAG, ' ')
    .split(/[^a-z\d]+/)
    .filter(Boolean);
  const tag = LCD_TAG.test(leaf) ? 'name' : LCD_TAG.test(scope) ? 'scope' : undefined;
  for (const word of [words.join(''), words.filter((own) => !DECORATION.test(own)).join('')]) {
    const role = ALIASES.find(([, alias]) => alias.test(word))?.[0];
    const data = DATA.exec(word);
    if (role) return { channel, scope, tag, role };
    if (data) return { channel, scope, tag, data: { stem: leaf.replace(/\d(?=\D*$)/, ''), index: Number(data[2]) } };
  }
  return { channel, scope, tag };
}

export function roleByName(channel: Channel): Role | undefined {
  const { role, data } = read(channel);
  return role ?? (data && DATA_ROLES[data.index]);
}

function dataPins(bus: Reading[], allowsFourBits: boolean): Pins {
  const lines = bus.flatMap(({ channel, data }) => (data && data.index < 8 ? [{ channel, index: data.index }] : []));
  lines.sort((a, b) => a.index - b.index);
  const isLoneNibble = allowsFourBits && lines.length === 4 && lines[3].index - lines[0].index === 3;
  return Object.fromEntries(
    lines.map(({ channel, index }, order) => [DATA_ROLES[isLoneNibble ? order + 4 : index], { channel }]),
  );
}

const MOST_READINGS = 12;

/**
 * The wirings that the names suggest for `roles`, likeliest first. An analyzer's file gives one;
 * a simulator's gives one for each data bus that it has.
 */
export function wiringsByName(
  channels: readonly Channel[],
  roles: readonly Role[],
  allowsFourBits: boolean,
  isIdle: (channel: Channel) => boolean,
): Pins[] {
  const readings = channels.map(read);
  const weight = ({ tag }: Reading): number => (tag === 'name' ? 4 : tag === 'scope' ? 1 : 0);
  const controls = groupBy(
    readings.filter(({ role }) => role && roles.includes(role)),
    ({ role }) => role,
  );
  const controlsNear = (anchor: Reading | undefined): Pins => {
    const pins: Pins = {};
    const isOfDesign = readings.some(({ scope }) => scope !== '') || channels.length > 32;
    for (const [role, candidates] of controls) {
      const best = maxBy(candidates, (own) => weight(own) + 2 * Number(own.scope === anchor?.scope));
      // In a design, a plain `rst`, `cs` or `vdd` is far more often the design's own than the module's.
      const isForeign = isOfDesign && best?.tag !== 'name' && anchor?.tag === 'name' && role !== 'RS' && role !== 'E';
      if (role && best && !isForeign) pins[role] = { channel: best.channel };
    }
    return pins;
  };

  const withData = roles.includes('D7') ? readings.filter(({ data }) => data) : [];
  const buses = [...groupBy(withData, ({ scope, data }) => `${scope} ${data?.stem}`).values()];
  // Lines of one bus that are spelled differently, such as D4, DB5, d6 and Data7.
  if (buses.length > 1 && new Set(withData.map(({ data }) => data?.index)).size === withData.length)
    buses.unshift(withData);
  // An analyzer's spare inputs keep their names D0-D7 too, so the four that move may be the whole bus.
  for (const bus of allowsFourBits ? buses.filter(({ length }) => length > 4) : []) {
    const moving = bus.filter(({ channel }) => !isIdle(channel));
    if (moving.length === 4 && moving.some(({ data }) => data && data.index < 4)) buses.push(moving);
  }
  const likeliest = buses.sort((a, b) => Number(b.length >= 4) - Number(a.length >= 4) || weight(b[0]) - weight(a[0]));
  const wirings = likeliest
    .slice(0, MOST_READINGS)
    .map((bus) => ({ ...controlsNear(bus[0]), ...dataPins(bus, allowsFourBits) }));
  return wirings.length
    ? wirings
    : [
        controlsNear(
          maxBy(
            readings.filter(({ role }) => role),
            weight,
          ),
        ),
      ];
}
