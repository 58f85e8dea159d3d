// What the firmware of each faulty sample draws once it is fixed: a clean sample, rows of text, or a recording.
import { mixer, sunset } from '../../samples/generator/colour-pictures.ts';
import { drawScope, labelScope, toshiba } from '../../samples/generator/graphic-scenes.ts';
import { tftOn80 } from '../../samples/generator/tft-scenes.ts';

const GREENHOUSE = ['Greenhouse 24°C', 'Soil 61% Fan on'];
const onSt7735 = (picture) => () =>
  tftOn80().wake().set(0x36, 0xc0).set(0x3a, 0x55).set(0x29).draw(picture(128, 160)).set(0x00);

export const TWINS = {
  'dem16481-no-wait-after-clear': 'dem16481-clean',
  'dem16481-wrong-row-offsets': 'dem16481-clean',
  'hd44780-cgram-no-wait': ['₀ 21.5°C  ₁ 48%', '₂ Heating'],
  'hd44780-extra-nibble': GREENHOUSE,
  'hd44780-rw-left-high': GREENHOUSE,
  'hd44780-short-init-waits': GREENHOUSE,
  'hd44780-short-enable': GREENHOUSE,
  'hd44780-reversed-data': GREENHOUSE,
  'hd44780-glitch-on-e': ['Pump running', 'Flow 12.6 l/min'],
  'hd44780-println': ['Flow', '3.2 l/min'],
  'hd44780-utf8': ['Attic 23.5°C', 'Küche 21.0°C'],
  'hd44780-row-overflow': ['The filter is due fo', 'r a change soon', '', ''],
  'hd44780-stale-digit': ['Seconds left', ' 98'],
  'lr0g904-power-circuit-off': 'lr0g904-clean',
  'pg12864-serial-too-fast': 'pg12864-serial',
  'eg7504-on-too-soon': 'eg7504-clean',
  'lh240128-font-mismatch': () => drawScope(toshiba({ FS: 0 }).initialise().command(0x98)),
  'lh240128-ce-cd-swapped': () => labelScope(toshiba().initialise().command(0x94)),
  'ks0108-half-off': 'ks0108-clean',
  'st7920-still-extended': 'st7920-clean',
  'st7565-four-columns-off': 'st7565-clean',
  'ssd1306-no-charge-pump': 'ssd1306-clean',
  'sh1106-driven-as-ssd1306': 'sh1106-clean',
  'st7789-wrong-offset': 'st7789-clean',
  'st7735-swapped-colours': onSt7735(mixer),
  'st7735-no-colmod': onSt7735(mixer),
  'st7735-swapped-bytes': onSt7735(sunset),
};
