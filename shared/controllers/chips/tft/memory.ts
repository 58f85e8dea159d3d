// Writes and reads of RAM, a byte at a time.
import type { Transfers } from '../../../bus/transfers.ts';
import type { Recorder } from '../../kit/controller.ts';
import { forgetRam } from '../../kit/joins.ts';
import type { Chip } from './chips.ts';
import { type Fitting, OUTSIDE, panelArea, pixelsIn, ramAddress, UNKNOWN_PLACE } from './geometry.ts';
import { bytesInGroup, colourOf, endsPixel, pixelsOf } from './pixels.ts';
import type { Rules } from './rules.ts';
import { settingsOf } from './settings.ts';
import { CODE, type State, windowOf } from './state.ts';
import { OP } from './table.ts';
import { isInOrder, lengthAfter, reviewWrite, writesOf } from './writes.ts';

export class Memory {
  constructor(
    private readonly transfers: Transfers,
    private readonly chip: Chip,
    private readonly fitting: Fitting,
    private readonly rules: Rules,
  ) {}

  /** For each of the commands that write or read RAM. */
  open(state: State, code: number): void {
    const { access, depth, isLowFirst, wraps } = settingsOf(state, this.chip);
    Object.assign(state, { access, depth, isLowFirst, wraps, hasLostPixel: false, window: windowOf(state) });
    if (code === CODE.WRMEMC || code === CODE.RDMEMC) return;
    [state.column, state.row, state.isPlaced] = [state.window.left, state.window.top, state.unplaced === 0];
  }

  startWrite(state: State, step: number, { log, findings }: Recorder): void {
    const continues = state.code === CODE.WRMEMC;
    this.open(state, state.code);
    if (log.count === 0 && state.isPlaced) return;
    const length = lengthAfter(this.transfers, step);
    const panel = panelArea(this.fitting, state.access);
    // A driver that only ever sends whole pictures may set its window just once.
    if (!state.isPlaced && !continues && pixelsOf(length.bytes, state.depth) === pixelsIn(panel))
      [state.window, state.column, state.row, state.isPlaced] = [panel, panel.left, panel.top, true];
    if (!state.isPlaced && length.bytes > 0) forgetRam(state);
    if (log.count === 0) return;
    const { window, isPlaced, access, depth, isLowFirst, assumed } = state;
    const write = {
      ...length,
      step,
      continues,
      window,
      isPlaced,
      access,
      depth,
      isLowFirst,
      assumed,
      madctl: state.registers[CODE.MADCTL][0],
    };
    writesOf(log).set(step, write);
    reviewWrite(write, this.transfers, panel, this.rules, findings);
  }

  write(state: State, step: number, byte: number, unknown: number, { log, findings }: Recorder): void {
    const { depth, isLowFirst, ram } = state;
    const taken = ++state.taken;
    state.latest = ((state.latest << 8) | byte) & 0xffffff;
    state.latestUnknown = ((state.latestUnknown << 8) | unknown) & 0xffffff;
    if (step <= log.count && log.ops[step - 1] === OP.cutPixel) log.ops[step - 1] = OP.partOfPixel;
    if (!endsPixel(taken, depth)) return log.record(step, OP.cutPixel, byte, UNKNOWN_PLACE, unknown);
    const address = this.pointer(state);
    const op = depth === 16 ? OP.pixel16 : depth === 18 ? OP.pixel18 : taken % 3 ? OP.pixel12 : OP.secondPixel12;
    log.record(step, op, byte, address, unknown);
    if (address >= 0) {
      const colour = colourOf(state.latest, taken, depth, isLowFirst);
      const hidden = state.latestUnknown && colourOf(state.latestUnknown, taken, depth, isLowFirst);
      ram[address] = (colour >> 16) | ((hidden >> 8) & 0xff00);
      ram[address + 1] = ((colour >> 8) & 0xff) | (hidden & 0xff00);
      ram[address + 2] = (colour & 0xff) | ((hidden & 0xff) << 8);
      state.hasWrittenRam = true;
    } else if (
      address === OUTSIDE &&
      !state.hasLostPixel &&
      state.row <= state.window.bottom &&
      isInOrder(state.window)
    ) {
      state.hasLostPixel = true;
      findings.report(this.rules.addressRange, step);
    }
    this.countOn(state);
  }

  /** The address of the channel that the `index`th byte of a read gives. A read has three bytes to a pixel at any depth. */
  read(state: State, index: number): number {
    const [address, channel] = [this.pointer(state), index % bytesInGroup(18)];
    if (channel === 2) this.countOn(state);
    return address < 0 ? address : address + channel;
  }

  private pointer({ isPlaced, window, access, column, row }: State): number {
    if (!isPlaced) return UNKNOWN_PLACE;
    return row > window.bottom || window.left > window.right
      ? OUTSIDE
      : ramAddress(this.fitting.ram, access, column, row);
  }

  private countOn(state: State): void {
    const { window } = state;
    if (++state.column <= window.right) return;
    state.column = window.left;
    if (++state.row > window.bottom && state.wraps) state.row = window.top;
  }
}
