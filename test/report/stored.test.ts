import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findModule, MODULES } from '../../shared/modules/registry.ts';
import { MODULE_FILE } from '../../shared/stored/module-file.ts';
import { SETTINGS_FILE } from '../../shared/stored/settings-file.ts';
import { SETUP_FILE } from '../../shared/stored/setup-file.ts';
import { formatStored, parseStored } from '../../shared/stored/versioned.ts';
import { analyse, characterDriver, rulesOf } from '../support/engine.ts';

// These files stand for what users have stored. They are never edited: a new version adds its own.
const FORMATS = { module: MODULE_FILE, setup: SETUP_FILE, settings: SETTINGS_FILE };

test.each(readdirSync('test/stored'))('%s opens whole', (file) => {
  const format = FORMATS[file.split('-')[0]];
  const text = readFileSync(`test/stored/${file}`, 'utf8');
  const saved = JSON.parse(formatStored(format, parseStored(format, text, file)));
  expect(saved).toMatchObject({ ...JSON.parse(text), version: saved.version });
});

test.each(Object.entries(FORMATS))('each version of a %s has its file', (name, { version }) => {
  expect(readdirSync('test/stored').filter((file) => file.startsWith(`${name}-v`))).toHaveLength(version);
});

test.each(MODULES)('$id is a valid module file', (module) => {
  expect(parseStored(MODULE_FILE, formatStored(MODULE_FILE, module), 'file')).toEqual(module);
});

test('a user’s module brings its own glass and limits', async () => {
  const module = parseStored(MODULE_FILE, readFileSync('test/stored/module-v1.json', 'utf8'), 'file');
  const analysis = await analyse(characterDriver().initialise().print('ok'), module);
  expect([analysis.screenAt().text, rulesOf(analysis)]).toEqual([['ok          ', ' '.repeat(12)], ['tPW']]);
});

test.each([
  [(file) => (file.tables[0].limits[2].ns = 'fast'), /field tables\[0\]\.limits\[2\]\.ns: .*Expected number/],
  [(file) => delete file.glass.width, /field glass\.width: This field is missing/],
  [(file) => (file.colour = 1), /field colour: There is no such field/],
  [(file) => (file.controller = 'z80'), /field controller: .*t6963c/],
  [(file) => (file.glass.width = 81), /field glass: The controller cannot drive a panel of this size/],
  [(file) => (file.buses = ['80']), /field buses: This controller has the buses 68, i2c, serial/],
  [(file) => (file.defaultVdd = 9), /field tables: Each bus needs a table/],
  [(file) => (file.version = 3), /field version: .*newer lcd-replay/],
  [(file) => (file.format = 'lcd-replay-setup'), /field format/],
])('a bad field is named: %#', (spoil, message) => {
  const file = JSON.parse(formatStored(MODULE_FILE, findModule('dem16481')));
  spoil(file);
  expect(() => parseStored(MODULE_FILE, JSON.stringify(file), 'mine.json')).toThrow(message);
});
