import { maxBy } from '../base/arrays.ts';
import {
  bestBoard,
  BOARDS,
  intentOf,
  type KnownBoard,
  misfitOf,
  statedBoard,
} from '../controllers/chips/tft/boards.ts';
import { type Chip, CHIPS, ILI9341, ST7735S, ST7789 } from '../controllers/chips/tft/chips.ts';
import { CODE } from '../controllers/chips/tft/state.ts';
import { tableOf } from '../controllers/chips/tft/table.ts';
import { lengthAfter, writesOf } from '../controllers/chips/tft/writes.ts';
import type { Mirror } from '../controllers/kit/screen.ts';
import type { Limit, TimingTable } from '../timing/table.ts';
import type { Family, Trial } from './family.ts';
import { controllerOf, limit, type Module } from './module.ts';
import { anyTft, surveyTft } from './stand-ins.ts';

type Row = [name: string, interval: Limit['interval'], on?: Limit['on']];

const SPI_ROWS: Row[] = [
  ['SPI clock period', 'clockCycle', 'write'],
  ['SCL high time', 'clockHigh', 'write'],
  ['SCL low time', 'clockLow', 'write'],
  ['Data setup time', 'bitSetup', 'write'],
  ['Data hold time', 'bitHold', 'write'],
  ['DC setup time', 'byteAddressSetup'],
  ['DC hold time', 'byteAddressHoldFromRise'],
  ['CS setup time', 'selectSetupToRise', 'write'],
  ['CS hold time', 'selectHoldFromRise', 'write'],
  ['SPI clock period in a read', 'clockCycle', 'read'],
  ['SCL high time in a read', 'clockHigh', 'read'],
  ['SCL low time in a read', 'clockLow', 'read'],
  ['CS high time', 'selectHigh'],
  ['CS setup time', 'selectSetupToRise', 'read'],
  ['CS hold time in a read', 'selectHold', 'read'],
];
const PARALLEL_ROWS: Row[] = [
  ['Write cycle time', 'cycleOfKind', 'write'],
  ['WR low time', 'width', 'write'],
  ['WR high time', 'recoveryOfKind', 'write'],
  ['DC setup time', 'addressSetup'],
  ['DC hold time', 'addressHold'],
  ['Data setup time', 'dataSetup', 'write'],
  ['Data hold time', 'dataHold', 'write'],
  ['CS setup time', 'selectSetupToClose', 'write'],
  ['CS wait time', 'selectWait'],
  ['Read cycle time', 'cycleOfKind', 'read'],
  ['RD low time', 'width', 'read'],
  ['RD high time', 'recoveryOfKind', 'read'],
  ['CS setup time in a read', 'selectSetupToClose', 'read'],
  ['Read access time', 'access', 'read'],
  ['RAM read cycle time', 'memoryCycle', 'read'],
  ['RD low time for RAM', 'memoryWidth', 'read'],
  ['RD high time for RAM', 'memoryRecovery', 'read'],
  ['CS setup time for RAM', 'memorySelectSetup', 'read'],
  ['RAM access time', 'memoryAccess', 'read'],
  ['Output hold time', 'readHold', 'read'],
  ['Output hold time', 'readRelease', 'read'],
  ['CS hold time', 'selectHold', 'write'],
];

const SITRONIX_SPI = 'tSCYCW tSHW tSLW tSDS tSDH tDCS tDCH tCSS tCSH tSCYCR tSHR tSLR tCHW tCSS tSCC';
const ILITEK_SPI = 'twc twrh twrl tds tdh tas tah tcss tcsh trc trdh trdl';
const SITRONIX_80 =
  'tWC tWRL tWRH tAST tAHT tDST tDHT tCS tCSF tRC tRDL tRDH tRCS tRAT tRCFM tRDLFM tRDHFM tRCSFM tRATFM tODH tODH tCSH';
