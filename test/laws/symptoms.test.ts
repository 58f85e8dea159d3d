// The advice for a symptom, applied to a healthy capture, gives the picture that the symptom's thumbnail shows.
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { replayWith } from '../../shared/analysis/edited.ts';
import { differsAt, PIXEL_UNKNOWN } from '../../shared/controllers/kit/screen.ts';
import { settingsToChange } from '../../shared/explain/symptoms/settings.ts';
import { SYMPTOMS } from '../../shared/findings/fault.ts';
import { findModule } from '../../shared/modules/registry.ts';
import { withSymptoms } from '../../shared/picture/symptoms.ts';
import { analyseSample } from '../support/engine.ts';

/** The symptoms that each controller has a setting for, by its datasheet. */
const ADJUSTABLE = {
  st7565: ['blank', 'faint', 'inverted', 'mirrored', 'upside-down', 'shifted'],
};
/** The replay has no brightness, so the advice for these must change a setting and leave the picture alone. */
const OF_BRIGHTNESS = ['blank', 'faint', 'flicker'];
const TOGETHER = [
  ['mirrored', 'upside-down'],
  ['mirrored', 'red-blue-swapped'],
];

const healthy = SAMPLES.filter(({ fault, setup }) => !fault && setup.module);

describe.each(healthy)('$file', (sample) => {
  const adjustable = ADJUSTABLE[findModule(sample.setup.module).controller] ?? [];

  test('there is advice for the symptoms that the controller has a setting for, and for no other', async () => {
    const analysis = await analyseSample(sample);
    expect(SYMPTOMS.filter((symptom) => settingsToChange(analysis, [symptom]).length > 0)).toEqual(adjustable);
  });

  const choices = [...SYMPTOMS.map((symptom) => [symptom]), ...TOGETHER].filter((symptoms) =>
    symptoms.every((symptom) => adjustable.includes(symptom)),
  );
  test.for(choices)('the advice for %s gives its thumbnail', async (symptoms) => {
    const analysis = await analyseSample(sample);
    const [{ diagnosis }] = settingsToChange(analysis, symptoms);
    const advised = replayWith(analysis, diagnosis.edit).analysis;
    const drawn = symptoms.filter((symptom) => !OF_BRIGHTNESS.includes(symptom));
    const thumbnail = withSymptoms(analysis.screenAt(), drawn, analysis.model.turns?.(analysis.run.finalState));
    const screen = advised.screenAt();
    const wrong = thumbnail.dots.filter((dot, at) => dot !== PIXEL_UNKNOWN && differsAt(thumbnail, screen, at));
    expect(wrong.length).toBe(0);
    const sentBy = ({ transfers }) => transfers.values.subarray(0, transfers.count).join();
    expect(sentBy(advised) === sentBy(analysis)).toBe(false);
  });
});
