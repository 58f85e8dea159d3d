// A recording as a real bench would have caught it. Each returns a new one.
import { Recording } from '../../samples/generator/recording.ts';

function withRows(names, rows, now = rows.at(-1).time) {
  return Object.assign(new Recording({}), { names, rows, now });
}

/** The changes between two fractions of their number. */
export function part({ names, rows }, from, to) {
  const kept = rows.slice(Math.floor(from * (rows.length - 1)), Math.floor(to * (rows.length - 1)) + 1);
  return withRows(
    names,
    kept.map(({ time, levels }) => ({ time: time - kept[0].time, levels })),
  );
}

export function without({ names, rows, now }, ...unprobed) {
  const kept = names.filter((name) => !unprobed.includes(name));
  return withRows(names, rows, now).reprobe(Object.fromEntries(kept.map((name) => [name, name])));
}

/** A pulse that falls between two samples is missed. `period` is in whole nanoseconds. */
export function sampled({ names, rows }, period) {
  const seen = new Map(rows.map(({ time, levels }) => [Math.ceil(time / period) * period, levels]));
  return withRows(
    names,
    [...seen].map(([time, levels]) => ({ time, levels })),
  );
}

/** As a VCD in which nothing was dumped between two moments. */
export function withGap(recording, from, to) {
  const { names, rows } = recording;
  const id = (index) => String.fromCharCode(0x21 + index);
  const dump = ({ time, levels }) => `#${time} ${levels.map((level, index) => level + id(index)).join(' ')}`;
  const resumed = rows.findLast(({ time }) => time <= to).levels;
  return [
    '$timescale 1 ns $end',
    ...names.map((name, index) => `$var wire 1 ${id(index)} ${name} $end`),
    '$enddefinitions $end',
    ...rows.filter(({ time }) => time < from).map(dump),
    `#${from} $dumpoff ${names.map((_, index) => `x${id(index)}`).join(' ')} $end`,
    `${dump({ time: to, levels: resumed }).replace(' ', ' $dumpon ')} $end`,
    ...rows.filter(({ time }) => time > to).map(dump),
    `#${Math.max(to, recording.now) + 1000}`,
    '',
  ].join('\n');
}

/** As an analyzer whose crystal is off by `ppm` sees it, with each row up to `jitter` early or late. */
export function unsteady({ names, rows }, ppm, jitter, random) {
  let latest = 0;
  const moved = rows.map(({ time, levels }, row) => {
    latest = row ? Math.max(latest, time * (1 + ppm / 1e6) + jitter * (2 * random() - 1)) : 0;
    return { time: latest, levels };
  });
  return withRows(names, moved);
}

/** With a pulse of `width` early in every `nth` low time of a line. */
export function spiked({ names, rows, now }, name, nth, width) {
  const line = names.indexOf(name);
  let falls = 0;
  const all = rows.flatMap((current, row) => {
    const isDue =
      !current.levels[line] &&
      rows[row - 1]?.levels[line] &&
      rows[row + 1]?.time > current.time + 8 * width &&
      ++falls % nth === 0;
    const pulse = [1, 0].map((level, edge) => ({
      time: current.time + (5 + edge) * width,
      levels: current.levels.with(line, level),
    }));
    return isDue ? [current, ...pulse] : current;
  });
  return withRows(names, all, now);
}
