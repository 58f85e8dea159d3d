/** Advice says what to do in words, and adds the command line's flag in parentheses: "set RW to low (--map RW=low)". */
const FLAG_IN_PARENTHESES = / \(--(?:[^()]|\([^()]*\))*\)/g;
/** A comparison's note gives a wiring after the flag that takes it. */
const MAP_FLAG = /--(?:good|bad)-map /;

/** The window has controls in place of flags. */
export const inTheApp = (advice: string): string => advice.replace(FLAG_IN_PARENTHESES, '').replace(MAP_FLAG, '');
