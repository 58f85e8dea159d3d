// From a request to an open capture: reads the file, with progress and a way to cancel, and chooses its setup.
import type { Setup } from '../analysis/setup.ts';
import { channelPolicyOf, isBusNamed } from '../analysis/spare-channels.ts';
import { InputError } from '../base/errors.ts';
import type { OpenedFiles } from '../capture/capture.ts';
import { readCapture } from '../capture/read.ts';
import { infoOf, isUnfinished, type Loaded, type Opened, openToWaveform, openUnder } from './opened.ts';
import type { Carried, EngineEvents, Handle, OpenRequest } from './protocol.ts';
import { openAfter, openRecalled } from './recalling.ts';
import { keysOf, recall } from './remembered.ts';

export const CANCELLED = new Error('cancelled');
const BREATH_MS = 30;
/** A little more than a frame of a 240x320 TFT on SPI. */
const CHANGES_OF_A_START = 2_500_000;
/** The start is read twice, which pays only if it is a small part of the file. */
const MOST_SHARE_OF_A_START = 1 / 3;

const isStart = (changes: number, fraction: number): boolean =>
  changes >= CHANGES_OF_A_START && fraction < MOST_SHARE_OF_A_START;

/** What was remembered stays so until the user changes it, and an offer stands until it is taken. */
export function carriedOver(opened: Opened, setup: Setup, isConfirmed: boolean): Carried {
  const before = infoOf(opened);
  const isSame = (key: keyof Setup): boolean => JSON.stringify(setup[key]) === JSON.stringify(before?.setup[key]);
  const isKept = Object.keys(setup).length > 0 && isSame('module');
  const isOffered = Object.keys(before?.withheld ?? {}).every((key) => !(key in setup));
  const isWiringKept = isSame('map') && isSame('i2cAddress') && !isConfirmed;
  const isModuleKept = isSame('module') && !isConfirmed;
  return {
    isSetupRemembered: isKept && Boolean(before?.isSetupRemembered),
    withheld: isKept && isOffered ? before?.withheld : undefined,
    rememberedWiring: isWiringKept ? before?.rememberedWiring : undefined,
    rememberedModule: isModuleKept ? before?.rememberedModule : undefined,
    unfitting: isWiringKept && isModuleKept ? before?.unfitting : undefined,
  };
}

function asRequested(loaded: Loaded, { setup, remembered }: OpenRequest): Opened {
  if (setup) return openUnder(loaded, setup, { isSetupRemembered: false });
  const { setup: recalled, withheld, confirmed } = recall(remembered, loaded.keys);
  return openRecalled(loaded, recalled ?? {}, { isSetupRemembered: recalled !== undefined, withheld }, confirmed);
}

/** Lets waiting messages in, a cancel among them. */
const breathe = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** One file is loaded at a time: a new load cancels the one before. */
export class Loader {
  private loads = 0;
  /** The requests of the captures that have stopped at their waveforms or their starts, until the user changes their setup. */
  private readonly requests = new WeakMap<Opened, OpenRequest>();

  constructor(
    private readonly openFiles: (handle: Handle) => OpenedFiles | Promise<OpenedFiles>,
    private readonly events: EngineEvents,
  ) {}

  cancel(): void {
    this.loads++;
  }

  /** `earlier` gives what the same tab holds, which the user may change while the file is read. */
  async load(request: OpenRequest, earlier: () => Opened | undefined): Promise<Opened> {
    const ticket = ++this.loads;
    const before = earlier();
    const { map } = (before && infoOf(before)?.setup) ?? request.setup ?? {};
    const isProgressive = Boolean(request.isProgressive) && !before;
    let loaded = await this.read(request.handle, map, ticket, isProgressive);
    if (loaded.capture.isUnfinished) {
      const start = asRequested(loaded, request);
      await this.checkpoint(ticket, 0, 'reading');
      if (start.results?.analysis.transfers.writes) return this.stoppingAt(start, request);
      // The display's traffic may begin later.
      loaded = await this.read(request.handle, map, ticket, false);
    }
    const { capture, keys } = loaded;
    if (request.isNextSave && keys.channelKey !== before?.loaded.keys.channelKey)
      throw new InputError(
        '',
        'This new file has other channels than the capture that is open.',
        'If you need it, open it as a capture of its own.',
      );
    if (isProgressive && capture.analog.length === 0 && !isBusNamed(capture.channels, map))
      return this.stoppingAt(openToWaveform(loaded, {}, { isSetupRemembered: false }), request);
    const next = this.analysed(loaded, request, earlier());
    await this.checkpoint(ticket, 1, 'analysing');
    return next;
  }

  /** Goes on with a capture that has stopped at its waveform. */
  searched(opened: Opened): Opened {
    const request = 'unsearched' in opened.outcome && this.requests.get(opened);
    return request ? asRequested(opened.loaded, request) : opened;
  }

  private stoppingAt(opened: Opened, request: OpenRequest): Opened {
    this.requests.set(opened, request);
    return opened;
  }

  private analysed(loaded: Loaded, request: OpenRequest, earlier: Opened | undefined): Opened {
    if (!earlier || (isUnfinished(earlier) && this.requests.has(earlier))) return asRequested(loaded, request);
    const before = infoOf(earlier);
    const isSameCapture = isUnfinished(earlier) || before?.captureKey === loaded.keys.captureKey;
    return before && isSameCapture && !request.isNextSave
      ? openUnder(loaded, before.setup, carriedOver(earlier, before.setup, false))
      : openAfter(loaded, earlier);
  }

  private async read(handle: Handle, map: Setup['map'], ticket: number, mayStop: boolean): Promise<Loaded> {
    const files = await this.openFiles(handle);
    let breathedAt = 0;
    const capture = await readCapture(files.sources, {
      // A skipped channel is read all the same, since the next setup may want it.
      policy: channelPolicyOf({ map }),
      isEnough: mayStop ? isStart : undefined,
      onProgress: async (fraction) => {
        if (Date.now() - breathedAt <= BREATH_MS) return;
        await this.checkpoint(ticket, fraction, 'reading');
        breathedAt = Date.now();
      },
    });
    if (!capture.isUnfinished) await this.checkpoint(ticket, 1, 'analysing');
    return { files, capture, keys: keysOf(files.name, capture) };
  }

  private async checkpoint(ticket: number, fraction: number, stage: 'reading' | 'analysing'): Promise<void> {
    this.events.progress(fraction, stage);
    await breathe();
    if (ticket !== this.loads) throw CANCELLED;
  }
}
