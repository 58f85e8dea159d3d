import { check, compare, type ComparisonResult, type ComparisonSummary, type Setup } from 'lcd-replay';

export const setup: Setup = { map: { CS1: 'a', CS2: 'b', CS3: 'c', E1: 'd', E2: 'e' }, skipChannels: ['CLK'] };

export async function use(map: Record<string, string>, role: string): Promise<unknown[]> {
  const result: ComparisonResult = await compare('good.vcd', new Uint8Array(), setup, { bad: { map } });
  const summary: ComparisonSummary = result.summary;
  const { summary: checked, screenAt } = await check('good.vcd');
  const numbers: (number | undefined)[] = [
    summary.differences,
    result.screens.bad.width,
    checked.frames?.count,
    screenAt().rgb?.[0],
  ];
  const texts: (string | undefined)[] = [
    summary.verdict,
    summary.cause?.text,
    checked.unproved[0].doubt,
    checked.capture.map[role],
    await result.report('html'),
  ];
  return [summary.same satisfies boolean, numbers, texts];
}
