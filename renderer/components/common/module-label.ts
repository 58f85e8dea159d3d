import { cellOf, type Module } from '../../../shared/modules/module.ts';

/** A module's name in a list, with its size. */
export function labelOf(module: Module): string {
  const cell = cellOf(module) ?? { width: 1, height: 1 };
  const size = `${module.glass.width / cell.width}x${module.glass.height / cell.height}`;
  return module.name.includes(size) ? module.name : `${module.name}, ${size}`;
}
