import { expect, test } from 'vitest';
import { inTheApp } from '../../renderer/components/common/app-words.ts';

test.each([
  ['Set RW to low in the wiring (--map RW=low).', 'Set RW to low in the wiring.'],
  ['Skip that channel (--skip-channel "CLK (spare)"). Or keep it (--map).', 'Skip that channel. Or keep it.'],
  ['Send Display On (0xAF).', 'Send Display On (0xAF).'],
  ['Another wiring to try: --bad-map RS=D1', 'Another wiring to try: RS=D1'],
])('the window shows advice without its flags: %s', (advice, shown) => expect(inTheApp(advice)).toBe(shown));
