// The PCF8574 backpack: each byte that is written to it becomes the levels of its port.
import { scanI2c } from '../../../bus/i2c.ts';
import type { Link, Port } from '../../../bus/link.ts';
import { I2C_PINS } from '../../../bus/links.ts';
import { i2cLimits } from '../../../timing/table.ts';
import { PIN } from '../../../wiring/pin-spec.ts';
import type { PinMap } from '../../../wiring/pins.ts';
import type { Trace } from '../../../wiring/trace.ts';
import { writesRegisters } from './mcp230xx.ts';
import { backpackLink, isExpanderAddress, missingAcknowledge, PortBuilder } from './port.ts';

/** The common wiring first. */
export const PCF8574_WIRINGS: PinMap[] = [
  { RS: 'P0', RW: 'P1', E: 'P2', D4: 'P4', D5: 'P5', D6: 'P6', D7: 'P7' },
  { D4: 'P0', D5: 'P1', D6: 'P2', D7: 'P3', E: 'P4', RW: 'P5', RS: 'P6' },
  { D4: 'P0', D5: 'P1', D6: 'P2', D7: 'P3', RS: 'P4', RW: 'P5', E: 'P6' },
];

const LIMITS = i2cLimits('standard').map((limit) => ({
  ...limit,
  section: 'PCF8574: I²C timing',
}));

function decode(trace: Trace, address: number | undefined): Port {
  const port = new PortBuilder(trace);
  scanI2c(trace, {
    byte({ header, index, value, acknowledged, time }) {
      if (header >> 1 !== address) port.otherBytes++;
      else if (header & 1 && index > 0) port.read(value);
      else if (!acknowledged) port.nacks.push({ time, isData: index > 0 });
      else if (index > 0) port.write(time, value);
    },
  });
  return port.finish(address);
}

export const PCF8574_LINK = 'I²C backpack';

export function pcf8574(inner: Link, wirings = PCF8574_WIRINGS): Link {
  return backpackLink(
    { bus: 'i2c', name: PCF8574_LINK, pins: [...I2C_PINS, PIN.VDD] },
    {
      inner,
      wirings,
      limits: () => LIMITS,
      levels: { inputLow: { ofVdd: 0.3 }, inputHigh: { ofVdd: 0.7 } },
      rating: { supply: 7, inputAbove: 0.5, section: 'PCF8574, §11' },
      isAt: (trace, address = 0, isAsked) =>
        (isAsked || isExpanderAddress(address)) && !writesRegisters(trace, address),
      backlight: 3,
      usualAddresses: [0x27, 0x3f],
      described: 'a PCF8574 (0x20-0x27) or PCF8574A (0x38-0x3F)',
      missingAcknowledge: missingAcknowledge(
        'PCF8574: I²C acknowledge',
        '0x20-0x27 for a PCF8574, 0x38-0x3F for a PCF8574A',
      ),
      decode,
    },
  );
}
