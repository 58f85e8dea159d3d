import {
  check,
  type CommandRecord,
  InputError,
  type Module,
  readSetup,
  type Result,
  type Screen,
  type ScreenComparison,
  type Setup,
  type Summary,
} from 'lcd-replay';

export const setup: Setup = {
  ...readSetup('setup.json'),
  module: 'lh240128',
  vdd: 5,
  map: { RS: 'a', RW: 'low', D4: '!b' },
  i2cAddress: 0x27,
  sampleRateHz: 24e6,
  resolutionNs: 0,
  glitchNs: 20,
  foscHz: 270e3,
  font: '6x8',
  ramKb: 8,
  rom: 'A02',
  mirror: 'xy',
  replay: 'strict',
  ignore: ['busy'],
  failOn: 'warning',
};

// @ts-expect-error A misspelt role is caught.
export const misspelt: Setup = { map: { EN: 'a' } };

// @ts-expect-error So is a capture of the wrong type.
export const mistyped = check(7);

export const withModule = (module: Module): Setup => ({ module: { ...module, id: 'mine' } });

export async function use(capture: string | Uint8Array): Promise<unknown[]> {
  try {
    const result: Result = await check(capture, setup);
    const summary: Summary = result.summary;
    const screen: Screen = result.screenAt(500e6);
    const likeness: ScreenComparison = await result.compareScreen(new Uint8Array(), 500e6);
    const commands: CommandRecord[] = [...result.commands()];
    const again: Setup = { module: summary.module, map: summary.capture.map };
    const numbers: number[] = [
      summary.strobes.write,
      summary.timing.tWR.violations,
      screen.dots[0],
      likeness.differingDots,
      commands[0].timeNs,
    ];
    const texts: (string | undefined)[] = [
      summary.verdict,
      summary.findings[0].rule,
      summary.diagnoses[0].fix,
      summary.capture.map.E,
      screen.text?.[0],
      await result.report('xml'),
    ];
    const flags: boolean[] = [summary.passed, screen.on, likeness.matches];
    return [again, numbers, texts, flags];
  } catch (error) {
    return error instanceof InputError ? [error.problem.place, error.problem.cause, error.problem.remedy] : [];
  }
}
