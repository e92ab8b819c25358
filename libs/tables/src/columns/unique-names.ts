/** Generates column names that differ by more than case, as DuckDB and Spark require. */
export class UniqueNames {
  private readonly taken: Set<string>;
  private readonly lastSuffix = new Map<string, number>();

  constructor(existing: readonly string[] = []) {
    this.taken = new Set(existing.map((name) => name.toLowerCase()));
  }

  /** The name itself if it is free, else `name_2`, `name_3` and so on. */
  claim(wanted: string): string {
    let name = wanted;
    let suffix = this.lastSuffix.get(wanted) ?? 1;
    while (this.taken.has(name.toLowerCase())) name = `${wanted}_${++suffix}`;
    this.lastSuffix.set(wanted, suffix);
    this.taken.add(name.toLowerCase());
    return name;
  }
}
