import { counted, hex, listed } from '../base/text.ts';
import type { Detection } from '../detect/detect.ts';
import type { Interpretation, Signals } from '../detect/interpretation.ts';
import { controllerOf, isSameKind, linksOf, type Module } from '../modules/module.ts';
import { FAMILIES } from '../modules/registry.ts';
import type { Finding } from './findings.ts';

/** What was guessed, and how sure the guess is. */
export function describeGuesses(
  { interpretation, isWiringGuessed, isModuleGuessed, confidence, alternatives }: Detection,
  { port }: Signals,
): string[] {
  const { module, link } = interpretation;
  const controller = controllerOf(module);
  const guessed = [isModuleGuessed && 'the module', isWiringGuessed && 'the wiring'].filter((part) => part !== false);
  if (guessed.length === 0) return [];
  const reason = alternatives.length
    ? `${counted(alternatives.length, 'other interpretation')} ${alternatives.length > 1 ? 'fit' : 'fits'} about as well`
    : 'the traffic gives little evidence';
  const sureness =
    confidence === 'likely'
      ? `The guess is likely: ${alternatives.length ? `${reason}, with the same picture` : 'no other interpretation fits nearly as well'}.`
      : `The guess is unsure: ${reason}.`;
  const lines = [`Guessed from the traffic: ${listed(guessed)}. ${sureness}`];
  if (port?.address !== undefined)
    lines.push(
      `The backpack is at ${hex(port.address)}${port.otherBytes ? `. Ignored: ${counted(port.otherBytes, 'byte')} for other devices` : ''}.`,
    );
  if (isModuleGuessed && !controller.standsIn) {
    const isOfFamily = (member: Module): boolean =>
      isSameKind(member, module) && linksOf(member).some(({ name }) => name === link.name);
    const family =
      FAMILIES.find((candidate) => isOfFamily(candidate.module))?.described ?? `the ${controller.name} (${link.name})`;
    lines.push(
      `The traffic fits ${family}. Modules with the same controller and bus get the same traffic, but their limits differ. If yours is not the ${module.name}, select your module (--module).`,
    );
  }
  return lines;
}

/** Another device's strobes would cause the same violations, and only a probe on CS tells them apart. */
export function describeOpenSelect({ link, pins }: Interpretation, findings: readonly Finding[]): string[] {
  const isOpen = !pins.CS && link.pins.some(({ role }) => role === 'CS');
  return isOpen && findings.some(({ occurrences }) => occurrences.rule.needs.everyPulse)
    ? [
        'CS has no probe, so all traffic is assumed to be for the display. If another device shares the bus, probe CS before trusting the findings.',
      ]
    : [];
}

export function describeOtherDisplays({ otherAddresses, insteadOf, interpretation: { module } }: Detection): string[] {
  const instead = insteadOf
    ? [
        `The traffic is for the ${module.name}, not the ${insteadOf.name}, and is checked against the ${module.name}. Select that module (--module ${module.id}).`,
      ]
    : [];
  return instead.concat(
    otherAddresses.map(
      (address) =>
        `There seems to be another display at ${hex(address)}, which was not checked. To check that display, select its address (--i2c-address ${hex(address)}).`,
    ),
  );
}
