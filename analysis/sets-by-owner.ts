/** What a check gathers for each file or each run. It is dropped with its owner. */
export class SetsByOwner<Owner extends object, Item> {
  readonly #sets = new WeakMap<Owner, Set<Item>>();

  add(owner: Owner, item: Item): void {
    this.#sets.set(owner, (this.#sets.get(owner) ?? new Set<Item>()).add(item));
  }

  of(owner: Owner): Item[] {
    return [...(this.#sets.get(owner) ?? [])];
  }
}
