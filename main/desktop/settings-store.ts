import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { problemText, toProblem } from '../../shared/base/errors.ts';
import { DEFAULT_SETTINGS, type Settings, SETTINGS_FILE, settingsSchema } from '../../shared/stored/settings-file.ts';
import { checkFields, formatStored } from '../../shared/stored/versioned.ts';
import { withFile } from '../files/file-errors.ts';
import { readStored } from '../files/stored-files.ts';
import { writeWhole } from '../files/write-whole.ts';

export class SettingsStore {
  settings: Settings = DEFAULT_SETTINGS;
  /** For the user, when the file could not be used. */
  readonly notice: string | undefined;
  private mayWrite = true;

  constructor(private readonly path: string) {
    try {
      if (existsSync(path)) this.settings = readStored(SETTINGS_FILE, path);
    } catch (error) {
      this.notice = `The settings could not be read, so the defaults are in use. ${toProblem(error).cause} ${this.setAside()}`;
    }
  }

  update(changes: Partial<Settings>): void {
    this.settings = checkFields(
      settingsSchema,
      { ...this.settings, ...changes },
      'settings',
      'The settings were not changed.',
    );
    if (!this.mayWrite) return;
    withFile(this.path, () => mkdirSync(dirname(this.path), { recursive: true }));
    writeWhole(this.path, [formatStored(SETTINGS_FILE, this.settings)]);
  }

  private setAside(): string {
    const aside = this.path.replace(/\.json$/, `.damaged-${Date.now()}.json`);
    try {
      withFile(this.path, () => renameSync(this.path, aside));
      return `The old file was renamed to ${aside}.`;
    } catch (error) {
      this.mayWrite = false;
      return `The old file could not be renamed, so changes will not be saved: ${problemText(toProblem(error))}`;
    }
  }
}
