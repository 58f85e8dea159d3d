/** The engine names options as the command line does. */
const IN_THE_APP: [RegExp, string][] = [
  [/Give the rate, as in --sample-rate 24MHz\./, 'Type it under Rate above, as in 24 MHz.'],
  [/ The file's channels are: [^]*/, ''],
  [/name the lines with --map ROLE=CHANNEL,…/, 'give the lanes below their roles'],
  [/Name it with --map [^.]*/, 'Give its lane that role'],
  [/with --map (\w+)=(low|high)/g, 'under Wiring'],
  [/with --module and --map/, 'under Module and on the lanes'],
  [/correct any line with --map ROLE=CHANNEL/, 'correct the lanes’ roles'],
  [/(name )?(the display|that) with --module/, 'choose the display under Module'],
  [/--(good|bad)-map /, ''],
  [
    /Check a part at a time with --from and --to,.*/,
    'Close other captures, export a shorter span, or check a part at a time on the command line, with --from and --to.',
  ],
  [/with --i2c-address/, 'under Wiring'],
  [/with --map/g, 'by the lanes’ roles'],
  [/with --module/g, 'under Module'],
];

export const inTheApp = (advice: string): string =>
  IN_THE_APP.reduce((text, [flag, words]) => text.replace(flag, words), advice);
