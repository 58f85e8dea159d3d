import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import imports from 'eslint-plugin-import-x';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The engine's folders in the order that the data takes. Each may import only those before it. */
const LAYERS = [
  'base',
  'capture',
  'wiring',
  'findings',
  'timing',
  'bus',
  'controllers',
  'modules',
  'detect',
  'replay',
  'analysis',
  'picture',
  'explain',
  'compare',
  'stored',
  'editor',
  'report',
  'session',
];

const KNOW_CHIPS = ['controllers', 'modules'];

const HOSTS = {
  regex: '^(node:|electron|svelte)|/(main|renderer|samples)/',
  message: 'The engine runs anywhere, so it imports no host.',
};

const REGISTRY = { regex: '/registry', message: 'Chips are built from the kit, and not the kit from chips.' };
const CHIP_FOLDERS = readdirSync(new URL('shared/controllers/chips', import.meta.url));
const CHIPS = {
  regex: `/chips/(${CHIP_FOLDERS.join('|')})/`,
  message: 'Generic code knows no chip. Let the controller declare what is needed; see docs/source.md.',
};
const OTHER_CHIPS = { regex: '^\\.\\./[^./]+/', message: 'What two chips share belongs in the kit.' };

function layerRule(layer, folder = layer, more = []) {
  const later = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  const order = later.length
    ? [{ regex: `^(\\.\\./)+(${later.join('|')})/`, message: 'Imports run one way; see docs/source.md.' }]
    : [];
  return {
    files: [`shared/${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [HOSTS, ...order, ...more] }],
      'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'process', 'Buffer', 'require'],
    },
  };
}

export default ts.config(
  { ignores: ['out/', 'release/'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['renderer/page/service-worker.js'],
    languageOptions: { globals: { ...globals.serviceworker, BUILD: 'readonly' } },
  },
  {
    files: ['{shared,main,renderer,samples}/**/*.ts'],
    plugins: { imports },
    settings: { 'import-x/extensions': ['.ts'], 'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] } },
    rules: { 'imports/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }] },
  },
  ...LAYERS.map((layer) => layerRule(layer, layer, KNOW_CHIPS.includes(layer) ? [] : [CHIPS])),
  layerRule('controllers', 'controllers/kit', [CHIPS, REGISTRY]),
  layerRule('controllers', 'controllers/chips', [CHIPS, OTHER_CHIPS, REGISTRY]),
  { files: ['main/**'], rules: { 'no-restricted-imports': ['error', { patterns: [CHIPS] }] } },
  { rules: { 'id-denylist': ['error', 'own'] } },
  {
    files: ['renderer/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(node:|electron)', message: 'The window is sandboxed.' }, CHIPS] },
      ],
    },
  },
);
