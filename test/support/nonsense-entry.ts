import { Analysis } from '../../shared/analysis/analysis.ts';
import { readCapture } from '../../shared/capture/read.ts';
import { reportOf } from '../../shared/report/report.ts';
import { summaryOf } from '../../shared/report/summary.ts';

export async function summarise(source, setup) {
  return summaryOf(reportOf(new Analysis(await readCapture([source]), setup), { name: 'capture' }));
}
