import { NOT_AS_EXPECTED } from '../../../shared/explain/expected/faults.ts';
import { holdAgainst } from '../../../shared/explain/expected/hold.ts';
import { BEYOND_THE_BUS, THIN_MARGIN, WIRING_GUESS } from '../../../shared/explain/symptoms/beyond-the-bus.ts';
import { SETTING } from '../../../shared/explain/symptoms/settings.ts';
import { expectedText } from '../../../shared/picture/expected.ts';
import { cleanSample, thinStrobes, withUnnamedChannels } from '../../explain/symptom-captures.ts';
import { example } from '../example.ts';

/** A sample's analysis is shared, so the observation is not put on it. */
const observed = (analysis, observation) => ({ __proto__: analysis, observation });

/** The twin is the same capture, where the user names no symptom. */
const seen = (fault, symptom, analyseCapture) =>
  example(fault, async (isSeen) => observed(await analyseCapture(), { symptoms: isSeen ? [symptom] : [] }));

export default [
  example(NOT_AS_EXPECTED, async (differs) => {
    const analysis = await cleanSample('dem16481');
    const screen = analysis.screenAt();
    const expected = expectedText(differs ? 'Other text' : screen.text.join('\n'));
    return observed(analysis, holdAgainst(analysis, expected, screen));
  }),
  seen(SETTING, 'mirrored', () => cleanSample('st7565')),
  seen(BEYOND_THE_BUS, 'blank', () => cleanSample('dem16481')),
  seen(THIN_MARGIN, 'noise', thinStrobes),
  seen(WIRING_GUESS, 'noise', withUnnamedChannels),
];
