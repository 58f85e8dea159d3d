// Three analyzers save a zip, and people zip their captures too. The members tell which it is.
import { InputError } from '../../base/errors.ts';
import { listed, quoted } from '../../base/text.ts';
import { startsWith } from '../byte-stream.ts';
import type { Capture } from '../capture.ts';
import { type ReadContext, type Reader, wholeFile } from '../reader.ts';
import { readDsView } from './dsview.ts';
import { readLogic2 } from './logic2.ts';
import { readSession } from './sigrok.ts';
import { listZip, type ZipEntry } from './zip.ts';

const READER_OF_MEMBER = { metadata: readSession, 'meta.json': readLogic2, header: readDsView };
const CAPTURE = /^(?!__MACOSX\/).*\.(csv|tsv|vcd|sr|sal|dsl|kvdat|bin|fst|logicdata)(\.gz)?$/i;
const OF_BINARY_EXPORT = /(^|\/)(digital|analog)_\d+\.bin$/i;
const MOST_LISTED = 8;

function readZipped(entries: ZipEntry[], { readInside }: ReadContext): Promise<Capture> {
  const captures = entries.filter(({ name }) => CAPTURE.test(name));
  const isOneExport = captures.length > 0 && captures.every(({ name }) => OF_BINARY_EXPORT.test(name));
  const candidates = isOneExport ? captures.filter(({ name }) => !/analog_\d/i.test(name)) : captures;
  if (readInside && candidates.length > 0 && (candidates.length === 1 || isOneExport))
    return readInside(candidates.map((entry) => ({ ...entry, name: entry.name.split('/').at(-1) })));
  const names = [
    ...candidates.slice(0, MOST_LISTED).map(({ name }) => quoted(name)),
    ...(candidates.length > MOST_LISTED ? ['more'] : []),
  ];
  throw candidates.length > 1
    ? new InputError(
        '',
        `This archive holds several captures: ${listed(names)}.`,
        'Unpack the archive, and open one capture.',
      )
    : new InputError('', 'No capture was found in this archive.', 'Unpack the archive, and open the capture file.');
}

export const archiveReader: Reader = {
  recognises: (head) => startsWith(head, 'PK\x03\x04'),
  async read(stream, context) {
    const entries = listZip(await wholeFile(stream, context), context.limits, context.file.inflate);
    for (const [name, read] of Object.entries(READER_OF_MEMBER)) {
      const member = entries.find((entry) => entry.name === name);
      if (member) return read(entries, member, context);
    }
    return readZipped(entries, context);
  },
};
