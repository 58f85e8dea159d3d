import { MediaQuery } from 'svelte/reactivity';
import { clamp } from '../../shared/base/arrays.ts';
import { shell } from './connection.ts';
import { session } from './session.svelte.ts';

/** A share of the room, or for the gutter a width in pixels. The keys are stored in the settings file. */
const DIVIDERS = {
  upper: { label: 'the waveform', usual: 0.52, least: 0.25, most: 0.8 },
  glass: { label: 'the display', usual: 0.48, least: 0.25, most: 0.7 },
  registers: { label: 'the registers', usual: 0.4, least: 0.2, most: 0.7 },
  history: { label: 'the pixel’s history', usual: 0.35, least: 0.15, most: 0.7 },
  gutter: { label: 'the lanes’ names', usual: 196, least: 140, most: 420 },
};
export type DividerName = keyof typeof DIVIDERS;

/** In a low window the waveform gives way, since its lanes can scroll and the display cannot. */
const isLow = new MediaQuery('max-height: 700px');
const UPPER_WHEN_LOW = 0.62;
const usualOf = (name: DividerName): number =>
  name === 'upper' && isLow.current ? UPPER_WHEN_LOW : DIVIDERS[name].usual;

class Dividers {
  private moved = $state<Partial<Record<DividerName, number>>>({});

  labelOf(name: DividerName): string {
    return DIVIDERS[name].label;
  }

  at(name: DividerName): number {
    const { least, most } = DIVIDERS[name];
    return clamp(this.moved[name] ?? session.settings.dividers[name] ?? usualOf(name), least, most);
  }

  /** With no place, it goes back to its usual one. */
  move(name: DividerName, place = usualOf(name)): void {
    this.moved[name] = place;
  }

  keep(name: DividerName): void {
    shell.storeSettings({ dividers: { ...session.settings.dividers, [name]: this.at(name) } });
  }
}

export const dividers = new Dividers();
