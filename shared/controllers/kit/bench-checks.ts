// Causes of a faint or blank display that a logic analyzer cannot see, and that several kinds of display share.

export const CHECK_BACKLIGHT =
  'The backlight: check its supply and its resistor. Shine a torch at the panel to see a picture without it.';

export const CHECK_TRIMMER = [
  'The contrast: turn the trimmer, or V0, from end to end. A 5 V panel on 3.3 V may show nothing at any setting.',
  CHECK_BACKLIGHT,
];

export const CHECK_NEGATIVE_SUPPLY = [
  'The contrast: V0 needs a negative voltage, from VEE or from your own supply. Turn it from end to end.',
  CHECK_BACKLIGHT,
];

export const CHECK_BOOSTER = ['The booster: check its capacitors, and the voltage on VOUT.', CHECK_BACKLIGHT];
