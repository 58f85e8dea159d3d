// The KS0108, the ST7920, the ST7565 and the OLEDs.
import { SpiHost } from '../../../samples/generator/hosts.ts';
import { Ks0108Driver } from '../../../samples/generator/ks0108-scenes.ts';
import { compass } from '../../../samples/generator/pictures.ts';
import { oledOn, oledOnI2c } from '../../../samples/generator/ssd1306-scenes.ts';
import { st7565On } from '../../../samples/generator/st7565-scenes.ts';
import { St7920Driver, st7920On, St7920SerialHost } from '../../../samples/generator/st7920-scenes.ts';
import { CONTROL_BYTE } from '../../../shared/bus/faults.ts';
import { CHIP_SELECT } from '../../../shared/controllers/chips/ks0108/inspect.ts';
import { CHIP_OFF, STILL_IN_RESET } from '../../../shared/controllers/chips/ks0108/rules.ts';
import {
  ADDRESS_MODE,
  CHARGE_PUMP_OFF,
  FOREIGN_COMMAND,
  GEOMETRY_MISMATCH,
  SCROLL_WRITE,
  WRONG_CONTROLLER,
} from '../../../shared/controllers/chips/ssd1306/rules.ts';
import { MOUNTING, START_LINE } from '../../../shared/controllers/chips/st7565/mounting.ts';
import {
  COLUMN_OFFSET,
  COLUMN_OVERRUN,
  OTHER_CONTROLLER,
  SUPPLY_OFF,
} from '../../../shared/controllers/chips/st7565/rules.ts';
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
import { ALL_PIXELS_ON, MIRRORED, ODD_SETTING } from '../../../shared/controllers/kit/common.ts';
import { analyse } from '../../support/engine.ts';
import { example } from '../example.ts';

const [KS0108, ST7920, ST7565] = ['ks0108-128x64', 'st7920-128x64', 'st7565-128x64'];
const [SSD1306, SH1106] = ['ssd1306-128x64', 'sh1106-128x64'];
const [LEFT, RIGHT, BOTH] = [1, 2, 3];
const SCROLL_RIGHT = [0x26, 0, 0, 7, 7, 0, 0xff];

const st7920 = () => st7920On(8).initialise().print(0x80, 'Hi');
const st7565 = (...commands) => st7565On(new SpiHost()).command(...commands, 0xaf);
const ssd1306 = (...commands) => oledOn(new SpiHost()).command(0x8d, 0x14, ...commands, 0xaf);
const sh1106 = (...commands) => oledOn(new SpiHost()).command(...commands, 0xaf);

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

  example(FUNCTION_SET_ORDER, (isFaulty) => analyse(st7920().command(...(isFaulty ? [0x36] : [0x34, 0x36])), ST7920)),
  example(WRONG_INSTRUCTION_SET, (isFaulty) =>
    analyse(st7920().command(0x34, ...(isFaulty ? [] : [0x30]), 0x0c), ST7920),
  ),
  example(HALF_WORD, (isFaulty) => {
    const driver = st7920().command(0x34, 0x36, 0x80, 0x80);
    return analyse(driver.data(...(isFaulty ? [0xff] : [0xff, 0x00])).command(0x30), ST7920);
  }),
  example(WIDE_CHARACTER_SPLIT, (isFaulty) =>
    analyse(st7920().print(0x90, isFaulty ? 'a\xb0\xa1' : 'a \xb0\xa1'), ST7920),
  ),
  example(MISSING_SYNC, (isFaulty) => analyseSerial([...(isFaulty ? [] : [0xfa]), 0x40, 0x10])),
  example(FRAME_PADDING, (isFaulty) => analyseSerial([0xfa, isFaulty ? 0x42 : 0x40, 0x10])),
  example(SERIAL_READ, (isFaulty) => analyseSerial([isFaulty ? 0xfe : 0xfa, 0x40, 0x10])),
  example(DESELECTED_CLOCK, (isFaulty) => analyseSerial([0xfa, 0x40, 0x10], isFaulty ? 0 : 1)),

  example(OTHER_CONTROLLER, (isFaulty) => analyse(st7565(...(isFaulty ? [0xfa, 0x90] : [])).draw(compass()), ST7565)),
  example(COLUMN_OVERRUN, (isFaulty) => {
    const driver = st7565()
      .draw(compass())
      .at(0, 0)
      .data(...compass().pageBytes(0));
    return analyse((isFaulty ? driver : driver.at(0, 1)).data(...compass().pageBytes(1)), ST7565);
  }),
  example(COLUMN_OFFSET, (isFaulty) => analyse(st7565().draw(compass(), isFaulty ? 4 : 0), ST7565)),
  example(SUPPLY_OFF, (isFaulty) => analyse(st7565(isFaulty ? 0x2b : 0x2f).draw(compass()), ST7565)),
  example(START_LINE, (isFaulty) => analyse(st7565(isFaulty ? 0x60 : 0x40).draw(compass()), ST7565)),
  example(MOUNTING, (isFaulty) =>
    analyse((isFaulty ? st7565(0xa1, 0xc0) : st7565(0xa0, 0xc8)).draw(compass(), isFaulty ? 4 : 0), ST7565),
  ),

  example(WRONG_CONTROLLER, (isFaulty) => analyse(sh1106().draw(compass(), isFaulty ? 0 : 2), SH1106)),
  example(FOREIGN_COMMAND, (isFaulty) => analyse(sh1106(...(isFaulty ? [0x2e] : [])).draw(compass(), 2), SH1106)),
  example(GEOMETRY_MISMATCH, (isFaulty) => analyse(ssd1306(0xda, isFaulty ? 0x02 : 0x12).draw(compass()), SSD1306)),
  example(CHARGE_PUMP_OFF, (isFaulty) => analyse(ssd1306(0x8d, isFaulty ? 0x10 : 0x14).draw(compass()), SSD1306)),
  example(ADDRESS_MODE, (isFaulty) => analyse(ssd1306(0x20, isFaulty ? 0x00 : 0x02).draw(compass()), SSD1306)),
  example(SCROLL_WRITE, (isFaulty) =>
    analyse(ssd1306(...SCROLL_RIGHT, 0x2f, ...(isFaulty ? [] : [0x2e])).draw(compass()), SSD1306),
  ),
  example(CONTROL_BYTE, (isFaulty) => {
    const { host } = oledOn(oledOnI2c()).command(0x8d, 0x14, 0xaf).draw(compass());
    host.send(0x3c, [...(isFaulty ? [] : [0x00]), 0x81, 0x7f]);
    return analyse(host, SSD1306);
  }),
  example(MIRRORED, (isFaulty) => analyse(ssd1306(isFaulty ? 0xa0 : 0xa1).draw(compass()), SSD1306)),
  example(ALL_PIXELS_ON, (isFaulty) => analyse(ssd1306(isFaulty ? 0xa5 : 0xa4).draw(compass()), SSD1306)),
  example(ODD_SETTING, (isFaulty) => analyse(ssd1306(0xd3, isFaulty ? 5 : 0).draw(compass()), SSD1306)),
];
