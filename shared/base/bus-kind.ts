export const BUSES = ['68', '80', 'serial', 'i2c'] as const;
export type BusKind = (typeof BUSES)[number];
