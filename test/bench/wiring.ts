// The share of shuffled samples whose screen is recovered, for each sample and bus.
import { CLEAN_SAMPLES, shufflerOf } from '../support/shuffling.ts';

const SEEDS = Number(process.argv[2] ?? 30);
/** With a second argument, unrelated signals are added up to that many channels. */
const CHANNELS = Number(process.argv[3] ?? 0);
const rows = {};
for (const sample of CLEAN_SAMPLES) {
  const results = [];
  const shuffle = await shufflerOf(sample);
  for (let seed = 0; seed < SEEDS; seed++) results.push(await shuffle(100 + seed, CHANNELS));
  const count = (wanted) => results.filter(({ outcome }) => outcome === wanted).length;
  rows[sample.file] = {
    bus: results[0].bus,
    recovered: count('recovered'),
    'of those, sure': results.filter(({ outcome, isSure }) => outcome === 'recovered' && isSure).length,
    doubted: count('doubted'),
    refused: count('refused'),
    wrong: count('wrong'),
    'slowest ms': Math.round(Math.max(...results.map(({ ms }) => ms))),
  };
}
console.table(rows);
