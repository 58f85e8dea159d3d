// What the HTML reports share.
import { version } from '../../../package.json';
import type { Screen } from '../../controllers/kit/screen.ts';
import type { Module } from '../../modules/module.ts';
import { lookOf } from '../../picture/panel.ts';
import { toPng } from '../../picture/png.ts';
import { markup, Markup } from '../markup.ts';
import { STYLE } from './style.ts';

export const definitions = (pairs: [string, string | Markup][]): Markup =>
  markup`<dl>${pairs.map(([term, text]) => markup`<dt>${term}</dt><dd>${text}</dd>`)}</dl>`;

export function section(title: string, items: string[]): Markup | false {
  return items.length > 0 && markup`<h2>${title}</h2><ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}

/** `marks` has 1 for each pixel to tint. */
export function pictureMarkup(
  { module }: { module: Module },
  screen: Screen,
  label?: string,
  marks?: Uint8Array,
): Markup {
  const png = btoa(
    Array.from(toPng(screen, lookOf(module), undefined, marks), (byte) => String.fromCharCode(byte)).join(''),
  );
  return markup`<div>${label && markup`<p><b>${label}</b></p>`}<img alt="${screen.text?.join('\n') ?? 'The screen'}" src="data:image/png;base64,${png}"></div>`;
}

export function documentOf(title: string, kind: string, body: Markup): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}: lcd-replay ${kind}</title><style>${new Markup(STYLE)}</style></head><body>
<div class="kicker">lcd-replay ${version} ${kind}</div><h1>${title}</h1>
${body}
</body></html>
`.text;
}
