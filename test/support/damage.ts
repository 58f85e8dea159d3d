// Runs a scene's firmware with one slip in what it hands to its host.
import { ParallelHost, SerialHost, SpiHost } from '../../samples/generator/hosts.ts';
import { BackpackHost, ControlByteHost } from '../../samples/generator/i2c-hosts.ts';
import { St7920SerialHost } from '../../samples/generator/st7920-scenes.ts';

const SENDERS = [
  ...[ParallelHost, SerialHost, BackpackHost, St7920SerialHost].map(({ prototype }) => [prototype, 'write']),
  ...[SpiHost, ControlByteHost].map(({ prototype }) => [prototype, 'burst']),
];

/** `edit` gets each byte with its number and its RS, and gives the bytes to send. Also returns each one's RS and time. */
export function edited(scene, edit = (byte) => [byte]) {
  const sent = [];
  const originals = SENDERS.map(([prototype, method]) => prototype[method]);
  SENDERS.forEach(([prototype, method], index) => {
    prototype[method] = function (rs, given) {
      const bytes = [given].flat().flatMap((byte) => edit(byte, sent.push({ rs, ns: this.recording.now }) - 1, rs));
      for (const piece of method === 'write' ? bytes : bytes.length ? [bytes] : [])
        originals[index].call(this, rs, piece);
    };
  });
  try {
    return { recording: scene(), sent };
  } finally {
    SENDERS.forEach(([prototype, method], index) => (prototype[method] = originals[index]));
  }
}

/** Drops, repeats or changes one byte, or cuts its run short. As often a command as data, though there are fewer. */
export function damaged(scene, sent, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const level = pick([0, 1]);
  const first = pick([...sent.keys()].filter((index) => sent[index].rs === level));
  const kind = pick(['drop', 'repeat', 'cut short', 'change']);
  const bit = 1 << pick([0, 1, 2, 3, 4, 5, 6, 7]);
  let last = first;
  while (kind === 'cut short' && sent[last + 1]?.rs === level) last++;
  const slip = (byte) => ({ repeat: [byte, byte], change: [byte ^ bit] })[kind] ?? [];
  const done = edited(scene, (byte, index) => (index >= first && index <= last ? slip(byte) : [byte]));
  return { recording: done.recording, ns: done.sent[first].ns, words: `${kind} at byte ${first}, RS ${level}` };
}
