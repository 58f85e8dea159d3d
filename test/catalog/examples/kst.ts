// The KS0108 and the ST7920.
import { MS } from '../../../samples/generator/hosts.ts';
import { Ks0108Driver } from '../../../samples/generator/ks0108-scenes.ts';
import { compass } from '../../../samples/generator/pictures.ts';
import { St7920Driver, st7920On, St7920SerialHost } from '../../../samples/generator/st7920-scenes.ts';
import { CHIP_OFF, STILL_IN_RESET } from '../../../shared/controllers/chips/ks0108/rules.ts';
import { CHIP_SELECT } from '../../../shared/controllers/chips/ks0108/selects.ts';
import { WIPED_AT_ONCE } from '../../../shared/controllers/chips/ks0108/wiped-runs.ts';
import { UNWRITTEN_LAYER } from '../../../shared/controllers/chips/st7920/graphics-layer.ts';
import {
  FUNCTION_SET_ORDER,
  HALF_WORD,
  WIDE_CHARACTER_SPLIT,
  WRONG_INSTRUCTION_SET,
} from '../../../shared/controllers/chips/st7920/rules.ts';
import {
  DESELECTED_CLOCK,
  FRAME_PADDING,
  MISSING_SYNC,
  SERIAL_READ,
} from '../../../shared/controllers/chips/st7920/serial-rules.ts';
import { ODD_SETTING } from '../../../shared/controllers/kit/common.ts';
import { ADDRESS_RANGE, BLANK, MISSING_PARAMETER, NOT_READY } from '../../../shared/controllers/kit/faults.ts';
import { analyse } from '../../support/engine.ts';
import { drawnWith, namedActiveLow } from '../../support/ks0108.ts';
import { example } from '../example.ts';

const [KS0108, ST7920] = ['ks0108-128x64', 'st7920-128x64'];
const [LEFT, RIGHT, BOTH] = [1, 2, 3];

const st7920 = () => st7920On(8).initialise().print(0x80, 'Hi');

/** `bytes` are clocked out as they are, after some text. */
function analyseSerial(bytes, CS = 1) {
  const driver = new St7920Driver(new St7920SerialHost()).initialise().print(0x80, 'Hi');
  driver.host.clock(bytes, CS);
  return analyse(driver, ST7920);
}

export default [
  example(CHIP_OFF, (isFaulty) =>
    analyse(new Ks0108Driver().initialise(isFaulty ? [0] : [0, 1]).draw(compass()), KS0108),
  ),
  example(STILL_IN_RESET, (isFaulty) => {
    const driver = new Ks0108Driver().reset().select(LEFT);
    driver.host.read(0, isFaulty ? 0x30 : 0x20);
    return analyse(driver.command(0x3f).select(RIGHT).command(0x3f).draw(compass()), KS0108);
  }),
  example(CHIP_SELECT, (isFaulty) => {
    const driver = new Ks0108Driver().initialise().at(LEFT, 0, 0).data(1, 2);
    return analyse(driver.at(isFaulty ? BOTH : RIGHT, 0, 0).data(3, 4), KS0108);
  }),
  example(CHIP_SELECT, (isFaulty) =>
    analyse(drawnWith(isFaulty ? [LEFT, 0] : [LEFT, RIGHT], namedActiveLow()), KS0108),
  ),
  example(CHIP_SELECT, (isFaulty) => analyse(drawnWith(isFaulty ? [2, 1, 3] : [0, 2, 1]), 'ks0108-192x64')),
  example(WIPED_AT_ONCE, (isFaulty) => analyse(drawnWith(isFaulty ? [RIGHT, LEFT, BOTH] : [LEFT, RIGHT]), KS0108)),
  example(BLANK, (isFaulty) => analyse(new Ks0108Driver().initialise(isFaulty ? [] : [0, 1]).draw(compass()), KS0108)),
  example(NOT_READY, (isFaulty) => {
    const driver = new Ks0108Driver().initialise().draw(compass()).at(LEFT, 0, 0);
    driver.host.timing.pause = 1000;
    driver.host.read(0, isFaulty ? 0x80 : 0);
    return analyse(driver.data(0xff), KS0108);
  }),

  example(UNWRITTEN_LAYER, (isFaulty) =>
    analyse(
      st7920()
        .command(0x34, isFaulty ? 0x36 : 0x34)
        .wait(1000 * MS),
      ST7920,
    ),
  ),
  example(ODD_SETTING, (isFaulty) =>
    analyse(
      st7920()
        .mode(4, isFaulty ? 4 : 6)
        .draw(compass()),
      ST7920,
    ),
  ),
  example(ADDRESS_RANGE, (isFaulty) => analyse(st7920().print(isFaulty ? 0xc0 : 0x90, 'Row two'), ST7920)),
  example(MISSING_PARAMETER, (isFaulty) => {
    const driver = st7920On(4).initialise().mode(4, 6).draw(compass());
    return analyse(driver.mode(...(isFaulty ? [] : [0])).print(0x90, 'Text'), ST7920);
  }),
  example(WRONG_INSTRUCTION_SET, (isFaulty) => {
    const driver = st7920().command(0x34, isFaulty ? 0x03 : 0x02, 0x30);
    return analyse(
      driver
        .command(0x40)
        .data(...Array(32).fill(0x5a))
        .print(0x90, '\0\0'),
      ST7920,
    );
  }),
  example(FUNCTION_SET_ORDER, (isFaulty) => analyse(st7920().command(...(isFaulty ? [0x36] : [0x34, 0x36])), ST7920)),
  example(WRONG_INSTRUCTION_SET, (isFaulty) =>
    analyse(st7920().command(0x34, ...(isFaulty ? [] : [0x30]), 0x0c), ST7920),
  ),
  example(HALF_WORD, (isFaulty) => {
    const driver = st7920().command(0x34, 0x36, 0x80, 0x80);
    return analyse(driver.data(...(isFaulty ? [0xff] : [0xff, 0x00])).command(0x30), ST7920);
  }),
  example(WIDE_CHARACTER_SPLIT, (isFaulty) =>
    analyse(st7920().print(0x90, isFaulty ? 'a\xb0\xa1b\xb0\xa1' : 'a \xb0\xa1b \xb0\xa1'), ST7920),
  ),
  example(MISSING_SYNC, (isFaulty) => analyseSerial([...(isFaulty ? [] : [0xfa]), 0x40, 0x10])),
  example(FRAME_PADDING, (isFaulty) => analyseSerial([0xfa, isFaulty ? 0x42 : 0x40, 0x10])),
  example(SERIAL_READ, (isFaulty) => analyseSerial([isFaulty ? 0xfe : 0xfa, 0x40, 0x10])),
  example(DESELECTED_CLOCK, (isFaulty) => analyseSerial(isFaulty ? [0xfa, 0x40, 0x10] : [], 0)),
];
