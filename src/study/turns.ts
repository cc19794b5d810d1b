/** Lets work go on side by side, except that which must be alone. First come, first served. */
export class Turns {
  private lastAlone: Promise<unknown> = Promise.resolve();
  private readonly unfinished = new Set<Promise<unknown>>();

  take<T>(work: () => Promise<T>, { alone }: { alone: boolean }): Promise<T> {
    const result = (alone ? Promise.all(this.unfinished) : this.lastAlone).then(work);
    const ended: Promise<unknown> = result
      .catch(() => {})
      .then(() => this.unfinished.delete(ended));
    this.unfinished.add(ended);
    if (alone) this.lastAlone = ended;
    return result;
  }
}
