// What the HTML reports share.
import { version } from '../../../package.json';
import { printable } from '../../base/text.ts';
import type { Screen } from '../../controllers/kit/screen.ts';
import type { Module } from '../../modules/module.ts';
import { lookOf } from '../../picture/panel.ts';
import { toPng } from '../../picture/png.ts';
import { markup, Markup } from '../markup.ts';
import { withoutFlags } from '../without-flags.ts';
import { footerStyle } from './footer.ts';
import { STYLE } from './style.ts';

export const definitions = (pairs: [string, string | Markup][]): Markup =>
  markup`<dl>${pairs.map(([term, text]) => markup`<dt>${term}</dt><dd>${text}</dd>`)}</dl>`;

export function section(title: string, items: string[]): Markup | false {
  return (
    items.length > 0 && markup`<h2>${title}</h2><ul>${items.map((item) => markup`<li>${withoutFlags(item)}</li>`)}</ul>`
  );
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

/** `heading` opens the page. Left out: the tool's version and the title. */
export function documentOf(title: string, kind: string, body: Markup, heading?: string): string {
  const fullTitle = `${title}: lcd-replay ${kind}`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${fullTitle}</title><style>${new Markup(STYLE + footerStyle(printable(fullTitle)))}</style></head><body>
${heading === undefined && markup`<div class="kicker">lcd-replay ${version} ${kind}</div>`}<h1>${heading ?? title}</h1>
${body}
</body></html>
`.text;
}
