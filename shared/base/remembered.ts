/** Makes its result once for each object, and keeps it for as long as that object lives. */
export function remembered<Key extends object, T>(make: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, T>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key) as T;
}

/** Makes its result once for each key, where arguments that are not the same object may be alike. */
export function rememberedBy<Argument, T>(
  keyOf: (argument: Argument) => unknown,
  make: (argument: Argument) => T,
): (argument: Argument) => T {
  const known = new Map<unknown, T>();
  return (argument) => {
    const key = keyOf(argument);
    return (known.has(key) ? known : known.set(key, make(argument))).get(key) as T;
  };
}
