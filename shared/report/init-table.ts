// The init sequence as a C table, for driving a display that has no datasheet.
import type { Analysis } from '../analysis/analysis.ts';
import { hex, printable } from '../base/text.ts';
import { US } from '../base/units.ts';
import { EVENT, READ, RS_HIGH } from '../bus/transfers.ts';
import { controllerOf } from '../modules/module.ts';

/** More data than this after one command is a picture. */
const MOST_PARAMETERS = 128;
/** Shorter gaps are only the bus's own pace. */
const SHORTEST_WAIT = 10 * US;
/** A driver may switch the display on only after its first picture. */
const MOST_LATER_COMMANDS = 256;

interface InitCommand {
  code: number;
  parameters: number[];
  /** Its last step. */
  step: number;
  words: string;
  isOnePulse: boolean;
  comesLast: boolean;
}

/** The commands up to the first picture, and the later ones that make a setting for the first time. */
export function initSequenceOf({ commands, model, replay, transfers, commandLevel }: Analysis): InitCommand[] {
  const { log } = commands;
  const isFourBit = model.ops.some(({ kind }, op) => kind === 'nibble' && log.ops.includes(op));
  const state = model.initialState();
  const settingsAfter = (from: number, to: number): string[] =>
    model.registers(replay.advance(state, from, to)).flatMap(({ value, isIncidental }) => (isIncidental ? [] : value));
  const all: InitCommand[] = [];
  let [parts, isDrawn, later, done] = [[] as number[], false, 0, 0];
  for (let step = 0; step < log.count && later < MOST_LATER_COMMANDS; step++) {
    const [kind, last] = [commands.kindOf(step), all.at(-1)];
    if (transfers.flags[step] & (READ | EVENT) || kind === 'nibble') continue;
    if (model.ops[log.ops[step]].writes && kind === 'data') [isDrawn, parts] = [true, []];
    else if (kind === 'lead') parts.push(step);
    else if (kind === 'data' && last && !isDrawn) {
      [last.step, isDrawn] = [step, last.parameters.push(log.bytes[step]) > MOST_PARAMETERS];
      if (isDrawn) all.pop();
    } else if (kind === 'command') {
      const steps = [...parts.splice(0), step];
      const code = steps.find((part) => (transfers.flags[part] & RS_HIGH) === commandLevel) ?? step;
      const parameters = steps.filter((part) => part !== code).map((part) => log.bytes[part]);
      const before = settingsAfter(done, steps[0]).join();
      const isSetting = settingsAfter(steps[0], (done = step + 1)).join() !== before;
      later += Number(isDrawn);
      const isNew = !all.some((earlier) => earlier.code === log.bytes[code]);
      if (isDrawn ? !(isSetting && isNew) : model.ops[log.ops[step]].opensRun) continue;
      const isOnePulse = isFourBit && commands.kindOf(step - 1) !== 'nibble';
      all.push({
        code: log.bytes[code],
        parameters,
        step,
        words: commands.words(step),
        isOnePulse,
        comesLast: code === step && steps.length > 1,
      });
    }
  }
  return all;
}

/** In microseconds. */
export function waitAfter({ transfers, commands }: Analysis, step: number): number {
  let next = step + 1;
  while (next < transfers.count && commands.kindOf(next) === 'poll') next++;
  const wait = next < transfers.count ? transfers.opens[next] - transfers.closes[step] : 0;
  return wait < SHORTEST_WAIT ? 0 : Math.min(2 ** 32 - 1, Math.ceil(wait / US));
}

const comment = (text: string): string => `/* ${printable(text).replaceAll('*/', '* /')} */`;

function howToSend({ transfers: { flags }, commandLevel }: Analysis, all: InitCommand[]): string {
  const sample = all.find(({ parameters }) => parameters.length > 0);
  const rs = `Send each command with RS (DC) ${commandLevel ? 'high' : 'low'}`;
  if (!sample) return `${rs}.`;
  const isLastCommand = (flags[sample.step] & RS_HIGH) === commandLevel;
  const parameters = sample.comesLast
    ? 'before it, as data'
    : isLastCommand
      ? 'after it, as commands too'
      : 'after it, as data';
  return `${rs}, and its parameters ${parameters}.`;
}

export function toInitTable(analysis: Analysis): string {
  const { transfers, module } = analysis;
  const all = initSequenceOf(analysis);
  const hasPulses = all.some(({ isOnePulse }) => isOnePulse);
  const rows = all.map(({ code, parameters, step, words, isOnePulse }) => {
    const bytes = parameters.map((byte) => hex(byte)).join(', ') || '0';
    return `    { ${hex(code)}, ${parameters.length}, { ${bytes} }, ${waitAfter(analysis, step)}${hasPulses ? `, ${Number(isOnePulse)}` : ''} }, ${comment(words)}`;
  });
  return [
    comment(
      `The init sequence of ${controllerOf(module).standsIn ? 'a display' : `the ${module.name}`}, as captured on its ${analysis.bench.interpretation.link.name}.`,
    ),
    comment(howToSend(analysis, all)),
    ...(transfers.flags[0] & EVENT ? [comment('Reset the display first.')] : []),
    '#include <stdint.h>',
    '',
    'struct lcd_command {',
    '    uint8_t code;',
    '    uint8_t count;',
    `    uint8_t operands[${Math.max(1, ...all.map(({ parameters }) => parameters.length))}];`,
    `    uint32_t wait_us; ${comment('after it')}`,
    ...(hasPulses ? [`    uint8_t one_pulse; ${comment('only its upper half is sent')}`] : []),
    '};',
    '',
    'static const struct lcd_command lcd_set_up[] = {',
    ...(rows.length ? rows : [`    { 0 } ${comment('The capture holds no init sequence.')}`]),
    '};',
    '',
  ].join('\n');
}
