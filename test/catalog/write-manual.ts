import { writeFileSync } from 'node:fs';
import { FAULTS_PAGE, faultsPage } from './manual.ts';

writeFileSync(FAULTS_PAGE, await faultsPage());
