import { hex } from '../../../base/text.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { measured, required, type Rule, type WaitRule } from '../../../findings/rule.ts';
import type { Command, CommandTable } from '../command-table.ts';
import { safeWait } from '../common.ts';
import { MISSING_PARAMETER, RESET_WAIT } from '../faults.ts';

export function resetWait(section: string): WaitRule {
  return {
    ...RESET_WAIT,
    title: 'Transfer too soon after a reset',
    wait: { name: 'Reset time', after: () => 'reset' },
    needs: {},
    section,
    effect: 'The controller ignores a transfer that arrives during the reset.',
    corrupts: true,
    what: (worst) => `A transfer began ${measured(worst)} after RES rose. The reset takes ${required(worst)}.`,
    fix: (worst, wording) => `Wait ${safeWait(worst, wording)} after raising RES.`,
  };
}

/** The detail is the command's code. `facts` must be known to be sure that a parameter was expected. */
export function dataForParameter(section: string, table: CommandTable<Command>, facts: number, effect: string): Rule {
  return {
    ...MISSING_PARAMETER,
    weight: 'spoils',
    shows: 'A setting is lost, and stray pixels appear',
    title: 'Data sent instead of a command’s parameter',
    needs: { ...EVERY_COMMAND, facts },
    section,
    effect,
    corrupts: true,
    what: ({ detail }) => `${table.of(detail)?.name} (${hex(detail)}) needs a parameter, but a data byte came first.`,
    fix: () => 'Send each parameter like a command: with RS (DC, A0) low, or on I²C after the control byte 0x00.',
  };
}
