// The boards that look alike, and are sold or set up as each other.
import { cellOf, controllerOf, isSameKind, type Module } from './module.ts';
import { findModule, NAMED_MODULES } from './registry.ts';

/** Text that suits a larger glass is often sent to a smaller one, and the four-row ones differ in their addresses. */
const OTHER_SIZES: Partial<Record<string, string[]>> = {
  '20x4': ['hd44780-16x4', 'hd44780-16x2'],
  '16x4': ['hd44780-20x4'],
  '20x2': ['hd44780-16x2'],
};

export function confusedWith(module: Module): Module[] {
  const { width, height } = module.glass;
  const cell = cellOf(module);
  if (controllerOf(module).standsIn) return [];
  if (cell) return (OTHER_SIZES[`${width / cell.width}x${height / cell.height}`] ?? []).map(findModule);
  // An OLED's two heights take the same driver. The core modules are each of their own.
  const isAsLarge = ({ glass }: Module): boolean =>
    glass.width === width && (glass.height === height || !controllerOf(module).isColour);
  return NAMED_MODULES.filter(
    (other) =>
      other.id !== module.id &&
      !controllerOf(other).standsIn &&
      isSameKind(other, module) &&
      isAsLarge(other) &&
      (other.board ?? module.board),
  );
}
