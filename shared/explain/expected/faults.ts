import { defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';

export type Account = Pick<Diagnosis, 'title' | 'cause' | 'fix' | 'evidence'>;

export const NOT_AS_EXPECTED = defineDiagnosis({
  id: 'not-as-expected',
  title: 'The screen is not the expected one',
  symptoms: [],
  about: {
    meaning: 'The traffic may be legal, but it does not draw the picture or the text that you expect.',
    seen: 'The picture is shifted, mirrored, scrambled or in other colours, or a part of it is wrong.',
    method:
      'You give the expected picture or text (--expect-screen). The replayed screen is compared with it, also shifted, mirrored, turned, in other colours, and with its bits and bytes in other orders.',
    fix: 'Make the change that the report names. If it names only a write, look at the code that sends that write and its address.',
  },
  describe: (account: Account) => ({ ...account, shows: 'The screen is not the expected one' }),
});
