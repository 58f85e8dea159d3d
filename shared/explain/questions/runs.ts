// The runs of data that do not fit their target: those that stop short, wrap around, or begin part-way in.
import type { Analysis } from '../../analysis/analysis.ts';
import { lastAtMost } from '../../base/arrays.ts';
import { counted, grouped } from '../../base/text.ts';
import { cellOf, controllerOf } from '../../modules/module.ts';
import { type DataRun, IDLE_AT_END, isShort, runsOf, silenceOf } from '../ledger.ts';
import { limitOf } from '../violations.ts';

/** If the address returns to its start in fewer writes, the firmware is moving it back on purpose. */
const SHORTEST_ROUND = 8;
const MOST_KEPT = 10_000;

export interface RunFacts {
  when: string;
  /** The name of its target. */
  name?: string;
  writes: number;
  size: number;
  unit: 'pixel' | 'byte';
}

export const describeShortRun = ({ when, name = 'the page', writes, size, unit }: RunFacts): string =>
  `At ${when}, ${name} gets only ${grouped(writes)} of its ${counted(size, unit)}.`;

export class Runs {
  readonly short: DataRun[] = [];
  readonly wrapped: DataRun[] = [];
  readonly adrift: DataRun[] = [];
  last: DataRun | undefined;
  longest = 0;
  readonly unit: RunFacts['unit'];

  constructor(private readonly analysis: Analysis) {
    const { run, module } = analysis;
    this.unit = controllerOf(module).isColour ? 'pixel' : 'byte';
    const isIdle = silenceOf(analysis) >= IDLE_AT_END;
    const keep = (list: DataRun[], dataRun: DataRun): unknown => list.length < MOST_KEPT && list.push(dataRun);
    for (const dataRun of cellOf(module) ? [] : runsOf(run)) {
      const { target, writes, cycle, isEnded } = (this.last = dataRun);
      this.longest = Math.max(this.longest, writes);
      if (target && target.before > 0 && writes % target.size === 0) keep(this.adrift, dataRun);
      else if (cycle >= SHORTEST_ROUND) keep(this.wrapped, { ...dataRun, isEnded: isEnded || isIdle });
      else if (isShort(dataRun) && (isEnded || isIdle) && !this.goesOn(dataRun)) keep(this.short, dataRun);
    }
  }

  /** Whether a finding already says what is wrong with a run. */
  isFound({ first, last }: DataRun): boolean {
    const { analysis } = this;
    return analysis.findings.some((finding) => {
      const { steps, count } = finding.occurrences;
      const nearest = steps[lastAtMost(steps, last + 1, count)];
      return finding.weight !== 'tolerated' && !limitOf(finding, analysis) && nearest >= first - 3;
    });
  }

  factsOf({ first, writes, target }: DataRun): RunFacts {
    return {
      when: this.analysis.wording.when(first),
      name: target?.name,
      writes,
      size: target?.size ?? 0,
      unit: this.unit,
    };
  }

  /** Whether the next write takes up where the run stopped, after some other command. */
  private goesOn({ last }: DataRun): boolean {
    const { model, log } = this.analysis.run;
    let next = last + 1;
    while (next < log.count && !model.ops[log.ops[next]].writes) next++;
    const target = next < log.count ? model.targetOf?.(log, next) : undefined;
    return target?.isInherited ?? false;
  }
}
