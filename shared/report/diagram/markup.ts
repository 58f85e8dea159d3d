// A diagram for the HTML report. It carries its own styles, so that it looks the same in any page.
import { type Markup, markup } from '../markup.ts';
import { type Arrow, type Diagram, FONT, type Label, type Tone } from './geometry.ts';

const [INK, GREY, SHADE] = ['#1a2029', '#66707e', '#e1e5eb'];
const COLOURS: Record<Tone, string> = {
  pass: '#17693a',
  violation: '#b3261e',
  warning: '#855400',
  unresolved: '#1d5bb5',
  'not measurable': GREY,
  'no limit': INK,
};

const textMarkup = ({ text, size, middle, baseline }: Label, colour: string): Markup =>
  markup`<text x="${middle}" y="${baseline}" style="fill:${colour};font-size:${size}px">${text}</text>`;

function arrowMarkup({ description, tone, shaft, heads, labels, box }: Arrow): Markup {
  const colour = COLOURS[tone];
  const isViolated = tone === 'violation';
  return markup`<g><title>${description}</title>${
    isViolated &&
    markup`<rect x="${box.x}" y="${box.y}" width="${box.width}" height="${box.height}" rx="3" fill="${colour}" fill-opacity="0.1"/>`
  }<path d="${shaft}" stroke="${colour}" stroke-width="${isViolated ? 1.6 : 0.8}"/><path d="${heads}" fill="${colour}"/>${labels.map(
    (label) => textMarkup(label, colour),
  )}</g>`;
}

/** A `figure` with the diagram's title as its caption. */
export function diagramMarkup({ title, width, height, lines, breaks, arrows }: Diagram): Markup {
  const guides = arrows.map((arrow) => arrow.guides).join('');
  return markup`<figure class="diagram" style="margin:6px 0;break-inside:avoid"><figcaption>${title}</figcaption>
<svg viewBox="0 0 ${width} ${height}" role="group" aria-label="${title}" fill="none" text-anchor="middle" style="display:block;width:100%;max-width:${width}px;margin:0;font-family:${FONT}">
${lines.map(
  ({ name, outline, shaded, notes }) =>
    markup`<path d="${shaded}" fill="${SHADE}"/><path d="${outline}" stroke="${INK}" stroke-width="1.2"/>${textMarkup(name, INK)}${notes.map((note) => textMarkup(note, GREY))}`,
)}
<path d="${breaks}" stroke="${INK}" stroke-width="0.7"/><path d="${guides}" stroke="${GREY}" stroke-width="0.5"/>
${arrows.map(arrowMarkup)}
</svg></figure>`;
}
