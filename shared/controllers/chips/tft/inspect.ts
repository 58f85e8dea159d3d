import { hex, onOff } from '../../../base/text.ts';
import { MS } from '../../../base/units.ts';
import { defineDiagnosis } from '../../../findings/diagnosis.ts';
import { LINE } from '../../../wiring/roles.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { bytesText } from '../../kit/command-table.ts';
import { darkIf, faultyIf, incidental, mirrored, oddSetting, register } from '../../kit/common.ts';
import type { Blank, ModelContext, Op, Register } from '../../kit/controller.ts';
import { describeLeftOff } from '../../kit/left-off.ts';
import type { Flips } from '../../kit/screen.ts';
import { type Chip, ST7789 } from './chips.ts';
import { atEnd, withAccessToggled } from './editing.ts';
import { type Fitting, MADCTL, panelArea } from './geometry.ts';
import { turnsOf } from './render.ts';
import { settingsOf } from './settings.ts';
import { CODE, FACT, isDriven, type State, wordsOf } from './state.ts';
import { describeAccess, describeFormat } from './table.ts';

const SAFE_WAKING = 120 * MS;

export const IDLE_MODE = defineDiagnosis({
  id: 'idle-mode',
  title: 'The picture has only eight colours',
  symptoms: ['wrong-colours'],
  about: {
    meaning: 'In idle mode, a TFT controller shows each of red, green and blue either fully on or off.',
    seen: 'The picture has only eight colours, and no shades.',
    method: 'Idle mode is on at the end of the capture.',
    fix: 'Send Idle Mode Off (0x38).',
  },
  isGuess: true,
  describe: () => ({
    cause:
      'Idle mode is on at the end of the capture. In idle mode, each of red, green and blue is either fully on or off.',
    fix: 'Send Idle Mode Off (0x38).',
  }),
});

/** Each of these settings mirrors the picture, and two mirrors make a rotation. */
function isMirrored(state: State, chip: Chip, flips: Flips): boolean {
  const { access, mirrorsColumns, mirrorsLines } = settingsOf(state, chip);
  const turnings = [
    access & MADCTL.MX,
    access & MADCTL.MY,
    access & MADCTL.MV,
    mirrorsColumns,
    mirrorsLines,
    flips.x,
    flips.y,
  ];
  return turnings.filter(Boolean).length % 2 === 1;
}

/** Where the panel is not in the middle of the RAM, each value has its own offset. */
function describeUnmirrored(fitting: Fitting, access: number): string {
  const offsetOf = (value: number): string => {
    const { left, top } = panelArea(fitting, value);
    return `${left} for CASET and ${top} for RASET`;
  };
  const values = [access ^ MADCTL.MX, access ^ MADCTL.MY];
  const either = `MADCTL with ${hex(values[0])} or ${hex(values[1])}`;
  if (values.every((value) => offsetOf(value) === offsetOf(access))) return either;
  return `${either}. ${values.map((value) => `With ${hex(value)}, the windows’ offset is ${offsetOf(value)}`).join('. ')}`;
}

