// The cure cures: firmware that is changed as an AC finding says, to the letter, runs clean.
import { expect, test } from 'vitest';
import { dataLevels, PROBES } from '../../samples/generator/hosts.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { parseRate, parseTime } from '../../shared/base/units.ts';
import { findModule, MODULES } from '../../shared/modules/registry.ts';
