// The ST7565 and the OLEDs.
import { SpiHost } from '../../../samples/generator/hosts.ts';
import { compass } from '../../../samples/generator/pictures.ts';
import { oledOn, oledOnI2c } from '../../../samples/generator/ssd1306-scenes.ts';
import { st7565On } from '../../../samples/generator/st7565-scenes.ts';
import { CONTROL_BYTE } from '../../../shared/bus/faults.ts';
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
import { ALL_PIXELS_ON, MIRRORED, ODD_SETTING } from '../../../shared/controllers/kit/common.ts';
import { SPLIT_TRANSFER } from '../../../shared/explain/questions/split-transfers.ts';
import { analyse } from '../../support/engine.ts';
import { example } from '../example.ts';

const ST7565 = 'st7565-128x64';
const [SSD1306, SH1106] = ['ssd1306-128x64', 'sh1106-128x64'];
const SCROLL_RIGHT = [0x26, 0, 0, 7, 7, 0, 0xff];

const st7565 = (...commands) => st7565On(new SpiHost()).command(...commands, 0xaf);
const ssd1306 = (...commands) => oledOn(new SpiHost()).command(0x8d, 0x14, ...commands, 0xaf);
const sh1106 = (...commands) => oledOn(new SpiHost()).command(...commands, 0xaf);

export default [
  example(SPLIT_TRANSFER, (isFaulty) => {
    const { host } = oledOn(oledOnI2c()).command(0x8d, 0x14, 0xaf, 0x20, 0, 0x21, 0, 127, 0x22, 0, 7);
    const write = [0x40, ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((page) => [...compass().pageBytes(page)])];
    const size = isFaulty ? 32 : write.length;
    for (let at = 0; at < write.length; at += size) host.send(0x3c, write.slice(at, at + size));
    return analyse(host, SSD1306);
  }),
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
