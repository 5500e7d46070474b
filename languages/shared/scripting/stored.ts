import type { Value } from '../../../analysis/state/values.js';

/**
 * The foreign functions and libraries that objects keep in their fields. A constructor stores them, and a method
 * that is analysed by itself finds them again by the field's name.
 */
export class StoredBindings {
  private readonly byField = new Map<string, Value | undefined>();

  constructor(private readonly isBinding: (value: Value) => boolean) {}

  /** A field that is given two different bindings has none. */
  remember(field: string, value: Value): void {
    if (!this.isBinding(value)) return;
    const known = this.byField.has(field) ? this.byField.get(field) : value;
    const agrees = known?.kind === 'host' && value.kind === 'host' && known.tag === value.tag;
    this.byField.set(field, agrees ? value : undefined);
  }

  recall(object: Value, field: string): Value | undefined {
    return object.kind === 'unknown' ? this.byField.get(field) : undefined;
  }
}
