// Builds the engine with every message replaced by nonsense.
import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { build } from 'vite';

/** The readers match the words in other programs' files, and those are no messages. */
const MAKES_MESSAGES = /\/shared\/(?!capture\/|base\/)[^?]*\.ts$/;
/** Ids, roles and keys have no space. */
const IS_PROSE = /\S \S|^ | $/;

const isText = (node) =>
  ts.isStringLiteralLike(node) || ts.isTemplateHead(node) || ts.isTemplateMiddle(node) || ts.isTemplateTail(node);

/** Types, patterns and keys are code, whatever they hold. */
function isCode(node) {
  const isPattern = (ancestor) =>
    ts.isTaggedTemplateExpression(ancestor) ||
    (ts.isNewExpression(ancestor) && ancestor.expression.getText() === 'RegExp');
  return ts.isLiteralTypeNode(node.parent) || node.parent.name === node || ts.findAncestor(node, isPattern);
}

/** Each place gets other nonsense, so that two equal sentences no longer match. */
function withNonsense(code, path) {
  const edits = [];
  const visit = (node) => {
    if (isText(node) && IS_PROSE.test(node.text) && /[a-z]{2}/.test(node.text) && !isCode(node)) {
      const closing = ts.isTemplateHead(node) || ts.isTemplateMiddle(node) ? '${'.length : 1;
      edits.push({ from: node.getStart() + 1, to: node.end - closing });
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, code, ts.ScriptTarget.Latest, true));
  const nonsense = (place) => `~${createHash('sha1').update(`${path}${place}`).digest('hex').slice(0, 6)}~`;
  return edits.reduceRight((text, { from, to }) => text.slice(0, from) + nonsense(from) + text.slice(to), code);
}

const ENTRY = 'test/support/nonsense-entry.ts';

export async function engineWithNonsense(folder) {
  const scramble = {
    name: 'nonsense',
    enforce: 'pre',
    transform(code, path) {
      // A command's code is part of the wording too: 0xAF becomes hAF.
      if (path.endsWith('/shared/base/text.ts')) return code.replace('`0x${', '`h${');
      return MAKES_MESSAGES.test(path) ? withNonsense(code, path) : undefined;
    },
  };
  await build({
    configFile: false,
    logLevel: 'error',
    plugins: [scramble],
    ssr: { noExternal: true },
    build: { ssr: ENTRY, outDir: folder, rolldownOptions: { output: { entryFileNames: 'engine.mjs' } } },
  });
  return import(/* @vite-ignore */ pathToFileURL(`${folder}/engine.mjs`).href);
}
