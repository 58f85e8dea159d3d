// What `lcd-replay modules` prints.
import { groupBy } from '../base/arrays.ts';
import { printable } from '../base/text.ts';
import { formatDuration, NS } from '../base/units.ts';
import { busNameOf, cellOf, controllerOf, linksOf, type Module, supplyRange } from '../modules/module.ts';
import { NAMED_MODULES, SERIES } from '../modules/registry.ts';
import { describeFailures } from '../modules/tolerance.ts';
import { TOLERATED } from '../modules/tolerated.ts';
import { infoOf, withPins } from '../timing/intervals.ts';
import type { TimingTable } from '../timing/table.ts';
import { rolesOf } from '../wiring/pin-spec.ts';
import { tabulated } from './terminal.ts';

export function describeSize(module: Module): string {
  const { width, height } = module.glass;
  const cell = cellOf(module);
  return cell ? `${width / cell.width}x${height / cell.height} characters` : `${width}x${height} pixels`;
}

export function moduleList(): string {
  const row = (module: Module, id = module.id, name = module.name, size = describeSize(module)): string[] => [
    id,
    name,
    controllerOf(module).name,
    size,
    module.buses.map((bus) => busNameOf(module, bus)).join(', '),
    `${module.defaultVdd} V`,
  ];
  const rows = [
    ...NAMED_MODULES.map((module) => row(module)),
    ...SERIES.map(({ module, id, name, glass }) => row(module, id, name, glass)),
  ];
  return `${tabulated([['ID', 'Module', 'Controller', 'Size', 'Buses', 'Supply'], ...rows]).join('\n')}\n`;
}

function tableLines(module: Module, table: TimingTable): string[] {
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
    `Timing, ${busNameOf(module, table.bus)}, ${supplyRange(table)} (${table.section})`,
    ...(rows.length ? tabulated(rows, [1]) : []),
    ...unmeasured,
  ];
}

export function moduleSheet(module: Module): string {
  const controller = controllerOf(module);
  const pins = linksOf(module).map(({ name, pins: specs }) => {
    const roles = (isRequired: boolean): string =>
      rolesOf(specs.filter((spec) => Boolean(spec.isRequired) === isRequired)).join(' ');
    return [name, roles(true), `optional: ${roles(false)}`];
  });
  const rules = [...groupBy(controller.rules, ({ id }) => id).values()].map(([{ id, severity, title }]) => [
    id,
    severity,
    title,
  ]);
  const tolerated = (TOLERATED[module.controller] ?? []).flatMap(({ shipped, source, failures }) => [
    `  ${shipped} (${source})`,
    ...(failures ? [`    Failures: ${describeFailures(failures)}`] : []),
  ]);
  const lines = [
    `${module.id}: ${module.name}, ${controller.name}, ${describeSize(module)}, ${module.defaultVdd} V by default`,
    ...(module.assumptions ?? []).map((assumption) => `Assumed: ${assumption}`),
    '',
    `Pins (a command has RS=${controller.commandLevel})`,
    ...tabulated(pins),
    '',
    `Options: ${['--vdd', '--mirror', ...controller.options.map(({ flag }) => flag.split(' ')[0]), ...(controller.dropsWrites ? ['--replay strict'] : [])].join(', ')}`,
    ...module.tables.flatMap((table) => tableLines(module, table)),
    ...(rules.length ? ['', 'Protocol rules', ...tabulated(rules)] : []),
    ...(tolerated.length ? ['', 'Violations that most boards tolerate', ...tolerated] : []),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}
