// Faults that several chips have. Each chip completes a copy with its datasheet's section and its own numbers.
import { declareFault } from '../../findings/fault.ts';
import { defineRule } from '../../findings/rule.ts';

export const BUSY = defineRule({
  id: 'busy',
  severity: 'error',
  title: 'Write while the controller is busy',
  symptoms: ['part-missing', 'noise', 'blank'],
  about: {
    meaning: 'Each instruction takes the controller some time. A write that arrives in that time is ignored.',
    seen: 'Characters or pixels are missing, most often the first ones after Clear Display.',
    method: 'The time from each instruction to the next write is compared with the datasheet’s execution time.',
    fix: 'Wait for the execution time after each instruction, or poll the busy flag.',
  },
});

/** For a chip whose reads of RAM must wait too. */
export const BUSY_ACCESS = { ...BUSY, title: 'Write or read while the controller is busy' };

export const BUSY_MARGIN = defineRule({
  id: 'busy-margin',
  severity: 'warning',
  title: 'Wait too short for a slow module',
  symptoms: ['blank', 'shifted', 'part-missing', 'noise'],
  about: {
    meaning:
      'A wait is long enough at the typical oscillator frequency, but too short at the lowest frequency that the datasheet allows.',
    seen: 'Most modules work. On some, characters or pixels go missing. A lost command can leave the display blank or the picture shifted.',
    method: 'Each wait is compared with the execution time at the lowest oscillator frequency.',
    fix: 'Wait for the execution time of the slowest module, or poll the busy flag.',
  },
});

export const NOT_READY = defineRule({
  id: 'not-ready',
  severity: 'warning',
  title: 'Write although the status said busy',
  symptoms: ['part-missing', 'noise'],
  about: {
    meaning: 'The firmware read the status, the status said busy, and the firmware sent the next transfer anyway.',
    seen: 'Single characters, pixels or commands may be missing.',
    method: 'The last status read before each transfer is decoded.',
    fix: 'Read the status again until it says ready. If the loop has a time-out, lengthen the time-out.',
  },
});

export const NEVER_READY = defineRule({
  id: 'never-ready',
  severity: 'warning',
  title: 'The controller never becomes ready',
  symptoms: ['blank', 'part-missing'],
  traits: ['misplaces-data'],
  about: {
    meaning: 'The firmware polls the status, and the status says busy for longer than any instruction takes.',
    seen: 'The firmware hangs. The display stays blank, or keeps the part that was already drawn.',
    method: 'A long run of status reads says busy, and none of them says ready.',
    fix: 'Check that the host’s data pins are inputs while it reads, and that the module has its supply and its reset.',
  },
});

export const INIT_WAIT = defineRule({
  id: 'init-wait',
  severity: 'warning',
  title: 'Wait in the init sequence too short',
  symptoms: ['blank', 'noise'],
  about: {
    meaning: 'The controller needs fixed waits after power-on and between the first instructions.',
    seen: 'The display usually starts. On some modules, or with a slowly rising supply, it stays blank or garbled.',
    method: 'Each wait of the init sequence is measured. The wait after power-on needs a probe on VDD.',
    fix: 'Wait as long as the datasheet’s init sequence requires at each step.',
  },
});

export const NIBBLE_DESYNC = defineRule({
  id: 'nibble-desync',
  severity: 'error',
  title: 'Nibbles out of step',
  symptoms: ['noise', 'blank'],
  about: {
    meaning:
      'On a 4-bit bus each byte takes two pulses. After one extra or missing pulse, the controller joins the halves of different bytes.',
    seen: 'All text is garbled from some moment on, or the display stays blank.',
    method: 'RS or RW changes between two pulses that the controller takes as one byte.',
    fix: 'Send exactly one pulse for the switch to 4 bits, and two pulses for every byte after it, reads included.',
  },
});

export const ADDRESS_RANGE = defineRule({
  id: 'address-range',
  severity: 'warning',
  title: 'Address outside RAM',
  symptoms: ['part-missing', 'shifted'],
  traits: ['misplaces-data'],
  about: {
    meaning: 'The firmware sets or writes to an address that the controller does not have.',
    seen: 'Part of the picture is missing, or appears in the wrong place.',
    method: 'The replay follows the address counter, and compares it with the size of the controller’s RAM.',
    fix: 'Give the driver the display’s real size, and keep each address within the controller’s range.',
  },
});

