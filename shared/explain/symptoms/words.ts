import { capitalised, listed } from '../../base/text.ts';
import type { Symptom } from '../../findings/fault.ts';

/** Each follows "The display is" or stands as a label. */
export const SYMPTOM_WORDS: Record<Symptom, string> = {
  blank: 'blank',
  faint: 'faint',
  inverted: 'inverted',
  'red-blue-swapped': 'red and blue swapped',
  'wrong-colours': 'wrong colours',
  mirrored: 'mirrored',
  'upside-down': 'upside down',
  shifted: 'shifted',
  'part-missing': 'part missing',
  noise: 'noise',
  flicker: 'flicker',
};

export const describeSymptoms = (symptoms: readonly Symptom[]): string =>
  capitalised(listed(symptoms.map((symptom) => SYMPTOM_WORDS[symptom])));

/** For the symptoms that the firmware's own drawing can have: what to change there. */
export const IN_THE_DATA: Partial<Record<Symptom, string>> = {
  inverted: 'Invert the bits of the data',
  'red-blue-swapped': 'Exchange red and blue in each pixel',
  'wrong-colours': 'Check how the firmware packs each pixel',
  mirrored: 'Reverse each row of the data',
  'upside-down': 'Turn the picture in the graphics library, or turn the module',
  shifted: 'Check the addresses that the firmware draws at',
  'part-missing': 'Check the size that the driver is configured for',
};
