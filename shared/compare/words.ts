// A row of the alignment, in words.
import { range } from '../base/arrays.ts';
import { counted, grouped, hex, listed } from '../base/text.ts';
import { lengthOn, type Row } from './row.ts';
import { ITEM, type Script } from './script.ts';
import { type Both, onBoth, otherThan, type Side, SIDES } from './sides.ts';

const OTHER_CHIP = 'The same bytes go to another chip, or are grouped differently.';

function tally(script: Script, { from, to }: Row, side: Side): string {
  let runs = 0;
  for (let item = from[side]; item < to[side]; item++) runs += Number(script.isRun(item));
  const commands = to[side] - from[side] - runs;
  return (
    listed([
      ...(commands ? [counted(commands, 'command')] : []),
      ...(runs ? [counted(runs, 'run of data', 'runs of data')] : []),
    ]) || 'nothing'
  );
}

/** What one capture has in a row; nothing, if it has nothing there. */
export function wordsOn(scripts: Both<Script>, row: Row, side: Side): string | undefined {
  const length = lengthOn(row, side);
  if (length === 0) return undefined;
  const first = scripts[side].words(row.from[side]);
  return length === 1 ? first : `${tally(scripts[side], row, side)}, starting with ${first}`;
}

function describeRuns(scripts: Both<Script>, { from }: Row): string {
  const { good, bad } = onBoth((side) => scripts[side].bytesOf(from[side]));
  const lengths =
    good.length === bad.length
      ? ''
      : `The run has ${counted(bad.length, 'byte')}, where the good capture sends ${grouped(good.length)}.`;
  let [differing, first] = [0, -1];
  for (let at = 0; scripts.good.kinds[from.good] === ITEM.DATA && at < Math.min(good.length, bad.length); at++) {
    if (good[at] !== bad[at] && differing++ === 0) first = at;
  }
  if (differing === 0) return lengths || OTHER_CHIP;
  return `${lengths && `${lengths} `}${grouped(differing)} of ${counted(Math.min(good.length, bad.length), 'byte')} ${differing > 1 ? 'differ' : 'differs'}. The first is byte ${grouped(first + 1)}: ${hex(bad[first])}, where the good capture sends ${hex(good[first])}.`;
}

/** The parameters that differ between two commands; nothing, if none does. */
function differingParameters(scripts: Both<Script>, { from }: Row): string | undefined {
  const { good, bad } = onBoth((side) => scripts[side].parametersOf(from[side]));
  if (good.length !== bad.length)
    return `${counted(bad.length, 'parameter')}, where the good capture sends ${grouped(good.length)}`;
  const places = range(bad.length).filter((place) => (good[place] ^ bad[place]) & scripts.bad.inBoth.bits);
  if (places.length === 0) return undefined;
  const valuesIn = (bytes: number[]): string => listed(places.map((place) => hex(bytes[place])));
  const numbers = listed(places.map((place) => String(place + 1)));
  const subject =
    bad.length === 1 ? 'parameter' : places.length === 1 ? `parameter ${numbers} is` : `parameters ${numbers} are`;
  return `${subject} ${valuesIn(bad)}, where the good capture sends ${valuesIn(good)}`;
}

/** For two commands whose descriptions are the same, as when they differ only in bits that the controller ignores. */
export function describeParameters(scripts: Both<Script>, row: Row): string {
  const code = scripts.bad.codeOf(row.from.bad);
  const command = `${scripts.bad.nameOf(row.from.bad)}${code ? ` (${code})` : ''}`;
  return `${command}: ${differingParameters(scripts, row) ?? 'the same bytes as in the good capture, but sent to another chip'}`;
}

/** A sentence to follow two descriptions of one command, since the firmware's source has the bytes and not the words. */
export function parametersBehind(scripts: Both<Script>, row: Row): string {
  const isOneCommand = SIDES.every(
    (side) =>
      scripts[side].kinds[row.from[side]] === ITEM.COMMAND &&
      scripts[side].codeOf(row.from[side]) === scripts.good.codeOf(row.from.good),
  );
  const parameters = isOneCommand && differingParameters(scripts, row);
  return parameters ? ` In the bad capture: ${parameters}.` : '';
}

export function describeRow(scripts: Both<Script>, row: Row): string {
  const { kind, from, to } = row;
  const { good, bad } = onBoth((side) => wordsOn(scripts, row, side));
  if (kind === 'same') return tally(scripts.good, row, 'good');
  if (kind === 'repeated') return `${counted(row.repeated ?? 0, 'more difference')} like those above`;
  if (row.cutShort) {
    const longer = otherThan(row.cutShort);
    const isInsideRun = lengthOn(row, row.cutShort) > 0;
    return `The ${row.cutShort} capture ends here${isInsideRun ? ', inside a run of data' : ''}. The ${longer} capture continues with ${tally(scripts[longer], row, longer)}`;
  }
  if (kind === 'unaligned')
    return `Too different to align: ${tally(scripts.good, row, 'good')} in the good capture, ${tally(scripts.bad, row, 'bad')} in the bad capture`;
  if (kind === 'unseen') {
    const longer = lengthOn(row, 'good') >= lengthOn(row, 'bad') ? 'good' : 'bad';
    return `${tally(scripts[longer], row, longer)} in the ${longer} capture, from a time that the ${otherThan(longer)} capture may not have recorded`;
  }
  if (kind === 'moved') return `${good} is sent ${row.isEarlier ? 'earlier' : 'later'} than in the good capture`;
  if (kind === 'changed') {
    if (scripts.good.isRun(from.good)) return `${bad}. ${describeRuns(scripts, row)}`;
    if (good === bad) return describeParameters(scripts, row);
    const parameters = parametersBehind(scripts, row);
    return `${bad}, where the good capture sends ${good}${parameters && `.${parameters}`}`;
  }
  const lacking = kind === 'missing' ? 'bad' : 'good';
  const isAtEnd = to[lacking] === scripts[lacking].count && lengthOn(row, otherThan(lacking)) > 1;
  return `${good ?? bad}${isAtEnd ? `. The ${lacking} capture sends nothing more` : ''}`;
}