export const ADDRESS_NOT_SET = defineRule({
  id: 'address-not-set',
  severity: 'warning',
  title: 'Data is sent while the address is undefined',
  symptoms: ['shifted', 'noise'],
  about: {
    meaning: 'Power-on or an earlier command left the address undefined, and data follows with no address command.',
    seen: 'The data appears in an unpredictable place.',
    method: 'The replay tracks whether the address has been set since it became undefined.',
    fix: 'Set the whole address before the data.',
  },
});

export const PROHIBITED_SETTING = defineRule({
  id: 'prohibited-setting',
  severity: 'error',
  title: 'Setting that the datasheet prohibits',
  symptoms: ['blank', 'faint', 'noise'],
  about: {
    meaning: 'A command carries a value that the datasheet prohibits, so the controller’s behaviour is undefined.',
    seen: 'The effect depends on the setting. The display may be blank, faint or garbled, or may work.',
    method: 'The parameters of each command are compared with the values that the datasheet allows.',
    fix: 'Send one of the values that the datasheet allows for that command.',
  },
});

export const MODULE_SETTING = defineRule({
  id: 'module-setting',
  severity: 'warning',
  title: 'Setting that does not suit this module',
  symptoms: ['faint', 'part-missing'],
  about: {
    meaning: 'The controller accepts the setting, such as a duty or a bias, but this module needs another value.',
    seen: 'The contrast is poor, or rows are missing.',
    method: 'The settings are compared with the values in the module’s datasheet.',
    fix: 'Send the value that the module’s datasheet gives.',
  },
});

export const RESET_WAIT = defineRule({
  id: 'reset-wait',
  severity: 'error',
  title: 'Command too soon after a reset',
  symptoms: ['blank', 'noise'],
  about: {
    meaning: 'A reset takes the controller some time. A command that arrives in that time may be ignored or undone.',
    seen: 'The display stays blank, or starts with a wrong setting, on some start-ups.',
    method: 'The time from the end of a hardware or software reset to the next command is measured.',
    fix: 'After each reset, wait for the time that the datasheet gives.',
  },
});

export const NO_RESET = defineRule({
  id: 'no-reset',
  severity: 'warning',
  title: 'No reset after power-on',
  symptoms: ['blank', 'noise'],
  about: {
    meaning: 'The controller needs a pulse on RES after power-on. Without it, the registers start with any values.',
    seen: 'The display starts differently each time.',
    method: 'Commands follow the rise of VDD with no pulse on RES between. This needs probes on VDD and RES.',
    fix: 'Pulse RES low once the supply is steady, before the first command.',
  },
});

export const MISSING_PARAMETER = defineRule({
  id: 'missing-operand',
  severity: 'error',
  title: 'Command without all its parameters',
  symptoms: ['blank', 'noise', 'shifted'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'A command got fewer parameters than it takes, or its parameters were sent with the wrong level of RS (DC).',
    seen: 'A setting or an address is lost. Stray pixels may appear, and the next command may be lost too.',
    method: 'The parameters of each command are counted, and compared with the datasheet’s command table.',
    fix: 'Send every parameter of the command, with the level of RS (DC) that this controller needs for parameters.',
  },
});

export const STRAY_DATA = defineRule({
  id: 'stray-data',
  severity: 'warning',
  title: 'Data that no command asked for',
  symptoms: ['part-missing', 'blank'],
  traits: ['misplaces-data'],
  about: {
    meaning: 'This controller takes or gives data only after a command that asks for it. Other data is ignored.',
    seen: 'Part or all of the picture is missing.',
    method: 'A data transfer comes while no command is waiting for data.',
    fix: 'Send the write or read command before its data, and give each command the right number of parameters.',
  },
});

export const UNDEFINED_COMMAND = defineRule({
  id: 'undefined-command',
  traits: ['unknown-code'],
  severity: 'error',
  title: 'Undefined command',
  symptoms: ['noise', 'blank'],
  about: {
    meaning: 'A byte was sent as a command, and the controller’s datasheet has no such command.',
    seen: 'Often nothing. The byte may have been meant as data, which is then missing. Some codes start a test mode.',
    method: 'Each command is looked up in the datasheet’s command table.',
    fix: 'Find where the firmware sends that byte. Check the level of RS (DC), and that the driver is for this controller.',
  },
});

