// The foot of each printed page. A browser takes it from the style sheet, and the desktop app from a template.

const LOOK = 'color: #525c6b; font: 8pt system-ui, sans-serif;';
const MOST_CHARACTERS = 100;

/** A file's name may hold anything, so all but letters and digits is escaped. */
const cssString = (text: string): string =>
  `"${text.replace(/[^a-z\d]/giu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"`;

export function footerStyle(title: string): string {
  const brief = title.length > MOST_CHARACTERS ? `${title.slice(0, MOST_CHARACTERS)}…` : title;
  return `@page { @bottom-left { content: ${cssString(brief)}; ${LOOK} } @bottom-right { content: "Page " counter(page) " of " counter(pages); white-space: nowrap; ${LOOK} } }`;
}

/** Chromium before version 131 ignores the style sheet's footer, and every version prints this one. */
export const FOOTER_TEMPLATE = `<div style="display: flex; gap: 8mm; justify-content: space-between; box-sizing: border-box; width: 100%; padding: 0 15mm; white-space: nowrap; ${LOOK}"><span class="title" style="overflow: hidden; text-overflow: ellipsis"></span><span>Page <span class="pageNumber"></span> of <span class="totalPages"></span></span></div>`;

/** To append to a page that is printed with the template, so that it does not get both footers. */
export const WITHOUT_FOOTER =
  '<style>@page { @bottom-left { content: none; } @bottom-right { content: none; } }</style>';
