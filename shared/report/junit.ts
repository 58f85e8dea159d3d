import type { Finding } from '../analysis/findings.ts';
import type { WaitRow } from '../analysis/waits.ts';
import { counted } from '../base/text.ts';
import { formatRate } from '../base/units.ts';
import { describePart } from '../capture/part.ts';
import { controllerOf } from '../modules/module.ts';
import { markup, Markup } from './markup.ts';
import { describeSettings, noteOf, type Report } from './report.ts';
import { timingCells } from './timing-cells.ts';

interface Case {
  group: string;
  name: string;
  outcome?: 'failure' | 'skipped' | 'note';
  message?: string;
  body?: string;
}

function findingCase({ analysis }: Report, finding: Finding): Omit<Case, 'group' | 'name'> {
  const { severity, waived, message, count, first, effect, fix, section } = finding;
  const { failOn = 'error' } = analysis.setup;
  const fails = failOn !== 'picture' && (severity === 'error' || failOn !== 'error');
  const body = `${severity}, ${counted(count, 'time')}, first at ${analysis.formatTime(first)}\n${message}\nEffect: ${effect}\nFix: ${fix}\nSee: ${section}`;
  return {
    outcome: waived ? 'skipped' : fails ? 'failure' : 'note',
    message: waived ? `Waived: ${message}` : message,
    body,
  };
}

function ruleCase(report: Report, group: string, rule: string): Case {
  const { findings, unconfirmed, unresolved, notMeasurable, setup } = report.analysis;
  const isOfRule = (entry: { rule: string }): boolean => entry.rule === rule;
  const finding = findings.find(isOfRule);
  if (finding) return { group, name: rule, ...findingCase(report, finding) };
  const possible = unconfirmed.find(isOfRule);
  if (possible) {
    const outcome = setup.failOn === 'unresolved' && !possible.waived ? 'failure' : 'skipped';
    return {
      group,
      name: rule,
      outcome,
      message: `Unconfirmed: ${possible.message} ${possible.reason} ${possible.remedy}`,
    };
  }
  const undecided = unresolved.find(isOfRule);
  if (undecided) {
    const message = `${counted(undecided.count, 'check')} unresolved; sample at ${formatRate(undecided.rateHz)} to decide.`;
    return {
      group,
      name: rule,
      message,
      outcome: setup.failOn === 'unresolved' && !undecided.waived ? 'failure' : 'skipped',
    };
  }
  const reason = notMeasurable.find(({ symbol }) => symbol === rule)?.reason;
  return { group, name: rule, outcome: reason ? 'skipped' : undefined, message: `Not measurable. ${reason}` };
}

/** The finding may be about another wait of the same rule, so the case has the row's own figures. */
function waitCase(report: Report, row: WaitRow): Case {
  const { rule, symbol: name, after, status, checked, violations, unresolved } = row;
  const { limit, worst } = timingCells(row);
  const message = `The shortest wait after ${after} is ${worst}, and the limit is ${limit}. Checked: ${checked}. Violations: ${violations}. Unresolved: ${unresolved}.`;
  const finding = violations > 0 && report.analysis.findings.find((candidate) => candidate.rule === rule);
  if (!finding)
    return { group: 'wait', name, outcome: status === 'unresolved' ? 'skipped' : 'note', message, body: message };
  return {
    group: 'wait',
    name,
    ...findingCase(report, { ...finding, message }),
    body: `${message}\nFix: ${finding.fix}\nSee: ${finding.section}`,
  };
}

/** An XML parser turns a plain line break in an attribute into a space. */
const attribute = (text: string): Markup => new Markup(markup`${text}`.text.replaceAll('\n', '&#10;'));

function caseMarkup({ group, name, outcome, message, body }: Case): Markup {
  const inner = {
    failure: markup`<failure type="${name}" message="${message}">${body ?? message}</failure>`,
    skipped: markup`<skipped message="${message}"/>`,
    note: markup`<system-out>${body}</system-out>`,
  };
  return markup`    <testcase classname="lcd-replay.${group}" name="${name}">${outcome && inner[outcome]}</testcase>\n`;
}

/** A test case for each AC parameter, each wait and each protocol rule. It has a failure exactly when the check fails. */
export function toJunit(report: Report): string {
  const { analysis, file, comparison, verdict } = report;
  const symbols = [...new Set([...analysis.timing, ...analysis.notMeasurable].map(({ symbol }) => symbol))];
  const rules = new Set([
    ...[...analysis.findings, ...analysis.unconfirmed].map(({ rule }) => rule),
    ...controllerOf(analysis.module).rules.map(({ id }) => id),
  ]);
  const { picture, answer, causes, diagnoses } = report.explanation;
  const { failOn } = analysis.setup;
  const told = causes
    .filter(({ weight }) => weight !== 'tolerated')
    .map(({ title, says, fix }) => `${title}. ${says}\nFix: ${fix}`);
  const [part, note] = [describePart(analysis.capture), noteOf(report)];
  const cases: Case[] = [
    {
      group: 'screen',
      name: 'picture',
      outcome: failOn === 'picture' && picture !== 'sound' ? 'failure' : 'note',
      message: answer,
      body: [`Picture: ${answer}.`, `Datasheet: ${verdict.answer}.`, ...told].join('\n'),
    },
    ...symbols.map((symbol) => ruleCase(report, 'timing', symbol)),
    ...analysis.waits.map((row) => waitCase(report, row)),
    ...[...rules].filter((rule) => !symbols.includes(rule)).map((rule) => ruleCase(report, 'protocol', rule)),
    ...diagnoses.map(({ id, cause, fix }): Case => ({
      group: 'diagnosis',
      name: id,
      outcome: 'note',
      body: `${cause}\nFix: ${fix}`,
    })),
  ];
  // Most CI servers do not show properties, so the part that was not checked is a skipped case too.
  if (part) cases.push({ group: 'capture', name: 'whole-capture', outcome: 'skipped', message: part });
  if (verdict.kind === 'inconclusive') {
    const outcome = failOn === 'warning' || failOn === 'unresolved' ? 'failure' : 'skipped';
    cases.push({ group: 'capture', name: 'conclusive', outcome, message: `${verdict.answer}.` });
  }
  if (comparison)
    cases.push({
      group: 'screen',
      name: 'expected-screen',
      outcome: comparison.matches ? undefined : 'failure',
      message: comparison.message,
    });
  const count = (outcome: Case['outcome']): number => cases.filter((testCase) => testCase.outcome === outcome).length;
  const totals = markup`tests="${cases.length}" failures="${count('failure')}" errors="0"`;
  const properties = [
    ['SHA-256', file.sha256 ?? ''],
    ...(part ? [['Part', part]] : []),
    ...(note ? [['Note', note]] : []),
    ...describeSettings(analysis),
  ];
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="lcd-replay" ${totals}>
  <testsuite name="${file.name}" ${totals} skipped="${count('skipped')}">
    <properties>
${properties.map(([name, value]) => markup`      <property name="${name}" value="${attribute(value)}"/>\n`)}    </properties>
${cases.map(caseMarkup)}  </testsuite>
</testsuites>
`.text;
}
