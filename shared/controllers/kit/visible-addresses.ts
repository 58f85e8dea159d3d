import type { ControllerState, Model, Size } from './controller.ts';

/** Visits each RAM address that decides a pixel, with that pixel's index in the unmirrored picture. */
export function forEachSource(
  model: Model,
  state: ControllerState,
  { width, height }: Size,
  visit: (address: number, pixel: number) => void,
): void {
  const addressAt = model.addressing?.(state);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const only = addressAt?.(x, y);
      if (only === undefined) for (const address of model.addressesAt(state, x, y)) visit(address, y * width + x);
      else if (only >= 0) visit(only, y * width + x);
    }
  }
}

/** For each RAM address, 1 if some pixel of the panel comes from it. */
export function visibleAddresses(model: Model, state: ControllerState, panel: Size): Uint8Array {
  const visible = new Uint8Array(state.ram.length);
  const holdsPixels = model.memories(state).some((memory) => memory.holdsPixels);
  forEachSource(model, state, panel, (address) => {
    visible[address] = 1;
    if (holdsPixels) visible[address + 1] = visible[address + 2] = 1;
  });
  return visible;
}
