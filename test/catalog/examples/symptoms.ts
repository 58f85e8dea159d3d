import { BEYOND_THE_BUS, THIN_MARGIN, WIRING_GUESS } from '../../../shared/explain/symptoms/beyond-the-bus.ts';
import { SETTING } from '../../../shared/explain/symptoms/settings.ts';
import { cleanSample, thinStrobes, withUnnamedChannels } from '../../explain/symptom-captures.ts';
import { example } from '../example.ts';

/** The twin is the same capture, where the user names no symptom. */
const seen = (fault, symptom, analyseCapture) =>
  example(fault, async (isSeen) =>
    Object.assign(await analyseCapture(), { observation: { symptoms: isSeen ? [symptom] : [] } }),
  );

export default [
  seen(SETTING, 'mirrored', () => cleanSample('st7565')),
  seen(BEYOND_THE_BUS, 'blank', () => cleanSample('dem16481')),
  seen(THIN_MARGIN, 'noise', thinStrobes),
  seen(WIRING_GUESS, 'noise', withUnnamedChannels),
];