const ILITEK_80 = SITRONIX_80.toLowerCase().replace('todh todh tcsh', 'trod trod');
const SPI_READS = [150, 60, 60, 40, 60, 65];
const parallelFigures = (addressHold: number): number[] => [
  66,
  15,
  15,
  0,
  addressHold,
  10,
  10,
  15,
  10,
  160,
  45,
  90,
  45,
  40,
  450,
  355,
  90,
  355,
  340,
  20,
  80,
  10,
];

/** `symbols` and `figures` are in the order of `rows`. */
function limitsOf(rows: Row[], symbols: string, figures: number[]): Limit[] {
  return symbols.split(' ').map((symbol, index) => {
    const [name, interval, on] = rows[index];
    return limit(symbol, name, interval, figures[index], on);
  });
}

function tablesOf(chip: Chip, sections: [serial: string, parallel: string], spiWrites: number[]): TimingTable[] {
  const isIlitek = chip === ILI9341;
  const supply = {
    vddMin: 1.65,
    vddMax: chip === ST7735S ? 3.7 : 3.3,
    inputLow: { ofVdd: 0.3 },
    inputHigh: { ofVdd: 0.7 },
  };
  const ofBoth = [
    {
      ...limit(chip === ST7735S ? 'tRESW' : 'tRW', 'Reset pulse width', 'resetWidth', 10_000),
      section: `${chip.name}, ${chip.pages.reset}`,
    },
    limit('tR/tF', 'Input rise and fall time', 'controlEdge', 15),
  ];
  return [
    {
      bus: 'serial',
      ...supply,
      section: sections[0],
      limits: [...limitsOf(SPI_ROWS, isIlitek ? ILITEK_SPI : SITRONIX_SPI, [...spiWrites, ...SPI_READS]), ...ofBoth],
      notMeasurable: [
        {
          symbol: isIlitek ? 'tacc, tod' : 'tACC, tOH',
          reason: 'On SPI, the capture does not show whether the controller or the host drives a bit.',
        },
      ],
    },
    {
      bus: '80',
      ...supply,
      section: sections[1],
      timesPinEdges: true,
      limits: [
        ...limitsOf(PARALLEL_ROWS, isIlitek ? ILITEK_80 : SITRONIX_80, parallelFigures(isIlitek ? 0 : 10)),
        ...ofBoth,
      ],
    },
  ];
}

const OF_CHIP: Record<string, { controller: Module['controller']; mirror: Mirror; tables: TimingTable[] }> = {
  ST7735S: {
    controller: 'st7735',
    mirror: 'xy',
    tables: tablesOf(ST7735S, ['ST7735S, p. 36', 'ST7735S, p. 31-32'], [66, 15, 15, 10, 10, 10, 10, 45, 45]),
  },
  ST7789: {
    controller: 'st7789',
    mirror: 'none',
    tables: tablesOf(ST7789, ['ST7789V, p. 44', 'ST7789VW, p. 41-42'], [66, 15, 15, 10, 10, 10, 10, 15, 15]),
  },
  ILI9341: {
    controller: 'ili9341',
    mirror: 'x',
    tables: tablesOf(ILI9341, ['ILI9341, p. 243', 'ILI9341, p. 238'], [100, 40, 40, 30, 30, 10, 10, 40, 40]),
  },
};
/** The square boards have the ST7789VW, which is faster on SPI. */
const ST7789VW_TABLES = tablesOf(ST7789, ['ST7789VW, p. 44', 'ST7789VW, p. 41-42'], [16, 7, 7, 7, 7, 10, 10, 15, 15]);

function moduleOf({ id, name, chip, fitting: { width, height, ...board } }: KnownBoard): Module {
  const { controller, mirror, tables } = OF_CHIP[chip.name];
  return {
    id,
    name,
    controller,
    buses: ['serial', '80'],
    defaultVdd: 3.3,
    glass: {
      width,
      height,
      dot: [0.15, 0.15],
      pitch: [0.15, 0.15],
      colors: { background: '#0b0c0f', off: '#2a2d34', on: '#c4c9d4' },
      mirror,
    },
    board,
    assumptions: [
      'The panel’s offset, colour filter, inversion and orientation are taken from public drivers. Your variant may differ.',
    ],
    tables: chip === ST7789 && width === height ? ST7789VW_TABLES : tables,
  };
}

