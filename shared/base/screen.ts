/** What the display shows. */
export interface Screen {
  width: number;
  height: number;
  /** Row by row: 0 off, 1 on, 2 unknown. */
  dots: Uint8Array;
  /** On a colour panel: red, green and blue for each pixel, 0-255, and black where it is unknown. Any other colour is on in `dots`. */
  rgb?: Uint8Array;
  /** Whether the panel is driven. */
  on: boolean;
  /** The character cells, whether or not they are showing. Unknown ones are spaces in `text` and null in `codes`. */
  text?: string[];
  codes?: (number | null)[][];
}
