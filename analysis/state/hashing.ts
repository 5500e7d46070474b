export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** A second, independent way to mix, so that two hashes together do not collide in practice. */
export function mixAgain(hash: number, value: number): number {
  const mixed = Math.imul(hash + value + 1, 0x85ebca6b);
  return mixed ^ (mixed >>> 13);
}

export function hashText(text: string): number {
  let hash = text.length + 1;
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

export function hashNumber(value: number): number {
  if ((value | 0) === value) return value;
  return Number.isFinite(value)
    ? mix(mix(value | 0, (value * 1024) | 0), (value / 2 ** 32) | 0)
    : Math.sign(value) << 30;
}

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

export function hashIdentity(object: object): number {
  let identity = identities.get(object);
  if (identity === undefined) identities.set(object, (identity = mix(7, ++nextIdentity)));
  return identity;
}

export function hashRange(range: readonly number[]): number {
  return range.reduce((hash, bound) => mix(hash, hashNumber(bound)), 1);
}
