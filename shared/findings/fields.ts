/** Named whole numbers in the one `detail` that an occurrence has room for. */
export interface Fields<Name extends string> {
  pack(values: Partial<Record<Name, number>>): number;
  of(occurrence: { detail: number }): Record<Name, number>;
  /** One field, for where `of` is too slow. */
  read(detail: number, name: Name): number;
}

/** `widths` gives each field's bits, 31 at most in all. A field that is left out is 0. */
export function fields<Name extends string>(widths: Record<Name, number>): Fields<Name> {
  let used = 0;
  const layout = (Object.keys(widths) as Name[]).map((name) => ({
    name,
    mask: 2 ** widths[name] - 1,
    shift: (used += widths[name]) - widths[name],
  }));
  const byName = Object.fromEntries(layout.map((field) => [field.name, field]));
  return {
    read: (detail, name) => (detail >> byName[name].shift) & byName[name].mask,
    pack(values) {
      let detail = 0;
      for (const { name, mask, shift } of layout) detail |= ((values[name] ?? 0) & mask) << shift;
      return detail;
    },
    of: ({ detail }) =>
      Object.fromEntries(layout.map(({ name, mask, shift }) => [name, (detail >> shift) & mask])) as Record<
        Name,
        number
      >,
  };
}