export function registers(
  state: State,
  chip: Chip,
  fitting: Fitting,
  { flips, height, transfers }: ModelContext,
): Register[] {
  const row = (name: string, value: number | boolean | string, meaning: string, fact = 0): Register =>
    register(name, state.unplaced & fact ? '?' : value, meaning, (state.assumed & fact) !== 0);
  const values = (code: number, between: string): string => wordsOf(state.registers[code]).join(between);
  const [[access], [format]] = [state.registers[CODE.MADCTL], state.registers[CODE.COLMOD]];
  // Either bit removes a mirror. In portrait, only one of them leaves the picture upright.
  const unmirroring = turnsOf(state, chip, flips) === 2 ? MADCTL.MY : MADCTL.MX;
  const [firstRow, lastRow] = wordsOf(state.registers[CODE.PTLAR]);
  return [
    incidental(
      row('Pointer', state.isPlaced ? `${state.column}, ${state.row}` : '?', 'the next pixel’s column and row address'),
    ),
    incidental(row('Columns', values(CODE.CASET, '-'), 'the window’s columns', FACT.columns)),
    incidental(row('Rows', values(CODE.RASET, '-'), 'the window’s rows', FACT.rows)),
    darkIf(state.isAsleep, row('Sleep', state.isAsleep, state.isAsleep ? 'asleep' : 'awake', FACT.sleep)),
    darkIf(!state.isOn, row('Display', state.isOn, `display ${onOff(state.isOn)}`, FACT.display)),
    faultyIf(
      isMirrored(state, chip, flips),
      mirrored(
        `MADCTL (0x36) with ${hex(access)}`,
        describeUnmirrored(fitting, access),
        withAccessToggled(transfers, state, fitting, unmirroring),
      ),
      row('MADCTL', hex(access), describeAccess(access), FACT.madctl),
    ),
    row('COLMOD', hex(format), describeFormat(chip, format), FACT.format),
    row('Inversion', state.isInverted, `inversion ${onOff(state.isInverted)}`, FACT.inversion),
    faultyIf(
      state.isIdle,
      IDLE_MODE.of(undefined, { edit: atEnd(CODE.IDMOFF) }),
      row('Idle', state.isIdle, state.isIdle ? 'eight colours' : 'all colours', FACT.history),
    ),
    faultyIf(
      state.isPartial && lastRow - firstRow + 1 < height,
      oddSetting(
        'Only a band of the picture shows',
        `Partial mode is on at the end of the capture, and shows only rows ${firstRow}-${lastRow}.`,
        'Send Normal Mode On (0x13).',
        atEnd(CODE.NORON),
      ),
      row(
        'Partial',
        state.isPartial ? values(CODE.PTLAR, '-') : 0,
        state.isPartial ? 'only these rows show' : 'all rows show',
        FACT.history,
      ),
    ),
    row(
      'Scroll area',
      values(CODE.VSCRDEF, ', '),
      'heights of the top fixed, scrolling and bottom fixed areas',
      FACT.scrollArea,
    ),
    row(
      'Scroll',
      state.isScrolling ? values(CODE.VSCSAD, '') : 'off',
      'the first row of the scrolling area',
      FACT.history,
    ),
    ...chip.commands.map(([code, name]) =>
      row(
        hex(code),
        code in state.sentAt ? bytesText(state.registers[code] ?? []) : 'default',
        name,
        code in state.sentAt ? 0 : FACT.history,
      ),
    ),
  ];
}

export function whyBlank(state: State, log: CommandLog, ops: Op[]): Blank | undefined {
  if (isDriven(state)) return undefined;
  const { isAsleep, isOn, assumed } = state;
  const reason = isAsleep ? `controller is asleep${isOn ? '' : ', and the display is off'}` : 'display is off';
  const reset: [string, number] = ['Software Reset', CODE.SWRESET];
  const sentences = [
    isAsleep && describeLeftOff(log, ops, ['Sleep Out', CODE.SLPOUT], ['Sleep In', CODE.SLPIN], reset),
    !isOn && describeLeftOff(log, ops, ['Display On', CODE.DISPON], ['Display Off', CODE.DISPOFF], reset),
    'In this state a TFT is all white or all black, depending on the panel.',
  ];
  const missingCommands = [...(isAsleep ? [CODE.SLPOUT] : []), ...(isOn ? [] : [CODE.DISPON])];
  const waking = missingCommands.map((byte) => ({ byte, wait: byte === CODE.SLPOUT ? SAFE_WAKING : undefined }));
  return {
    brief: `the ${reason}`,
    missingCommands,
    edit: { transfers: (editor) => editor.insert(editor.to, waking) },
    cause: sentences.filter(Boolean).join(' '),
    fix: `Send ${[isAsleep && 'Sleep Out (0x11) and wait 120 ms', !isOn && 'Display On (0x29)'].filter(Boolean).join('. Then send ')}.`,
    isGuess: !(isAsleep && !(assumed & FACT.sleep)) && !(!isOn && !(assumed & FACT.display)),
  };
}

/** The datasheet allows SPI mode 0 and a 5 ms wait after Sleep Out, but some boards fail with them. */
export function remarks({ sentAt }: State, { bus, probed, transfers }: ModelContext, chip: Chip): string[] {
  if (chip !== ST7789) return [];
  const waking = sentAt[CODE.SLPOUT] ?? transfers.count;
  const isHasty = waking + 1 < transfers.count && transfers.opens[waking + 1] - transfers.closes[waking] < SAFE_WAKING;
  return [
    bus === 'serial' &&
      !(probed & LINE.CS) &&
      'If the real display stays blank and the board has no CS pin, try SPI mode 3 (CPOL=1, CPHA=1), in which SCL idles high.',
    isHasty &&
      'If the real display stays blank, wait 120 ms after Sleep Out (0x11). The datasheet requires only 5 ms, but some ST7789s lose commands that come so soon.',
  ].filter((remark) => remark !== false);
}
