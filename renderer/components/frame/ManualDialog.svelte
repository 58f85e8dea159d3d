<!-- The manual, which is built into the window. -->
<script lang="ts">
  import { Marked } from 'marked';
  import { tick } from 'svelte';
  import { ui } from '../../state/ui.svelte.ts';
  import Dialog from '../common/Dialog.svelte';

  const ROOT = '../../../';
  const TEXTS = import.meta.glob<string>(['../../../README.md', '../../../docs/**/*.md'], {
    query: '?raw',
    import: 'default',
    eager: true,
  });
  const IMAGES = import.meta.glob<string>('../../../docs/*.png', { import: 'default', eager: true });
  const FIRST = [
    'first-capture',
    'app',
    'captures',
    'detection',
    'checks',
    'looks-different',
    'faults',
    'compare',
    'command-line',
  ];
  const placeOf = (path: string): number =>
    (FIRST.findIndex((name) => path === `docs/${name}.md`) + 1 || 50) + (path.includes('displays/') ? -25 : 0);
  const PAGES = Object.entries(TEXTS)
    .map(([path, text]) => ({ path: path.slice(ROOT.length), title: /^# (.*)/.exec(text)?.[1] ?? path }))
    .sort((a, b) => placeOf(a.path) - placeOf(b.path));

  let shown = $state('docs/first-capture.md');
  let article: HTMLElement;

  const resolved = (link: string): URL => new URL(link, `http://pages/${shown}`);
  const slugOf = (text: string): string =>
    `manual-${text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-')}`;
  const markdown = new Marked({
    renderer: {
      heading({ tokens, depth, text }) {
        return `<h${depth + 1} id="${slugOf(text)}">${this.parser.parseInline(tokens)}</h${depth + 1}>`;
      },
      // The window reaches no network, so a link to elsewhere is only its words.
      link({ href, tokens }) {
        const { host, pathname } = resolved(href);
        return host === 'pages' && ROOT + pathname.slice(1) in TEXTS ? false : this.parser.parseInline(tokens);
      },
    },
    walkTokens(token) {
      if (token.type === 'image') token.href = IMAGES[ROOT + resolved(token.href).pathname.slice(1)];
    },
  });
  const html = $derived(markdown.parse(TEXTS[ROOT + shown], { async: false }));

  async function show(path: string, anchor = ''): Promise<void> {
    shown = path;
    await tick();
    (document.getElementById(`manual-${anchor}`) ?? article.firstElementChild)?.scrollIntoView();
  }

  function follow(event: MouseEvent): void {
    const link = event.target instanceof Element ? event.target.closest('a')?.getAttribute('href') : undefined;
    if (!link) return;
    event.preventDefault();
    const { pathname, hash } = resolved(link);
    void show(pathname.slice(1), hash.slice(1));
  }
</script>

<Dialog title="Manual" isLarge>
  <div class="manual">
    <nav aria-label="Pages">
      <button class="block" onclick={() => (ui.dialog = 'help')}>Keyboard and mouse</button>
      {#each PAGES as { path, title } (path)}
        <button class="block" aria-current={path === shown} onclick={() => show(path)}>{title}</button>
      {/each}
    </nav>
    <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_noninteractive_element_interactions, a11y_no_noninteractive_tabindex (its links take the keys, and it scrolls) -->
    <article bind:this={article} tabindex="0" onclick={follow}>
      <!-- eslint-disable-next-line svelte/no-at-html-tags -- only the manual's own text -->
      {@html html}
    </article>
  </div>
</Dialog>

<style>
  .manual {
    display: grid;
    grid-template: minmax(0, 1fr) / 230px minmax(0, 1fr);
    gap: 14px;
    height: 100%;
  }
  nav,
  article {
    overflow: auto;
  }
  nav [aria-current='true'] {
    background: var(--selected);
  }
  article {
    padding-right: 12px;
    font-size: 14px;
    line-height: 1.5;
  }
  article :global {
    p,
    ul,
    ol,
    table,
    pre {
      margin: 8px 0;
    }
    h2 {
      font-size: 21px;
    }
    h3 {
      margin-top: 18px;
      font-size: 16px;
    }
    ul,
    ol {
      padding-left: 22px;
      list-style: revert;
    }
    a {
      color: var(--accent);
    }
    img {
      max-width: 100%;
    }
    code {
      font: 12.5px var(--mono);
    }
    pre {
      padding: 6px 9px;
      background: var(--sunken);
      white-space: pre-wrap;
    }
    table {
      border-collapse: collapse;
      font-size: 13px;
    }
    th,
    td {
      padding: 3px 8px;
      border: 1px solid var(--line);
      text-align: left;
      vertical-align: top;
    }
  }
</style>
