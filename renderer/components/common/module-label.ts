import { cellOf, type Module } from '../../../shared/modules/module.ts';
import { STAND_INS } from '../../../shared/modules/stand-ins.ts';

/** A module's name in a list, with its size. */
export function labelOf(module: Module): string {
  // A generic module takes its size from the capture.
  if (STAND_INS.some(({ id }) => id === module.id)) return module.name;
  const cell = cellOf(module) ?? { width: 1, height: 1 };
  const size = `${module.glass.width / cell.width}x${module.glass.height / cell.height}`;
  return module.name.includes(size) ? module.name : `${module.name}, ${size}`;
}
