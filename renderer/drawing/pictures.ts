// Screens as image files.
import type { Screen } from '../../shared/controllers/kit/screen.ts';
import type { Module } from '../../shared/modules/module.ts';
import { layoutOf, lookOf, pictureScale } from '../../shared/picture/panel.ts';
import { drawPanel } from './panel.ts';

const THUMBNAIL = { width: 240, height: 110 };
const [CAPTION, MARGIN, FONT] = [30, 10, '600 16px system-ui, sans-serif'];

function canvasOf(screen: Screen, module: Module): HTMLCanvasElement {
  const [canvas, look] = [document.createElement('canvas'), lookOf(module)];
  drawPanel(canvas, screen, look, layoutOf(look, pictureScale(look)), 1);
  return canvas;
}

function blank(width: number, height: number): CanvasRenderingContext2D {
  const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d');
  if (!context) throw new Error('the window has no canvas');
  return context;
}

export function thumbnailOf(screen: Screen, module: Module): string {
  const panel = canvasOf(screen, module);
  const scale = Math.min(THUMBNAIL.width / panel.width, THUMBNAIL.height / panel.height);
  const context = blank(Math.ceil(panel.width * scale), Math.ceil(panel.height * scale));
  context.imageSmoothingQuality = 'high';
  context.drawImage(panel, 0, 0, context.canvas.width, context.canvas.height);
  return context.canvas.toDataURL();
}

/** One above the other, each under its caption. */
export function captionedPng(pictures: { caption: string; screen: Screen }[], module: Module): Uint8Array {
  const panels = pictures.map(({ screen }) => canvasOf(screen, module));
  const ruler = Object.assign(blank(1, 1), { font: FONT });
  const width = Math.max(panels[0].width, ...pictures.map(({ caption }) => ruler.measureText(caption).width));
  const each = CAPTION + panels[0].height;
  const context = blank(Math.ceil(width) + 2 * MARGIN, panels.length * each + MARGIN);
  context.fillStyle = '#fff';
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  Object.assign(context, { fillStyle: '#18202b', font: FONT });
  panels.forEach((panel, index) => {
    context.fillText(pictures[index].caption, MARGIN, index * each + CAPTION - 8);
    context.drawImage(panel, MARGIN, index * each + CAPTION);
  });
  return Uint8Array.from(atob(context.canvas.toDataURL().split(',')[1]), (letter) => letter.charCodeAt(0));
}
