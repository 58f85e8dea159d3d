// What `lcd-replay modules` prints.
import { groupBy } from '../base/arrays.ts';
import { printable } from '../base/text.ts';
import { formatDuration, NS } from '../base/units.ts';
import { cellOf, controllerOf, linksOf, type Module, supplyRange } from '../modules/module.ts';
import { NAMED_MODULES, SERIES } from '../modules/registry.ts';
import { infoOf, withPins } from '../timing/intervals.ts';
import type { TimingTable } from '../timing/table.ts';
import { rolesOf } from '../wiring/pin-spec.ts';
import { BUS_NAMES } from '../wiring/roles.ts';
import { tabulated } from './terminal.ts';
import { TOLERATED } from '../modules/tolerated.ts';

export function describeSize(module: Module): string {
  const { width, height } = module.glass;
  const cell = cellOf(module);
  return cell ? `${width / cell.width}x${height / cell.height} characters` : `${width}x${height} dots`;
}

export function moduleList(): string {
  const row = (module: Module, id = module.id, name = module.name, glass = describeSize(module)): string[] => [
    id,
    name,
    controllerOf(module).name,
    glass,
    module.buses.join(', '),
    `${module.defaultVdd} V`,
  ];
  const rows = [
    ...NAMED_MODULES.map((module) => row(module)),
    ...SERIES.map(({ module, id, name, glass }) => row(module, id, name, glass)),
  ];
  return `${tabulated([['ID', 'Module', 'Controller', 'Glass', 'Buses', 'Supply'], ...rows]).join('\n')}\n`;
}

function tableLines(table: TimingTable): string[] {
  const rows = table.limits.map(({ symbol, name, interval, ns, on, advisory }) => {
    const { span, isMaximum } = infoOf(interval);
    return [
      symbol,
      `${isMaximum ? '≤' : '≥'} ${formatDuration(ns * NS)}`,
      name,
      [withPins(span, table.bus), on && `${on}s`, advisory && 'a warning'].filter(Boolean).join('; '),
    ];
  });
  const unmeasured = (table.notMeasurable ?? []).map(({ symbol, reason }) => `  Not measurable: ${symbol}. ${reason}`);
  return [
    '',
    `Timing, ${BUS_NAMES[table.bus]}, ${supplyRange(table)} (${table.section})`,
    ...(rows.length ? tabulated(rows, [1]) : []),
    ...unmeasured,
  ];
}

export function moduleSheet(module: Module): string {
  const controller = controllerOf(module);
  const pins = linksOf(module).map(({ name, pins: specs }) => {
    const roles = (isRequired: boolean): string =>
      rolesOf(specs.filter((own) => Boolean(own.isRequired) === isRequired)).join(' ');
    return [name, roles(true), `optional: ${roles(false)}`];
  });
  const rules = [...groupBy(controller.rules, ({ id }) => id).values()].map(([{ id, severity, title }]) => [
    id,
    severity,
    title,
  ]);
  const tolerated = (TOLERATED[module.controller] ?? []).map(({ shipped, source }) => `  ${shipped} (${source})`);
  const lines = [
    `${module.id}: ${module.name}, ${controller.name}, ${describeSize(module)}, ${module.defaultVdd} V by default`,
    ...(module.assumptions ?? []).map((assumption) => `Assumed: ${assumption}`),
    '',
    `Pins (a command has RS=${controller.commandLevel})`,
    ...tabulated(pins),
    '',
    `Options: ${['--vdd', '--mirror', ...controller.options.map(({ flag }) => flag.split(' ')[0]), ...(controller.dropsWrites ? ['--replay strict'] : [])].join(', ')}`,
    ...module.tables.flatMap(tableLines),
    ...(rules.length ? ['', 'Protocol rules', ...tabulated(rules)] : []),
    ...(tolerated.length ? ['', 'Tolerated, since popular drivers ship it', ...tolerated] : []),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}
