// A controller's adjustment as a cause: the exact change, from the value that the firmware sent.
import type { Analysis } from '../../analysis/analysis.ts';
import { hex, listed } from '../../base/text.ts';
import { type Adjustment, type Change, ORIENTATION, type Setting } from '../../controllers/kit/adjustment.ts';
import { defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import type { TransferEditor, Write } from '../../findings/edit.ts';
import type { Symptom } from '../../findings/fault.ts';
import { controllerOf } from '../../modules/module.ts';
import { describeSymptoms, IN_THE_DATA } from './words.ts';

interface Sent extends Change {
  value: number;
  /** When it was last sent. */
  when?: string;
}

function writesOf(setting: Setting, value: number): Write[] {
  const { code, isData } = setting;
  return setting.writesOf?.(value) ?? [...(code === undefined ? [] : [{ byte: code }]), { byte: value, isData }];
}

function bytesOf(setting: Setting, value: number): string {
  const bytes = writesOf(setting, value)
    .map(({ byte }) => hex(byte))
    .join(', ');
  return setting.nameOf ? `${setting.nameOf(value)} (${bytes})` : bytes;
}

const valueAt = (setting: Setting, step: number, { run }: Analysis): number =>
  setting.valueAt?.(step) ?? run.log.bytes[step];

function describeSent({ setting, value, when }: Sent): string {
  const shown = setting.nameOf?.(value) ?? hex(value);
  if (when) return `${setting.name} is ${shown}, set at ${when}.`;
  return setting.isAssumed
    ? `The capture does not show ${setting.name}. The replay assumes ${shown}.`
    : `${setting.name} is never set, so it is ${shown}, as after a reset.`;
}

function describeChange({ setting, value, to, when }: Sent): string {
  if (to(value) === value) return `${setting.name} is at its limit.`;
  const changed = bytesOf(setting, to(value));
  if (setting.writesOf && setting.nameOf) return `Set ${setting.name} to ${changed}.`;
  return when || setting.isAssumed
    ? `Send ${changed} in place of ${bytesOf(setting, value)}.`
    : `Add ${changed} to the init sequence.`;
}

interface Facts {
  adjustment: Adjustment;
  sent: Sent[];
  /** Whether this is the cause that tells a fault of the data from one of the panel, which is said once. */
  mentionsData: boolean;
  /** What to change so that the replay shows the user's panel, which is also said once. */
  ofReplay?: string;
}

export const SETTING = defineDiagnosis({
  id: 'setting',
  title: 'A setting may not suit your panel',
  symptoms: [],
  about: {
    meaning:
      'Panels with the same controller differ in contrast, colour order, inversion and mounting. The traffic is legal for all of them, so only you can see that a setting does not suit yours.',
    seen: 'The real display differs from the replayed picture.',
    method: 'You name a symptom (--symptom), and the controller has a setting that governs it.',
    fix: 'Send the value that the report gives in place of the one that the firmware sends.',
  },
  isGuess: true,
  describe: ({ adjustment: { symptoms, says, further, subject }, sent, mentionsData, ofReplay }: Facts) => ({
    title: `${describeSymptoms(symptoms)}: change ${subject?.name ?? listed(sent.map(({ setting }) => setting.name))}`,
    cause: [...sent.map(describeSent), says].join(' '),
    fix: [
      ...sent.map(describeChange),
      further,
      mentionsData && 'If the replayed picture has the same fault, the firmware itself draws it that way.',
      ofReplay && `A replay that looks right now will look wrong after this change, until you ${ofReplay}.`,
    ]
      .filter(Boolean)
      .join(' '),
  }),
});

function firstRunOfData({ run: { log }, model, commands }: Analysis): number {
  const write = log.ops.findIndex((op) => Boolean(model.ops[op].writes));
  return write < 0 ? log.count : commands.row(commands.rowOfStep(write)).first;
}

function apply({ setting, to }: Change, editor: TransferEditor, analysis: Analysis): void {
  const { steps, otherwise, addAt } = setting;
  for (const step of steps) {
    const value = to(valueAt(setting, step, analysis));
    if (setting.writesOf) editor.insert(step + 1, setting.writesOf(value));
    else editor.replace(step, value);
  }
  if (steps.length === 0) editor.insert(addAt ?? firstRunOfData(analysis), writesOf(setting, to(otherwise)));
}

const OF_COLOUR_PANEL: readonly Symptom[] = ['red-blue-swapped', 'inverted'];

/** The replay shows the selected panel, so a change that suits another panel spoils its picture. */
function changeOfReplay({ module }: Analysis, symptoms: readonly Symptom[]): string | undefined {
  const hasAny = (known: readonly Symptom[]): boolean => symptoms.some((symptom) => known.includes(symptom));
  const changes = [
    ...(hasAny(ORIENTATION) ? ['change the mirror setting (--mirror)'] : []),
    ...(controllerOf(module).isColour && hasAny(OF_COLOUR_PANEL)
      ? ['select your variant of the module (--module)']
      : []),
  ];
  return changes.length ? listed(changes) : undefined;
}

export interface SettingToChange {
  symptoms: Symptom[];
  diagnosis: Diagnosis;
}

/** `chosen` takes the place of the controller's advice, where the replay is known to show the fault too. */
export function settingsToChange(
  analysis: Analysis,
  symptoms: readonly Symptom[],
  chosen?: Adjustment[],
): SettingToChange[] {
  const { model, run, wording } = analysis;
  const adjustments = chosen ?? model.adjustmentsFor?.(symptoms, run.finalState, run.log) ?? [];
  const firstOfData = adjustments.find(
    (adjustment) =>
      adjustment.changes.length > 0 &&
      !adjustment.restores &&
      adjustment.symptoms.some((symptom) => IN_THE_DATA[symptom]),
  );
  const ofReplay = chosen
    ? undefined
    : changeOfReplay(
        analysis,
        adjustments.flatMap((adjustment) => adjustment.symptoms),
      );
  return adjustments.map((adjustment) => {
    const { changes } = adjustment;
    const lastSteps = changes.map(({ setting }) => setting.steps.at(-1));
    const sent = changes.map((change, index): Sent => {
      const step = lastSteps[index];
      return step === undefined
        ? { ...change, value: change.setting.otherwise }
        : { ...change, value: valueAt(change.setting, step, analysis), when: wording.when(step) };
    });
    const transfers = (editor: TransferEditor): void => {
      for (const change of changes) apply(change, editor, analysis);
      adjustment.edit?.(editor);
    };
    const marks = {
      step: lastSteps.find((step) => step !== undefined) ?? adjustment.subject?.step,
      edit: changes.length || adjustment.edit ? { transfers } : undefined,
    };
    return {
      symptoms: adjustment.symptoms,
      diagnosis: SETTING.of(
        {
          adjustment,
          sent,
          mentionsData: !chosen && adjustment === firstOfData,
          ofReplay: adjustment === firstOfData ? ofReplay : undefined,
        },
        marks,
      ),
    };
  });
}
