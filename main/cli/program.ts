import { Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { FAIL_ON } from '../../shared/analysis/setup.ts';
import { isSymptom, type Symptom, SYMPTOMS } from '../../shared/findings/fault.ts';
import { LISTING_FORMATS } from '../../shared/report/listing.ts';
import { check, type CheckOptions } from './check.ts';
import type { CompareOptions } from './compare.ts';
import { decode, type DecodeOptions } from './decode.ts';
import { demo } from './demo.ts';
import { modules } from './modules.ts';
import type { OpenOptions } from './open.ts';
import { addSetupOptions, listOption, mapOption, momentOption } from './setup-options.ts';

const CAPTURE = 'an analyzer’s own .sal, .sr, .dsl or .kvdat file; CSV or VCD; or a Saleae binary export';
const CAPTURE_OR_PIPE = `${CAPTURE}; - for standard input`;
const EPILOGUE = `
Examples:
  lcd-replay check capture.vcd
  lcd-replay check capture.csv --module hd44780-20x4 --vdd 3.3 --report report.html
  lcd-replay check capture.csv --map 'E=Channel 2,RS=Channel 0' --at 500ms --screen screen.png
  lcd-replay check capture.vcd --symptom mirrored,red-blue-swapped
  lcd-replay decode capture.vcd --module lh240128 --fold
  lcd-replay explain busy
  lcd-replay compare their-library.vcd mine.vcd
  sigrok-cli -d fx2lafw -c samplerate=12M --time 2s -O vcd | lcd-replay check -

Exit status: 0 no error-level finding; 1 at least one; 2 the file or the options could not be used.`;

function portOption(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 0xffff) throw new InvalidArgumentError('Give a number up to 65535.');
  return Number(text);
}

function rowsOption(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 1) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

function symptomOption(text: string, earlier: Symptom[] = []): Symptom[] {
  const given = text.split(',').map((id) => id.trim());
  if (!given.every(isSymptom)) throw new InvalidArgumentError(`Choose from: ${SYMPTOMS.join(', ')}.`);
  return [...earlier, ...given];
}

const repeated = (path: string, earlier: string[] = []): string[] => [...earlier, path];

function addVerdictOptions(command: Command): Command {
  return command
    .optionsGroup('The verdict:')
    .addOption(
      new Option(
        '--fail-on <level>',
        'what gives exit status 1: errors (the default), warnings too, unresolved checks too, or only a picture that is not OK',
      ).choices(FAIL_ON),
    )
    .option('--ignore <rule,...>', 'waive these faults; "lcd-replay explain" lists the ids', listOption);
}

