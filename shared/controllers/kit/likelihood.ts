// Tools for judging whether traffic is a given controller's. The probabilities are our estimates of
// what drivers send, not measurements.

export const RS_BIT = 0x100;

/** For each byte, the bits of evidence that seeing it gives. Later entries override earlier ones. */
export function evidenceTable(floor: number, entries: [codes: number[], probability: number][]): Float64Array {
  const probabilities = new Float64Array(256).fill(floor);
  for (const [codes, probability] of entries) for (const code of codes) probabilities[code] = probability;
  const total = probabilities.reduce((sum, probability) => sum + probability, 0);
  return probabilities.map((probability) => Math.log2((256 * probability) / total));
}

const WEIGHTS = Float64Array.from({ length: 256 }, (_, seen) => 1 / (seen + 1) ** 2);

/** Firmware repeats itself, so each repeat of a value counts for less evidence than the one before. */
export class Novelty {
  private readonly seen = new Uint8Array(1024);

  restart(): void {
    this.seen.fill(0);
  }

  /** `key` is below 1024. */
  weight(key: number): number {
    const seen = this.seen[key];
    if (seen === 255) return 0;
    this.seen[key] = seen + 1;
    return WEIGHTS[seen];
  }
}

/** The penalty, in bits, for assuming a related chip whose vendor commands are not known here. */
const ANOTHER_CHIP = 10;

/** Limits how much unknown vendor commands count against traffic that draws as this family does, since a related chip may have them. */
export const orAnotherChip = (bits: number): number => Math.max(bits, bits / 20 - ANOTHER_CHIP);
