import { Analysis } from '../../shared/analysis/analysis.ts';
import { bothPictures } from '../../shared/analysis/received.ts';
import { readCapture } from '../../shared/capture/read.ts';
import { lookOf } from '../../shared/picture/panel.ts';
import { toPng } from '../../shared/picture/png.ts';
import type { Sample } from '../catalog.ts';

const WIDTH = 400;

/** What the sample's owner would see: the picture as received. */
export async function drawPreview({ setup }: Sample, capture: Uint8Array): Promise<Uint8Array> {
  const analysis = new Analysis(await readCapture([{ chunks: () => [capture] }]), setup);
  const look = lookOf(analysis.module);
  return toPng(
    bothPictures(analysis)?.received ?? analysis.screenAt(),
    look,
    Math.max(1, Math.floor(WIDTH / look.width)),
  );
}
