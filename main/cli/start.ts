#!/usr/bin/env node
// Starts the command line from the code that V8 compiled when it was built. Compiling takes longer than a small check.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import Module from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'main.cjs');
// Compiled code suits one build of Node. Any other finds none, and compiles as usual.
const compiled = join(__dirname, `main.${process.version}-${process.platform}-${process.arch}.bin`);
const isBuilding = Boolean(process.env.LCD_REPLAY_KEEP_COMPILED);

const script = new Script(Module.wrap(readFileSync(filename, 'utf8')), {
  filename,
  cachedData: !isBuilding && existsSync(compiled) ? readFileSync(compiled) : undefined,
});
// By the end of a run, the functions that it called are compiled too.
if (isBuilding) process.on('exit', () => writeFileSync(compiled, script.createCachedData()));

// The parts that are loaded later require the program, and must get this one.
const program = (require.cache[filename] = new Module(filename));
script.runInThisContext()(program.exports, require, program, filename, __dirname);
program.loaded = true;
