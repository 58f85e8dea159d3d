/** Makes its result once for each object, and keeps it for as long as that object lives. */
export function remembered<Key extends object, T>(make: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, T>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key) as T;
}
