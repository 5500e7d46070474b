import { explore, registry, simulation } from 'eslint-plugin-win-registry/vitest';
import { describe, expect, test } from 'vitest';
import { readProduct } from './product.js';

const STUDIO = 'HKCU\\Software\\Acme\\Studio';

// These cover every line and branch of product.js, and they pass. The monitor prints a warning all the same.
describe('ordinary tests', () => {
  test('reads the product', () => {
    registry.load({ [STUDIO]: { Vendor: 'Acme Corporation', Title: 'Studio' } });
    expect(readProduct()).toEqual({ vendor: 'Acme Corporation', title: 'Studio' });
  });

  test('has no product without the key', () => {
    expect(readProduct()).toBeNull();
  });

  test.each([{}, { Vendor: 'Acme Corporation' }])('has no product from %j', (values) => {
    registry.load({ [STUDIO]: values });
    expect(readProduct()).toBeNull();
  });
});

// In a project of your own you would write `expect(simulation).toHaveNoFindings()`, and mend the bug.
describe('what they miss', () => {
  test('the monitor names the stale size, although the title fits', () => {
    registry.load({ [STUDIO]: { Vendor: 'Acme Corporation', Title: 'Studio' } });
    readProduct();
    expect(simulation).toHaveFinding('no-stale-size', { file: 'product.js', message: '"Title"' });
  });

  test("a customer's registry loses the product", () => {
    registry.load({ [STUDIO]: { Vendor: 'Acme', Title: 'Studio Professional' } });
    expect(readProduct()).toBeNull();
    expect(simulation).toHaveFinding('no-stale-size');
  });

  test('explore finds it with no test data at all', async () => {
    expect(await explore(readProduct)).toHaveFinding('no-stale-size');
  });
});
