// A firmware that knows only the text of an exported C table.
import { ParallelHost, PROBES, SpiHost, US } from '../../samples/generator/hosts.ts';
import { ControlByteHost, I2cBus } from '../../samples/generator/i2c-hosts.ts';
import { St7920SerialHost } from '../../samples/generator/st7920-scenes.ts';
import { toListing } from '../../shared/report/listing.ts';

export const tableOf = (analysis) => [...toListing(analysis, 'c')].join('');

export function rowsOf(table) {
  const fields = [...table.matchAll(/^ {4}uint\d+_t (\w+);/gm)].map(([, name]) => name).slice(2);
  return [...table.matchAll(/^ {4}\{ (0x\w+), (\d+), \{ (.*?) \}, (.*?) \},/gm)].map(([, code, count, list, rest]) => ({
    code: Number(code),
    operands: list.split(', ').slice(0, count).map(Number),
    ...Object.fromEntries(rest.split(', ').map((value, index) => [fields[index], Number(value)])),
  }));
}

class NineBitHost extends SpiHost {
  constructor() {
    super();
    this.recording.reprobe({ RES: 'RES', CS: 'CS', SCL: 'SCL', SDA: 'SDA' });
  }

  burst(rs, bytes) {
    this.recording.set({ CS: 0 }).wait(1000);
    for (const byte of bytes)
      for (let bit = 8; bit >= 0; bit--)
        this.recording
          .set({ SCL: 0, SDA: (((rs << 8) | byte) >> bit) & 1 })
          .wait(500)
          .set({ SCL: 1 })
          .wait(500);
    this.recording.set({ SCL: 0 }).wait(500).set({ CS: 1 }).wait(1000);
  }
}
export const nineBitHost = () => new NineBitHost();

export class Firmware {
  chips = 1;

  constructor(table) {
    this.table = table;
    const defined = [...table.matchAll(/^#define LCD_(\w+) (\w+)/gm)];
    this.defined = Object.fromEntries(defined.map(([, name, value]) => [name, Number(value)]));
    this.picks = [...table.matchAll(/\d is (\w+), active (low|high)/g)].map(([, role, level]) => [
      role,
      level === 'low',
    ]);
    this.isFourBit = table.includes('two pulses');
    this.host = this.makeHost();
    this.recording = this.host.recording;
  }

  makeHost() {
    const { table, defined, picks } = this;
    if (defined.PORT_RS) return this.backpack();
    if (table.includes('control byte')) return new ControlByteHost(defined.I2C_ADDRESS);
    if (table.includes('0xF8')) return new St7920SerialHost();
    if (table.includes('9 bits')) return nineBitHost();
    if (/captured on its .*(SPI|serial)/.test(table)) return Object.assign(new SpiHost(), { halfPeriod: 600 });
    const bus = /its 8080/.test(table) ? PROBES.bus80 : this.isFourBit ? PROBES.character4 : PROBES.bus68;
    const probes = { RES: 1, ...bus, ...Object.fromEntries(picks.map(([role, isLow]) => [role, Number(isLow)])) };
    if (picks.length) delete probes.CS;
    if ('E1' in probes) delete probes.E;
    const host = new ParallelHost(probes);
    if (/its 8080/.test(table)) host.timing.pause = 300;
    return host;
  }

  backpack() {
    const { defined: port, table } = this;
    const bus = new I2cBus();
    const direction = /expander’s IODIR\w* to (\w+)/.exec(table)?.[1];
    if (direction) bus.send(port.I2C_ADDRESS, [0, Number(direction)]);
    const write = (rs, byte) => {
      const data = [4, 5, 6, 7].reduce((bits, line) => bits | ((byte >> line) & 1 ? port[`PORT_D${line}`] : 0), 0);
      const levels = port.PORT_OTHERS | (rs ? port.PORT_RS : 0) | data;
      const enable = port.PORT_E ?? (this.chips & 1 ? port.PORT_E1 : 0) | (this.chips & 2 ? port.PORT_E2 : 0);
      for (const phase of [levels, levels | enable, levels])
        bus.send(port.I2C_ADDRESS, direction ? [9, phase] : [phase]);
    };
    return { recording: bus.recording, write };
  }

  /** One transfer of the bus. */
  pulse(rs, value) {
    const { host, picks, chips } = this;
    const levels = Object.fromEntries(picks.map(([role, isLow], chip) => [role, ((chips >> chip) & 1) ^ isLow]));
    if (!('E1' in levels)) this.recording.set(levels);
    if (!('E1' in levels) || !host.timing) return host.write(rs, value);
    const now = this.recording.rows.length;
    host.enable = chips & 1 ? 'E1' : 'E2';
    host.write(rs, value);
    const [first, second] = ['E1', 'E2'].map((name) => this.recording.names.indexOf(name));
    if (chips === 3) for (const row of this.recording.rows.slice(now)) row.levels[second] = row.levels[first];
  }

  start() {
    const { table, defined, recording } = this;
    if (table.includes('Reset the display first'))
      recording
        .wait(US)
        .set({ RES: 0 })
        .wait((defined.RESET_PULSE_US ?? 500) * US)
        .set({ RES: 1 });
    recording.wait((defined.START_WAIT_US ?? 50_000) * US);
    const level = Number(table.includes('RS (DC) high'));
    for (const { code, operands, wait_us, one_pulse, chips = 1 } of rowsOf(table)) {
      const parameters = operands.map((byte) => [table.includes('as data') ? 1 - level : level, byte]);
      const bytes = table.includes('before it,') ? [...parameters, [level, code]] : [[level, code], ...parameters];
      this.chips = chips;
      for (const [rs, byte] of bytes) {
        if (table.includes('reads the status') && this.recording.names.includes('RD')) this.host.read(level, 0x0f);
        for (const part of one_pulse === 0 ? [byte & 0xf0, (byte << 4) & 0xf0] : [byte]) this.pulse(rs, part);
      }
      recording.wait(wait_us * US);
    }
    return this;
  }
}
