import { SAMPLES } from '../../samples/catalog.ts';
import { analyse, analyseSample, characterDriver } from '../support/engine.ts';

export const cleanSample = (name) => analyseSample(SAMPLES.find(({ file }) => file.startsWith(`${name}-clean`)));

const greet = (driver) => driver.initialise().print('Temperature 21.5', 0).print('Humidity 40 %', 0x40);

/** E is high for 260 ns, and the HD44780U needs 230 ns at 5 V. */
export function thinStrobes() {
  const driver = characterDriver();
  driver.host.timing.width = 260;
  return analyse(greet(driver), 'hd44780-16x2');
}

/** Each channel is called by its place among the probes. */
export function withUnnamedChannels() {
  const { recording } = greet(characterDriver()).host;
  const channelOf = Object.fromEntries(recording.names.map((role, index) => [role, `Channel ${index}`]));
  const unnamed = { ...recording, names: Object.values(channelOf) };
  return analyse(unnamed, 'hd44780-16x2').then((analysis) => Object.assign(analysis, { channelOf }));
}
