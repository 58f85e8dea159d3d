// How the traffic suits the board, as things stand at the end.
import { hex, listed } from '../../../base/text.ts';
import type { Rule } from '../../../findings/rule.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { reportAtEnd } from '../../kit/common.ts';
import type { Recorder } from '../../kit/controller.ts';
import { UNKNOWN_BYTE } from '../../kit/screen.ts';
import { type Intent, intentOf } from './boards.ts';
import type { Chip } from './chips.ts';
import { describeArea, type Fitting, isWithin, panelArea } from './geometry.ts';
import { missingOffsets, type Offset } from './offsets.ts';
import { addressing, swapsRedAndBlue } from './render.ts';
import type { Rules } from './rules.ts';
import { settingsOf } from './settings.ts';
import { CODE, FACT, isDriven, type State } from './state.ts';
import { coveredBy, writesOf } from './writes.ts';

const intentIn = (log: CommandLog, state: State, chip: Chip): Intent =>
  intentOf(writesOf(log).values(), state.assumed & FACT.inversion ? undefined : settingsOf(state, chip).isInverted);

function missesPanel(state: State, chip: Chip, fitting: Fitting): boolean {
  const addressAt = addressing({ ...state, isPartial: false }, chip, fitting);
  let [written, shown] = [0, 0];
  for (let address = 0; address < state.ram.length; address += 3)
    written += Number(state.ram[address] !== UNKNOWN_BYTE);
  for (let y = 0; y < fitting.height; y++)
    for (let x = 0; x < fitting.width; x++) shown += Number(state.ram[addressAt(x, y)] !== UNKNOWN_BYTE);
  return written > shown && shown < fitting.width * fitting.height;
}

function describeOffset({ columns, rows }: Offset): string {
  const change = (by: number, noun: string): string[] =>
    by === 0 ? [] : [`${by > 0 ? `add ${by} to` : `subtract ${-by} from`} each ${noun} address`];
  return listed([...change(columns, 'column'), ...change(rows, 'row')]);
}

function withOffset(rule: Rule, fitting: Fitting, intent: Intent): Rule {
  const [latest, ...others] = missingOffsets(fitting, intent).reverse();
  if (!latest) return rule;
  const { turn, panel, drawn } = latest;
  return {
    ...rule,
    what: () =>
      `With ${hex(turn)} in the top bits of MADCTL (0x36), the panel shows ${describeArea(panel)}. The firmware draws at ${describeArea(drawn)}, so part of the screen is never written.`,
    fix: () =>
      [
        `In this rotation, ${describeOffset(latest)}.`,
        ...others.map((other) => `With ${hex(other.turn)} in the top bits of MADCTL, ${describeOffset(other)}.`),
      ].join(' '),
  };
}

export function reviewEnd(state: State, chip: Chip, fitting: Fitting, rules: Rules, out: Recorder): void {
  const { sentAt, registers, isInverted } = state;
  if (state.hasWrittenRam && missesPanel(state, chip, fitting)) {
    const astray = [...writesOf(out.log).values()].find(
      (write) => write.bytes > 0 && write.isPlaced && !isWithin(coveredBy(write), panelArea(fitting, write.access)),
    );
    reportAtEnd(
      out,
      withOffset(rules.offScreen, fitting, intentIn(out.log, state, chip)),
      state,
      FACT.history | FACT.madctl,
      astray?.step ?? -1,
    );
  }
  if (!isDriven(state)) return;
  const settings = settingsOf(state, chip);
  if (swapsRedAndBlue(settings, fitting))
    reportAtEnd(out, rules.colourOrder, state, FACT.madctl, sentAt[CODE.MADCTL] ?? -1, registers[CODE.MADCTL][0]);
  if (settings.isInverted !== fitting.inverts)
    reportAtEnd(
      out,
      rules.inversion,
      state,
      FACT.inversion,
      sentAt[isInverted ? CODE.INVON : CODE.INVOFF] ?? -1,
      Number(isInverted),
    );
}
