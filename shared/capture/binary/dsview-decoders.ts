// The wiring that the decoders in a .dsl were set up with.
import * as v from 'valibot';
import type { Capture } from '../capture.ts';
import { textOf, type ZipEntry } from './zip.ts';

const DECODERS = v.array(
  v.object({
    id: v.optional(v.string(), ''),
    channel: v.optional(v.array(v.record(v.string(), v.number())), []),
    options: v.optional(v.record(v.string(), v.unknown()), {}),
  }),
);

/** For each decoder, the role of each of its inputs. One that is for a display comes first. */
const ROLES: Record<string, Record<string, string | undefined>> = {
  st7735: { clk: 'SCL', mosi: 'SDA', cs: 'CS', dc: 'RS' },
  spi: { clk: 'SCL', mosi: 'SDA', cs: 'CS' },
  i2c: { scl: 'SCL', sda: 'SDA' },
};

/** DSView has two editions of some decoders, such as `0:spi` and `1:spi`. */
const kindOf = (id: string): string => id.replace(/^\d:/, '');

function parsed(json: string): v.InferOutput<typeof DECODERS> {
  try {
    return v.parse(DECODERS, JSON.parse(json));
  } catch {
    // The settings are only a hint, and the samples can be read without them.
    return [];
  }
}

export async function decoderWiring(
  entries: ZipEntry[],
  nameOf: (probe: number) => string | undefined,
): Promise<Capture['wiring']> {
  const entry = entries.find(({ name }) => name === 'decoders');
  const decoders = entry ? parsed(await textOf(entry)) : [];
  const decoder = Object.keys(ROLES)
    .flatMap((kind) => decoders.filter(({ id }) => kindOf(id) === kind))
    .at(0);
  if (!decoder) return undefined;
  const roles = new Map(Object.entries(ROLES[kindOf(decoder.id)]));
  const pairs = decoder.channel.flatMap(Object.entries<number>).flatMap(([input, probe]) => {
    const [role, name] = [roles.get(input), nameOf(probe)];
    const isInverted = role === 'CS' && decoder.options.cs_polarity === 'active-high';
    return role && name ? [[role, isInverted ? `!${name}` : name] as const] : [];
  });
  return pairs.length ? Object.fromEntries(pairs) : undefined;
}