export const READBACK_MISMATCH = defineRule({
  id: 'readback-mismatch',
  severity: 'warning',
  title: 'A read differs from what was written',
  symptoms: ['noise'],
  about: {
    meaning: 'The module answered a read with another value than the one that earlier writes put there.',
    seen: 'A driver that reads, changes and writes back its pixels draws noise.',
    method: 'Each value that is read is compared with the replay’s RAM and registers.',
    fix: 'Fix any earlier fault first. Then check that the host’s data pins are inputs while it reads.',
  },
});

export const OFF_SCREEN = defineRule({
  id: 'off-glass',
  title: 'The picture is written outside the visible area',
  symptoms: ['shifted', 'part-missing', 'noise'],
  traits: ['misplaces-data'],
  about: {
    meaning: 'The controller has more RAM than the panel shows, and the firmware draws in a part that is not shown.',
    seen: 'The picture is shifted or cut off. On a TFT, the strip that is never written shows noise.',
    method: 'The addresses that are written are compared with the addresses that this module shows.',
    fix: 'Give the driver the size of the display, and its column and row offsets.',
  },
});

export const BLANK = declareFault('diagnosis', {
  id: 'blank',
  title: 'The display is blank',
  symptoms: ['blank'],
  about: {
    meaning:
      'No pixel is on at the end of the capture. The display is off, asleep, held in reset or never selected, or what was drawn is cleared or hidden.',
    seen: 'Nothing shows.',
    method: 'The replay’s last screen is empty, and the controller’s state or the bus shows why.',
    fix: 'Send the commands, or drive the line, that the report names.',
  },
});

export const SHORT_WRITE = declareFault('diagnosis', {
  id: 'short-write',
  traits: ['misplaces-data'],
  title: 'A write does not fill its window',
  symptoms: ['part-missing', 'noise'],
  about: {
    meaning: 'The firmware sets a window or a page, and then sends less data than it holds.',
    seen: 'Part of the picture is missing or old, or the picture slants.',
    method:
      'Each run of data is counted. The shortfall often names the cause: an 8-bit or 16-bit count that overflows, a 32-byte I²C buffer, or a window that is one column too wide.',
    fix: 'Send as much data as the window holds. Keep the count in 32 bits, and split transfers that exceed a buffer.',
  },
});

export const SECOND_ENABLE = declareFault('diagnosis', {
  id: 'second-enable',
  title: 'One controller of the display is not used',
  symptoms: ['part-missing'],
  about: {
    meaning:
      'A 40x4 display has two controllers, each with its own E pin. One of them is never driven, or is left off.',
    seen: 'Two rows work, and the other two rows are blank or show black boxes.',
    method: 'The transfers and the last state of the two controllers are compared.',
    fix: 'Wire both E pins, and send the whole init sequence to each controller.',
  },
});

export const MISSING_PROBE = declareFault('limitation', {
  id: 'missing-probe',
  title: 'A line has no probe',
  symptoms: [],
  about: {
    meaning: 'The traffic depends on a line that the capture does not have, such as RW, RD, CS or a data line.',
    seen: 'Nothing on the display. Checks that need the line are reported as unconfirmed.',
    method: 'The lines that the traffic uses are compared with the lines that have a probe.',
    fix: 'Probe the line and capture again. If the line is tied to a level, say so in the wiring, such as RW=low.',
  },
});

export const BACKPACK_WIRING = declareFault('diagnosis', {
  id: 'backpack-wiring',
  title: 'The driver’s pin map may not match the backpack',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'Backpacks connect their port pins to the display in different orders. The driver must use the board’s order.',
    seen: 'The backlight works, and no text shows.',
    method:
      'The bus shows only the driver’s pin map. It is reported when it is not the common map, or when the traffic makes sense only with another map than the one given.',
    fix: 'Give the driver the pin map of your board.',
  },
});

export const NO_TRAFFIC = defineRule({
  id: 'no-traffic',
  severity: 'warning',
  title: 'Nothing reached the controller',
  symptoms: ['blank'],
  about: {
    meaning: 'The capture holds no transfer that the controller would take.',
    seen: 'The display stays blank, or keeps what it showed before.',
    method: 'No strobe or clock comes while the controller is powered, selected and out of reset.',
    fix: 'Check the wiring, and trigger the analyzer on the strobe or on the reset.',
  },
});
