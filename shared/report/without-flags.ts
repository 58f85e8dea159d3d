/** Advice says what to do in words, and adds the command line's flag in parentheses: "set RW to low (--map RW=low)". */
const FLAG_IN_PARENTHESES = / \(--[a-z](?:[^()]|\([^()]*\))*\)/g;
/** A comparison's note gives a wiring after the flag that takes it. */
const MAP_FLAG = /--(?:good|bad)-map /;

/** For the window, which has controls in place of flags, and for a report, whose reader may not have the program. */
export const withoutFlags = (advice: string): string => advice.replace(FLAG_IN_PARENTHESES, '').replace(MAP_FLAG, '');
