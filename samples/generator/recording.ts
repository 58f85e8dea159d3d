export type Levels = Record<string, number>;

/** Lines over time, as an analyzer would record them. Times are nanoseconds. */
export class Recording {
  now = 0;
  names: string[];
  /** The levels from each moment on, in the order of `names`. */
  rows: { time: number; levels: number[] }[];

  /** `idle` names the lines that have a probe; any other that is set goes unrecorded. */
  constructor(idle: Levels) {
    this.names = Object.keys(idle);
    this.rows = [{ time: 0, levels: Object.values(idle) }];
  }

  wait(ns: number): this {
    this.now += ns;
    return this;
  }

  set(changes: Levels): this {
    const last = this.rows[this.rows.length - 1];
    let { levels } = last;
    for (const name in changes) {
      const line = this.names.indexOf(name);
      if (line < 0 || changes[name] === levels[line]) continue;
      // Rows may share their levels.
      if (levels === last.levels) levels = levels.slice();
      levels[line] = changes[name];
    }
    if (last.time === this.now) last.levels = levels;
    else if (levels !== last.levels) this.rows.push({ time: this.now, levels });
    return this;
  }

  /** Moves the probes: each new name, in order, gets the line that is given for it. */
  reprobe(lineOfName: Record<string, string>): this {
    const columns = Object.values(lineOfName).map((line) => this.names.indexOf(line));
    this.rows = this.rows.map(({ time, levels }) => ({ time, levels: columns.map((column) => levels[column]) }));
    this.names = Object.keys(lineOfName);
    return this;
  }

  /** The lines' names change places, as when two wires are crossed. */
  cross(a: string, b: string): this {
    return this.reprobe({ ...Object.fromEntries(this.names.map((name) => [name, name])), [a]: b, [b]: a });
  }

  toVcd(sampleRateMHz?: number): string {
    const id = (index: number): string => String.fromCharCode(0x21 + index);
    const changes = this.rows.map(({ time, levels }, row) => {
      const before = this.rows[row - 1]?.levels;
      let changed = '';
      levels.forEach((level, index) => {
        if (level !== before?.[index]) changed += ` ${level}${id(index)}`;
      });
      return `#${time}${changed || ' '}`;
    });
    return [
      ...(sampleRateMHz ? [`$comment Sample rate: ${sampleRateMHz} MHz $end`] : []),
      '$timescale 1 ns $end',
      '$scope module lcd $end',
      ...this.names.map((name, index) => `$var wire 1 ${id(index)} ${name} $end`),
      '$upscope $end',
      '$enddefinitions $end',
      ...changes,
      `#${this.end}`,
      '',
    ].join('\n');
  }

  toCsv(): string {
    const rows = [...this.rows, { ...this.rows[this.rows.length - 1], time: this.end }];
    return [
      `Time [s],${this.names.join(',')}`,
      ...rows.map(({ time, levels }) => `${(time / 1e9).toFixed(9)},${levels.join(',')}`),
      '',
    ].join('\n');
  }

  private get end(): number {
    return this.now + 100_000;
  }
}
