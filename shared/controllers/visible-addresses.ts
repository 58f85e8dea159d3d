import type { ControllerState, Model } from './controller.ts';

/** For each RAM address, 1 if some dot of the glass comes from it. */
export function visibleAddresses(
  model: Model,
  state: ControllerState,
  { width, height }: { width: number; height: number },
): Uint8Array {
  const visible = new Uint8Array(state.ram.length);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) for (const address of model.addressesAt(state, x, y)) visible[address] = 1;
  return visible;
}
