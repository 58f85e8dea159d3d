import type { Setup } from '../../shared/analysis/setup.ts';
import type { Module } from '../../shared/modules/module.ts';
import { MODULE_FILE } from '../../shared/stored/module-file.ts';
import { SETUP_FILE } from '../../shared/stored/setup-file.ts';
import { storedText } from '../../shared/stored/text.ts';
import { formatStored, parseStored, type StoredFormat } from '../../shared/stored/versioned.ts';
import { readUpToLimit } from './small-file.ts';

export function readStored<T>(format: StoredFormat<T>, path: string): T {
  return parseStored(format, storedText(readUpToLimit(path), path), path);
}

export const readSetup = (path: string): Setup => readStored(SETUP_FILE, path);
export const readModule = (path: string): Module => readStored(MODULE_FILE, path);
export const formatSetup = (setup: Setup): string => formatStored(SETUP_FILE, setup);
export const formatModule = (module: Module): string => formatStored(MODULE_FILE, module);
