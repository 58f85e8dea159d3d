// Variants that look the same, so that a driver is easily configured for the wrong one.
import { lh240128 } from './lh240128.ts';
import { cellOf, controllerOf, isSameKind, type Module } from './module.ts';
import { findModule, NAMED_MODULES } from './registry.ts';

/** Text that suits a larger panel is often sent to a smaller one, and the four-row ones differ in their addresses. */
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
  // A wide T6963C whose area registers are too small gets the same traffic as a narrow one.
  if (module.controller === lh240128.controller) return width < lh240128.glass.width ? [lh240128] : [];
  // OLEDs of both heights use the same driver, so a monochrome variant may differ in height. Two modules with no `board` are not variants.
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
