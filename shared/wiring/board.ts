/** How a module's maker wired the controller, where its datasheet leaves that open. Each controller reads its own fields. */
export interface Board {
  /** The RAM column and row at which the panel begins. */
  columnOffset?: number;
  rowOffset?: number;
  /** Whether the panel's rows take the common pins from the two halves in turn. */
  rowOrder?: 'alternate' | 'sequential';
  /** The active level of the chip selects. Left out: judged from their names and the traffic. */
  selects?: 'high' | 'low';
  /** The size that the RAM is strapped to, in pixels. */
  ram?: [width: number, height: number];
  /** The order of the colour filter, and whether the panel shows a negative unless it is inverted. */
  filter?: 'rgb' | 'bgr';
  inverts?: boolean;
}
