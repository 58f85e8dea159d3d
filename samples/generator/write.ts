import { writeFileSync } from 'node:fs';
import { SAMPLES } from '../catalog.ts';
import { contentsOf } from './scenes.ts';

for (const { file } of SAMPLES) writeFileSync(new URL(`../${file}`, import.meta.url), contentsOf(file));