export const TFT_MODULES = BOARDS.map(moduleOf);
const moduleFor = (board: KnownBoard): Module => TFT_MODULES[BOARDS.indexOf(board)] ?? moduleOf(board);

export function tftById(id: string): Module | undefined {
  const [, name, ...rest] = /^(\w+)-(\d+)x(\d+)\+(\d+)\+(\d+)(-bgr)?(-inverted)?$/.exec(id) ?? [];
  const chip = CHIPS.find((known) => OF_CHIP[known.name].controller === name);
  const [width, height, columnOffset, rowOffset] = rest.map(Number);
  const module =
    chip &&
    moduleOf(
      statedBoard(chip, {
        width,
        height,
        columnOffset,
        rowOffset,
        filter: rest[4] ? 'bgr' : 'rgb',
        inverts: Boolean(rest[5]),
      }),
    );
  return module && width * height > 0 && controllerOf(module).canDrive(module.glass, module.board) ? module : undefined;
}

/** A chip whose score is closer than this to the best score remains a candidate. */
const TELLING_LEAD = 2;
/** This many commands that a chip lacks, or that have too many parameters, mean that the driver is for another chip. */
const FEWEST_FOREIGN = 3;

/** A vendor command with just the parameters that a chip's datasheet gives speaks for that chip, and one that it lacks against it. */
function refine({ transfers, log }: Trial): Module[] {
  const parametersSent = new Map<number, number>();
  let isInverted: boolean | undefined;
  let isDrawing = false;
  for (let step = 0; step < transfers.count; step++) {
    const code = transfers.values[step];
    if (transfers.flags[step] !== 0) continue;
    if (code > CODE.RDMEMC && !isDrawing) parametersSent.set(code, lengthAfter(transfers, step).bytes);
    isDrawing = code === CODE.RAMWR || (isDrawing && code !== CODE.SLPOUT && code !== CODE.SWRESET);
    if (code === CODE.SLPOUT) isInverted ??= false;
    if (code === CODE.INVON || code === CODE.INVOFF) isInverted = code === CODE.INVON;
  }
  // The trial runs on an ST7789, where 0xC0 modifies MADCTL. On the other chips it does not, so use MADCTL as it was sent.
  const intent = intentOf(
    [...writesOf(log).values()].map((write) => ({ ...write, access: write.madctl })),
    isInverted,
  );
  const rated = CHIPS.map((chip) => {
    const [table, board] = [tableOf(chip), bestBoard(chip, intent)];
    const votes = [...parametersSent].map(([code, bytes]) =>
      table.of(code) ? 2 * Number(table.parametersOfCode[code] === bytes) : -2,
    );
    const foreign = [...parametersSent].filter(
      ([code, bytes]) => !table.of(code) || bytes > table.parametersOfCode[code],
    ).length;
    return { board, foreign, score: votes.reduce((sum, vote) => sum + vote, 0) - misfitOf(board.fitting, intent) };
  });
  const best = maxBy(rated, ({ score }) => score) ?? rated[0];
  // An ILI9341 at 320x240 without MV is a fault of the firmware, so only a far longer side speaks for a larger chip.
  const { width, height } = surveyTft(transfers);
  const isLarger = Math.min(width, height) > 1.2 * ST7789.ram[0] && Math.max(width, height) > 1.2 * ST7789.ram[1];
  if (isLarger || rated.every(({ foreign }) => foreign >= FEWEST_FOREIGN)) return [anyTft];
  return [best, ...rated.filter((rival) => rival !== best && best.score - rival.score < TELLING_LEAD)].map(
    ({ board }) => moduleFor(board),
  );
}

export const TFT_FAMILY: Family = {
  module: moduleFor(bestBoard(ST7789, { boxes: new Map() })),
  described: 'a colour TFT, whose controller and variant are guessed from the vendor commands and the windows',
  refine,
};
