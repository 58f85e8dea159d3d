// The advice for a symptom, applied to a healthy capture, gives the picture that the symptom's thumbnail shows.
import { beforeAll, describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { mixer } from '../../samples/generator/colour-pictures.ts';
import { CharacterDriver } from '../../samples/generator/drivers.ts';
import { ControlByteHost } from '../../samples/generator/i2c-hosts.ts';
import { tftOn80 } from '../../samples/generator/tft-scenes.ts';
import { replayWith } from '../../shared/analysis/edited.ts';
import { differsAt, isSamePicture, PIXEL_UNKNOWN } from '../../shared/controllers/kit/screen.ts';
import { CONTROLLER_IDS } from '../../shared/controllers/registry.ts';
import { settingsToChange } from '../../shared/explain/symptoms/settings.ts';
import { SYMPTOMS } from '../../shared/findings/fault.ts';
import { findModule } from '../../shared/modules/registry.ts';
import { withSymptoms } from '../../shared/picture/symptoms.ts';
import { analyse, analyseSample, characterDriver } from '../support/engine.ts';
import { spread } from '../support/sweep.ts';

const TURNED = ['mirrored', 'upside-down'];
const OF_LCD = ['blank', 'faint', 'inverted', ...TURNED, 'shifted'];
const OF_OLED = ['faint', 'inverted', ...TURNED, 'shifted', 'part-missing', 'flicker'];
const OF_TFT = ['inverted', 'red-blue-swapped', 'wrong-colours', ...TURNED, 'shifted'];
/** The symptoms that each controller has a setting for, by its datasheet. */
const ADJUSTABLE = {
  ks0070b: ['shifted'],
  hd44780u: ['shifted'],
  'hd44780u-dual': ['shifted'],
  aip31068: ['shifted'],
  st7032: ['blank', 'faint', 'shifted'],
  lh155: OF_LCD,
  lh155ba: OF_LCD,
  eg7504: ['blank', 'faint', 'inverted', 'mirrored', 'flicker'],
  t6963c: ['shifted'],
  ks0108: ['shifted'],
  'ks0108-triple': ['shifted'],
  st7920: ['shifted'],
  st7565: OF_LCD,
  ssd1306: OF_OLED,
  sh1106: OF_OLED,
  st7735: OF_TFT,
  st7789: OF_TFT,
  ili9341: OF_TFT,
  'any-tft': OF_TFT,
  'any-paged': ['blank', 'faint', 'inverted'],
  'any-bus': [],
};
/** The replay has no brightness, so the advice for these must change a setting and leave the picture alone. */
const OF_BRIGHTNESS = ['blank', 'faint', 'flicker'];
const TOGETHER = [
  ['mirrored', 'upside-down'],
  ['mirrored', 'red-blue-swapped'],
];

const sampleNamed = (file) => SAMPLES.find((sample) => sample.file === file);
const sampleOn = (file, module) => ({
  name: `${file} on ${module}`,
  module,
  make: () => analyseSample(sampleNamed(file), { module }),
});

/** The ST7789's 135x240 panel starts at RAM column 52 and row 40, so a mirror moves it by one column. */
function smallTft(access, left, top) {
  const [width, height] = access & 0x20 ? [240, 135] : [135, 240];
  const make = () => {
    const driver = tftOn80().wake().set(0x21).set(0x36, access).set(0x3a, 0x55).set(0x29);
    return analyse(driver.draw(mixer(width, height), left, top).set(0x00), 'st7789-135x240');
  };
  return { name: `a 135x240 TFT with MADCTL ${access.toString(16)}`, module: 'st7789-135x240', make };
}

const text = (module, makeDriver) => ({ name: module, module, make: () => analyse(makeDriver(), module) });

const HEALTHY = [
  ...SAMPLES.filter(({ fault, setup }) => !fault && setup.module).map((sample) => ({
    name: sample.file,
    module: sample.setup.module,
    make: () => analyseSample(sample),
  })),
  sampleOn('st7735-clean.vcd.gz', 'any-tft'),
  sampleOn('st7565-clean.vcd.gz', 'any-paged'),
  sampleOn('st7565-clean.vcd.gz', 'any-bus'),
  smallTft(0x60, 40, 53),
  smallTft(0xa0, 40, 52),
  text('hd44780-16x1', () => characterDriver().initialise().print('Left hal', 0).print('f, right', 0x40)),
  text('aip31068-16x2', () => new CharacterDriver(new ControlByteHost(0x3e), 8).initialise().print('Hello')),
];

test('every controller has a healthy capture here', () => {
  expect(new Set(HEALTHY.map(({ module }) => findModule(module).controller))).toEqual(new Set(CONTROLLER_IDS));
});

/** Leaves out the longest colour samples. */
const isAmongFew = ({ name }) => !/^(st7789|ili9341|st7735-80x160)/.test(name);

describe.each(spread(HEALTHY, isAmongFew))('$name', ({ module, make }) => {
  const adjustable = ADJUSTABLE[findModule(module).controller];
  let analysis;
  beforeAll(async () => {
    analysis = await make();
  });

  test('there is advice for the symptoms that the controller has a setting for, and for no other', () => {
    expect(SYMPTOMS.filter((symptom) => settingsToChange(analysis, [symptom]).length > 0)).toEqual(adjustable);
  });

  const choices = [...SYMPTOMS.map((symptom) => [symptom]), ...TOGETHER].filter((symptoms) =>
    symptoms.every((symptom) => adjustable.includes(symptom)),
  );
  test.for(choices.map((symptoms) => [symptoms.join(' and '), symptoms]))(
    'the advice for %s gives its thumbnail',
    ([, symptoms]) => {
      const { model, run } = analysis;
      const [{ diagnosis }] = settingsToChange(analysis, symptoms);
      const advised = replayWith(analysis, diagnosis.edit).analysis;
      const drawn = symptoms.filter((symptom) => !OF_BRIGHTNESS.includes(symptom));
      const thumbnail = withSymptoms(
        analysis.screenAt(),
        drawn,
        model.turns?.(run.finalState),
        model.symptomLooks?.(run.finalState),
      );
      const screen = advised.screenAt();
      const wrong = thumbnail.dots.filter((dot, at) => dot !== PIXEL_UNKNOWN && differsAt(thumbnail, screen, at));
      expect(wrong.length).toBe(0);
      expect(isSamePicture(screen, analysis.screenAt())).toBe(drawn.length === 0);
      const sentBy = ({ transfers }) => transfers.values.subarray(0, transfers.count).join();
      expect(sentBy(advised) === sentBy(analysis)).toBe(false);
    },
  );
});
