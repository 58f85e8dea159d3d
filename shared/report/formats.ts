// The files that can be made of a report, by extension. The heavy ones are loaded only when asked for.
import { lookOf } from '../picture/panel.ts';
import { toPbm } from '../picture/pbm.ts';
import { toPpm } from '../picture/ppm.ts';
import { toCsv } from './csv.ts';
import { toJunit } from './junit.ts';
import type { Report } from './report.ts';
import { summaryOf, toJson } from './summary.ts';

/** A file's contents, in pieces. */
export type Contents = Iterable<string | Uint8Array>;
export type Writer = (report: Report) => Contents | Promise<Contents>;

export const REPORT_FORMATS = {
  html: async (report) => [(await import('./html/page.ts')).toHtml(report)],
  csv: (report) => toCsv(report),
  json: (report) => [`${toJson(summaryOf(report), 2)}\n`],
  xml: (report) => [toJunit(report)],
} satisfies Record<string, Writer>;

export const SCREEN_FORMATS = {
  png: async ({ screen, screenModule }) => [(await import('../picture/png.ts')).toPng(screen, lookOf(screenModule))],
  pbm: ({ screen }) => [toPbm(screen)],
  ppm: ({ screen }) => [toPpm(screen)],
} satisfies Record<string, Writer>;
