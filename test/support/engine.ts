import { readFileSync } from 'node:fs';
import { CharacterDriver } from '../../samples/generator/drivers.ts';
import { ParallelHost, PROBES } from '../../samples/generator/hosts.ts';
import { Analysis } from '../../shared/analysis/analysis.ts';
import { readCapture } from '../../shared/capture/read.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { linksOf, tableFor } from '../../shared/modules/module.ts';
import { findModule } from '../../shared/modules/registry.ts';
import { vcdOf } from './vcd.ts';

export const bytesOf = (contents) => (typeof contents === 'string' ? new TextEncoder().encode(contents) : contents);

/** With no file name. Each chunk is spoilt once the next is asked for, as a host that reuses its buffer does. */
export function sourceOf(contents, chunkSize = 1 << 16) {
  const bytes = bytesOf(contents);
  return {
    *chunks() {
      for (let at = 0; at < bytes.length; at += chunkSize) {
        const chunk = new Uint8Array(bytes.subarray(at, at + chunkSize));
        yield chunk;
        chunk.fill(0xaa);
      }
    },
  };
}

export const read = (contents, options, chunkSize) => readCapture([sourceOf(contents, chunkSize)], options);

class Explained extends Analysis {
  get diagnoses() {
    return explain(this).diagnoses;
  }
}

export const analyseFile = async (contents, setup) =>
  Object.assign(new Explained(await read(contents), setup), { contents });

const [captures, analyses, unaided] = [new Map(), new Map(), new Map()];
export const kept = (cache, key, make) => cache.get(key) ?? cache.set(key, make()).get(key);

/** The capture, and its analysis when there are no `changes`, are shared between tests: do not alter them. */
export async function analyseSample(sample, changes) {
  const contents = readFileSync(`samples/${sample.file}`);
  const capture = await kept(captures, sample.file, () => read(contents));
  const make = () => Object.assign(new Explained(capture, { ...sample.setup, ...changes }), { contents });
  return changes ? make() : kept(analyses, sample, make);
}

/** A sample as it opens with no options. It is shared too. */
export const analyseUnaided = (sample) =>
  kept(unaided, sample.file, () => analyseSample(sample, { module: undefined }));

/** Takes a recording, a host or a driver, and measures it exactly unless told otherwise. */
export function analyse(subject, module, setup) {
  const recording = subject.host?.recording ?? subject.recording ?? subject;
  return analyseFile(vcdOf(recording), { module, resolutionNs: 0, ...setup });
}

export const characterDriver = (width = 4, probes = {}) =>
  new CharacterDriver(new ParallelHost({ ...(width === 4 ? PROBES.character4 : PROBES.character8), ...probes }), width);

export const rulesOf = (analysis) => analysis.findings.map(({ rule }) => rule);
export const findingOf = (analysis, rule) => analysis.findings.find((finding) => finding.rule === rule);
export const timingOf = (analysis, symbol) => analysis.timing.find((row) => row.symbol === symbol);
export const textOf = (analysis, time) => analysis.screenAt(time).text.map((row) => row.trimEnd());

export function registersOf({ model, run }) {
  return Object.fromEntries(model.registers(run.finalState).map(({ name, value }) => [name, value]));
}

/** The words of the last step. */
export const lastWords = ({ commands, transfers }) => commands.words(transfers.count - 1);

/** The pixels that are on, as "x,y", row by row. */
export function litPixels(analysis) {
  const { dots, width } = analysis.screenAt();
  return [...dots.keys()].filter((at) => dots[at] === 1).map((at) => `${at % width},${Math.floor(at / width)}`);
}

/** Each channel's levels over time, as [time, '0' | '1' | 'x' | 'z'] at its changes. */
export function changesOf({ channels, banks }) {
  const changes = channels.map(({ name, bank, bit }) => {
    const rows = banks[bank];
    const all = Array.from({ length: rows.count }, (_, row) => [
      rows.timeAt(row),
      '01xz'[((rows.at(row) >>> bit) & 1) + 2 * ((rows.unknownAt(row) >>> bit) & 1)],
    ]);
    return [name, all.filter(([, level], row) => level !== all[row - 1]?.[1])];
  });
  return Object.fromEntries(changes);
}

/** The words of each whole command from a step on. */
export function wordsFrom({ commands, transfers }, first = 0) {
  const steps = Array.from({ length: transfers.count - first }, (_, index) => first + index);
  return steps.filter((step) => commands.completes(step)).map((step) => commands.words(step));
}

export const idsOf = ({ diagnoses }) => diagnoses.map(({ id }) => id);

/** A table's figures by symbol, as a datasheet lists them. */
export function figuresOf(module, bus, vdd) {
  const link = linksOf(findModule(module)).find((candidate) => candidate.bus === bus);
  const figures = {};
  for (const { symbol, ns } of tableFor(findModule(module), link, vdd).limits) (figures[symbol] ??= new Set()).add(ns);
  return Object.entries(figures)
    .map(([symbol, values]) => `${symbol} ${[...values].join('/')}`)
    .join(', ');
}
