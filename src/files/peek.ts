/** A sequence whose `first` few have been taken from `rest`, whole again. */
export function rejoined<T>(first: readonly T[], rest: Iterator<T>): Iterable<T> {
  const unread = first.toReversed();
  const next = (): IteratorResult<T> =>
    unread.length > 0 ? { value: unread.pop() as T } : rest.next();
  return { [Symbol.iterator]: () => ({ next }) };
}

/** The first few of a sequence, and then all of it from the start. It is read only once, as a pipe must be. */
export function peek<T>(sequence: Iterable<T>, count: number): [T[], Iterable<T>] {
  const source = sequence[Symbol.iterator]();
  const first: T[] = [];
  for (let next = source.next(); !next.done; next = source.next())
    if (first.push(next.value) === count) break;
  return [first, rejoined(first, source)];
}