/** `finish` is given each command's exit status. */
export function createProgram(finish: (status: number) => void): Command {
  const program = new Command('lcd-replay')
    .description(
      'Replays a logic-analyzer capture of an LCD bus: the screen, the commands, and every violation of the datasheet.',
    )
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help to see the options.')
    .addHelpText('after', EPILOGUE);

  addVerdictOptions(addSetupOptions(program.command('check')))
    .description('show the screen, what is wrong with the picture, and what violates the datasheet')
    .argument('<file...>', CAPTURE_OR_PIPE)
    .option('--from <time>', 'read the capture from this time on; with --animation, its first frame', momentOption)
    .option('--to <time>', 'read the capture up to this time; with --animation, its last frame', momentOption)
    .option('--expect-screen <file>', 'fail if the screen differs from this .png, .pbm, .ppm or .txt, and explain why')
    .option(
      '--symptom <id,...>',
      `what the real display does, to put its likeliest causes first: ${SYMPTOMS.join(', ')}`,
      symptomOption,
    )
    .optionsGroup('The output:')
    .option('--at <time>', "the screen at this moment of the file's own time (default: the end)", momentOption)
    .option('--verbose', 'also print every consequence, the timing table and the notes')
    .option('--json', 'print the summary as JSON, and nothing else')
    .option('--report <file>', 'write a .html, .csv, .json or .xml (JUnit) report; may be repeated', repeated)
    .option('--note <text>', "your remark, for the report's title block")
    .option(
      '--max-rows <number>',
      'the most rows for one rule in a .csv report; the worst is kept (default: all)',
      rowsOption,
    )
    .option('--no-bom', 'no byte-order mark in a .csv report, even where your text is not ASCII')
    .option('--screen <file>', 'write the screen as .png, .pbm or .ppm; may be repeated', repeated)
    .option('--animation <file>', 'write the replay as a .gif')
    .option('--save-setup <file>', 'write the module, the wiring and the options, for --setup and the app')
    .addHelpText('after', EPILOGUE)
    .action(async (paths: string[], options: CheckOptions) => finish(await check(paths, options)));

  addVerdictOptions(addSetupOptions(program.command('decode')))
    .description('list the commands, one to a line')
    .argument('<file...>', CAPTURE_OR_PIPE)
    .option('--from <time>', 'read the capture from this time on', momentOption)
    .option('--to <time>', 'read the capture up to this time', momentOption)
    .optionsGroup('The output:')
    .addOption(
      new Option('--format <format>', '(default: text, or by the extension of --output)').choices(LISTING_FORMATS),
    )
    .option('--json', 'the same as --format jsonl')
    .option('-o, --output <file>', 'write to a .txt, .csv, .jsonl or .c file')
    .option('--bom', 'start CSV with the byte-order mark by which Excel knows it as UTF-8')
    .option('--fold', 'one line for each run of data bytes or polls')
    .action(async (paths: string[], options: DecodeOptions) => finish(await decode(paths, options)));

  addSetupOptions(program.command('compare'))
    .description('show where a capture that fails differs from one that works')
    .argument('<good>', `the one that works: ${CAPTURE_OR_PIPE}`)
    .argument('<bad>', 'the one that does not')
    .optionsGroup('One of the two (the options above hold for both):')
    .option('--good-map <role=channel,...>', 'the wiring of the good capture, as in --map', mapOption)
    .option('--bad-map <role=channel,...>', 'the wiring of the bad capture', mapOption)
    .option('--good-setup <file>', 'a saved setup for the good capture, in place of --setup')
    .option('--bad-setup <file>', 'a saved setup for the bad capture')
    .optionsGroup('The output:')
    .option('--ignore <rule,...>', 'leave these rules out of the comparison', listOption)
    .option('--json', 'print the comparison as JSON, and nothing else')
    .option('--report <file>', 'write a .html or .json report; may be repeated', repeated)
    .addHelpText(
      'after',
      '\nExit status: 0 the commands, the last screen and the violated rules are the same; 1 they are not; 2 a file or the options could not be used.',
    )
    .action(async (good: string, bad: string, options: CompareOptions) =>
      finish(await (await import('./compare.ts')).compare({ good, bad }, options)),
    );

  program
    .command('explain')
    .description('list the faults that can be found; with an id, explain that fault and its fix')
    .argument('[id]', 'an id from a report, such as busy or tW')
    .option('--json', 'print as JSON')
    .action(async (id: string | undefined, options: { json?: boolean }) =>
      finish(await (await import('./explain.ts')).explain(id, options)),
    );

  program
    .command('modules')
    .description("list the modules; with an id, show that module's pins, options, timing tables and rules")
    .argument('[id]', 'a module id, or a module file')
    .option('--json', 'with an id: print it as a module file, to start your own from')
    .action(async (id: string | undefined, options: { json?: boolean }) => finish(await modules(id, options)));

  program
    .command('open')
    .description('start the app, or the same interface as a local page if Electron is not available')
    .argument('[file...]', CAPTURE)
    .option('--sample [name]', 'open a bundled sample')
    .option('--page', 'serve the page without trying Electron')
    .option('--port <number>', "the page's port (default: any free one)", portOption)
    .action(async (paths: string[], options: OpenOptions) =>
      finish(await (await import('./open.ts')).open(paths, options)),
    );

  program
    .command('demo')
    .description('check a bundled sample')
    .argument('[name]', 'which sample')
    .option('--list', 'list the samples')
    .option('--verbose', 'also print every consequence, the timing table and the notes')
    .option('--json', 'print the summary as JSON')
    .action(async (name: string | undefined, options: { list?: boolean; json?: boolean; verbose?: boolean }) =>
      finish(await demo(name, options)),
    );
  return program;
}
