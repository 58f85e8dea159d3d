import { gzipSync } from 'fflate';
import { CHARACTER_SCENES } from './character-scenes.ts';
import { E_PAPER_SCENES } from './e-paper-scenes.ts';
import { GRAPHIC_SCENES } from './graphic-scenes.ts';
import { KS0108_SCENES } from './ks0108-scenes.ts';
import { SSD1306_SCENES } from './ssd1306-scenes.ts';
import { ST7565_SCENES } from './st7565-scenes.ts';
import { ST7920_SCENES } from './st7920-scenes.ts';
import { TFT_SCENES } from './tft-scenes.ts';

/** What was on the bus in each sample, by its file's name. */
export const SCENES = {
  ...CHARACTER_SCENES,
  ...GRAPHIC_SCENES,
  ...KS0108_SCENES,
  ...ST7920_SCENES,
  ...ST7565_SCENES,
  ...SSD1306_SCENES,
  ...TFT_SCENES,
  ...E_PAPER_SCENES,
};

const SAMPLE_RATE_MHZ = 50;

export function contentsOf(file: string): Uint8Array {
  const recording = SCENES[file]();
  const bytes = new TextEncoder().encode(file.endsWith('.csv') ? recording.toCsv() : recording.toVcd(SAMPLE_RATE_MHZ));
  return file.endsWith('.gz') ? gzipSync(bytes, { mtime: 0 }) : bytes;
}
