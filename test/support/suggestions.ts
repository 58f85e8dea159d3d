// The law: whatever a rejection suggests works when it is followed.
import { expect } from 'vitest';
import { pinEntries } from '../../shared/wiring/pins.ts';
import { analyse } from './engine.ts';

/** Each bracket of flags that needs nothing filled in, as a setup. */
function suggestedSetups(message) {
  const brackets = [...message.matchAll(/\((--[^)]*)\)/g)].map(([, flags]) => flags);
  return brackets
    .filter((flags) => /^(--(module [a-z]\S*|i2c-address 0x\w+) ?)+$/.test(flags))
    .map((flags) => ({
      module: /--module (\S+)/.exec(flags)?.[1],
      i2cAddress: Number(/--i2c-address (\S+)/.exec(flags)?.[1]) || undefined,
    }));
}

export async function expectSuggestionsToWork(recording, { message }, setup = {}) {
  if (message.includes('shows a parallel bus')) expect(message).toContain('--module any-bus');
  const setups = suggestedSetups(message);
  for (const suggested of setups) {
    const { module, detection } = await analyse(recording, undefined, { ...setup, ...suggested });
    expect(module.id).toBe(suggested.module);
    expect(pinEntries(detection.interpretation.pins).length).toBeGreaterThan(1);
  }
  return setups;
}
