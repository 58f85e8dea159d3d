// The init sequence as a C table, for driving a display that has no datasheet.
import type { Analysis } from '../analysis/analysis.ts';
import { hex, printable } from '../base/text.ts';
import { US } from '../base/units.ts';
import { moduleLinkOf } from '../bus/link.ts';
import { POWER_ON, RESET_STARTS, RS_HIGH } from '../bus/transfers.ts';
import { controllerOf } from '../modules/module.ts';
import { pinEntries } from '../wiring/pins.ts';
import { type InitCommand, type InitSequence, initSequenceOf } from './init-sequence.ts';

export const NO_INIT_SEQUENCE =
  'The capture holds no init sequence. Start the capture before power-on or reset, and capture again.';

/** A compiler warns of a comment's marks inside a comment, and of a trigraph. */
const comment = (text: string): string => `/* ${printable(text).replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ')} */`;

const define = (name: string, value: string | number, meaning?: string): string =>
  `#define LCD_${name} ${value}${meaning ? ` ${comment(meaning)}` : ''}`;

function howToSend({ transfers: { flags }, commandLevel, bench }: Analysis, all: InitCommand[]): string {
  const { link } = bench.interpretation;
  const level = link.isThreeWire
    ? `as 9 bits, of which the first is RS (DC) ${commandLevel ? 'high' : 'low'}`
    : `with RS (DC) ${commandLevel ? 'high' : 'low'}`;
  const how = `Send each command ${link.addresses ? 'to LCD_I2C_ADDRESS, after the control byte LCD_CONTROL_COMMAND' : level}`;
  const sample = all.find(({ parameters }) => parameters.length > 0);
  if (!sample) return `${how}.`;
  const isLastCommand = (flags[sample.step] & RS_HIGH) === commandLevel;
  const parameters = sample.comesLast
    ? 'before it, as data'
    : isLastCommand
      ? 'after it, as commands too'
      : 'after it, as data';
  return `${how}, and its parameters ${parameters}.`;
}

function portLines({ bench }: Analysis): string[] {
  const { port } = bench.signals;
  if (!port) return [];
  const pins = pinEntries(bench.interpretation.backpack ?? {}).flatMap(([role, { channel }]) =>
    channel ? [{ role, mask: 1 << channel.bit }] : [],
  );
  const [rows] = port.capture.banks;
  const others = pins.reduce((levels, { mask }) => levels & ~mask, rows.at(rows.count - 1) & 0xffff);
  const settings = new Map(port.settings.map(({ register, value }) => [register, value]));
  return [
    comment('The display’s pins are bits of the backpack’s port. A pulse is three writes: with E low, high and low.'),
    ...pins.map(({ role, mask }) => define(`PORT_${role}`, hex(mask))),
    define('PORT_OTHERS', hex(others), 'set these bits in every write; one of them is usually the backlight'),
    ...[...settings].map(([register, value]) => comment(`First set the expander’s ${register} to ${hex(value)}.`)),
  ];
}

function busLines(analysis: Analysis, all: InitCommand[]): string[] {
  const { link, address } = analysis.bench.interpretation;
  const isPolled = all.some(({ first }) => analysis.commands.kindOf(first - 1) === 'poll');
  return [
    ...(link.framing ? [comment(link.framing)] : []),
    ...(all.some(({ isOnePulse }) => isOnePulse) ? [comment('Send a byte as two pulses, its upper half first.')] : []),
    ...(isPolled ? [comment('The captured firmware also reads the status, until the controller is ready.')] : []),
    ...(link.bus === 'i2c' && address !== undefined ? [define('I2C_ADDRESS', hex(address), '7 bits')] : []),
    ...(link.addresses ? [define('CONTROL_COMMAND', hex(0)), define('CONTROL_DATA', hex(0x40))] : []),
    ...portLines(analysis),
  ];
}

function resetLines({ transfers: { flags, closes } }: Analysis, { reset }: InitSequence): string[] {
  if (!reset) return [comment('The capture shows no reset or power-on. After either, wait as the datasheet says.')];
  const { step, waitUs } = reset;
  const pulse = flags[step - 1] & RESET_STARTS ? Math.ceil((closes[step] - closes[step - 1]) / US) : 0;
  return [
    comment(flags[step] & POWER_ON ? 'Switch the display’s supply on first.' : 'Reset the display first.'),
    ...(pulse ? [define('RESET_PULSE_US', pulse)] : []),
    define('START_WAIT_US', waitUs, 'before the first command'),
  ];
}

function chipsMeaning({ bench: { interpretation } }: Analysis): string {
  const pins = { ...interpretation.pins, ...interpretation.backpack };
  const picking = moduleLinkOf(interpretation.link).pins.filter(
    ({ role, picksChipAs }) => picksChipAs || role === 'E1',
  );
  const bits = picking.map(({ role }, chip) => {
    const pin = pins[role];
    return `${1 << chip} is ${pin?.channel ? `${role}, active ${pin.inverted ? 'low' : 'high'}` : `chip ${chip + 1}`}`;
  });
  return `a bit for each chip that it goes to: ${bits.join('; ')}`;
}

export function toInitTable(analysis: Analysis): string {
  const { transfers, module } = analysis;
  const sequence = initSequenceOf(analysis);
  const all = sequence.commands;
  const hasPulses = all.some(({ isOnePulse }) => isOnePulse);
  const rows = all.map(({ code, parameters, words, waitUs, isOnePulse, chips }) => {
    const bytes = parameters.map((byte) => hex(byte)).join(', ') || '0';
    const rest = [waitUs, ...(hasPulses ? [Number(isOnePulse)] : []), ...(transfers.chips ? [chips] : [])];
    return `    { ${hex(code)}, ${parameters.length}, { ${bytes} }, ${rest.join(', ')} }, ${comment(words)}`;
  });
  return [
    comment(
      `The init sequence of ${controllerOf(module).standsIn ? 'a display' : `the ${module.name}`}, as captured on its ${analysis.bench.interpretation.link.name}.`,
    ),
    ...(all.length
      ? [
          comment('It leaves out what is written to RAM: the clearing, the characters of your own and the picture.'),
          comment(howToSend(analysis, all)),
          ...busLines(analysis, all),
          ...resetLines(analysis, sequence),
        ]
      : []),
    define('SET_UP_COUNT', all.length),
    '#include <stdint.h>',
    '',
    'struct lcd_command {',
    '    uint8_t code;',
    '    uint8_t count;',
    `    uint8_t operands[${all.reduce((most, { parameters }) => Math.max(most, parameters.length), 1)}];`,
    `    uint32_t wait_us; ${comment('after it')}`,
    ...(hasPulses ? [`    uint8_t one_pulse; ${comment('only its upper half is sent')}`] : []),
    ...(transfers.chips ? [`    uint8_t chips; ${comment(chipsMeaning(analysis))}`] : []),
    '};',
    '',
    '#ifdef __GNUC__',
    '__attribute__((unused))',
    '#endif',
    'static const struct lcd_command lcd_set_up[] = {',
    ...(rows.length ? rows : [`    { 0 } ${comment(NO_INIT_SEQUENCE)}`]),
    '};',
    '',
  ].join('\n');
}
