import { Recording } from '../../samples/generator/recording.ts';

const [HASH, SPACE, NEWLINE, ZERO, FIRST_ID] = Buffer.from('# \n0!');
const LONGEST_TIME = 24;

/** The bytes of `recording.toVcd()`, whose many small strings take longer to make than most tests take to analyse. */
export function vcdOf({ names, rows, now }, sampleRateMHz) {
  const frame = Object.assign(new Recording({}), { names, rows: [], now }).toVcd(sampleRateMHz);
  const end = frame.lastIndexOf('\n#') + 1;
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(frame) + rows.length * (LONGEST_TIME + 3 + 3 * names.length));
  let at = bytes.write(frame.slice(0, end));
  let before = [];
  for (const { time, levels } of rows) {
    bytes[at++] = HASH;
    const digits = String(time);
    for (let index = 0; index < digits.length; index++) bytes[at++] = digits.charCodeAt(index);
    const bare = at;
    for (let line = 0; line < levels.length; line++) {
      const level = levels[line];
      if (level === before[line]) continue;
      bytes[at++] = SPACE;
      bytes[at++] = level === 0 || level === 1 ? ZERO + level : String(level).charCodeAt(0);
      bytes[at++] = FIRST_ID + line;
    }
    if (at === bare) bytes[at++] = SPACE;
    bytes[at++] = NEWLINE;
    before = levels;
  }
  return bytes.subarray(0, at + bytes.write(frame.slice(end), at));
}
