/** What each step meant to the controller, in columns. Its words are made only when it is shown. */
export class CommandLog {
  /** An index into the model's `ops`, which can therefore have 256 at most. */
  readonly ops: Uint8Array;
  /** The whole byte, which on a 4-bit bus is not the transfer's value. */
  readonly bytes: Uint8Array;
  /** A RAM address or a parameter, as the op chooses; -1 for an address that is not known. */
  readonly parameters: Int32Array;
  /** The bits of each byte that the capture does not show. */
  readonly unknown: Uint8Array;

  /** A log with no room records nothing, for replays that only want the state. */
  constructor(readonly count: number) {
    this.ops = new Uint8Array(count);
    this.bytes = new Uint8Array(count);
    this.parameters = new Int32Array(count);
    this.unknown = new Uint8Array(count);
  }

  record(step: number, op: number, byte: number, parameter = 0, unknown = 0): void {
    if (step >= this.count) return;
    this.ops[step] = op;
    this.bytes[step] = byte;
    this.parameters[step] = parameter;
    if (unknown) this.unknown[step] = unknown;
  }

  at(step: number): Entry {
    return {
      step,
      op: this.ops[step],
      byte: this.bytes[step],
      parameter: this.parameters[step],
      unknown: this.unknown[step],
    };
  }
}

export interface Entry {
  step: number;
  op: number;
  byte: number;
  parameter: number;
  unknown: number;
}
