import { expect, test } from 'vitest';
import { withoutFlags } from '../../shared/report/without-flags.ts';

test.each([
  ['Set RW to low in the wiring (--map RW=low).', 'Set RW to low in the wiring.'],
  ['Skip that channel (--skip-channel "CLK (spare)"). Or keep it (--map).', 'Skip that channel. Or keep it.'],
  ['The text is "T (--.-)".', 'The text is "T (--.-)".'],
  ['Send Display On (0xAF).', 'Send Display On (0xAF).'],
  ['Another wiring to try: --bad-map RS=D1', 'Another wiring to try: RS=D1'],
])('advice is shown without its flags: %s', (advice, shown) => expect(withoutFlags(advice)).toBe(shown));
