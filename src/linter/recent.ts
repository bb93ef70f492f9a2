/** Keeps the entries that were stored last, up to a total size. The newest one stays whatever its size. */
export class Recent<Value> {
  private readonly entries = new Map<string, Value>();
  private total = 0;

  constructor(
    private readonly capacity: number,
    private readonly sizeOf: (value: Value) => number,
  ) {}

  get(key: string): Value | undefined {
    return this.entries.get(key);
  }

  store(key: string, value: Value): void {
    this.forget(key);
    this.entries.set(key, value);
    this.total += this.sizeOf(value);
    for (const oldest of this.entries.keys()) {
      if (this.total <= this.capacity || oldest === key) break;
      this.forget(oldest);
    }
  }

  private forget(key: string): void {
    const value = this.entries.get(key);
    if (value !== undefined) this.total -= this.sizeOf(value);
    this.entries.delete(key);
  }
}
