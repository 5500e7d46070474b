// Writes the JSON schema of win-registry.json from the built rules, so that the two cannot drift apart.
import fs from 'node:fs';

const LEVEL = { $ref: '#/definitions/level' };

function entrySchema({ docs, schema: options }) {
  const withOptions = { type: 'array', items: [LEVEL, ...options], minItems: 1, additionalItems: false };
  return { description: `${docs.description}.`, anyOf: [LEVEL, withOptions] };
}

export async function writeSchema(file) {
  const { default: plugin } = await import('../dist/index.js');
  const rules = Object.entries(plugin.rules).flatMap(([name, { meta }]) => [
    [name, entrySchema(meta)],
    [`${plugin.meta.namespace}/${name}`, { $ref: `#/properties/rules/properties/${name}` }],
  ]);
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Configuration of win-registry-lint',
    type: 'object',
    additionalProperties: false,
    definitions: { level: { enum: ['off', 'warn', 'error', 0, 1, 2] } },
    properties: {
      $schema: { type: 'string' },
      preset: { description: 'The rules to start from.', enum: Object.keys(plugin.configs), default: 'recommended' },
      rules: {
        description: 'Levels and options that depart from the preset.',
        type: 'object',
        additionalProperties: false,
        properties: Object.fromEntries(rules),
      },
      settings: JSON.parse(fs.readFileSync('rules/settings.schema.json', 'utf8')),
      ignores: {
        description: "Files and folders to skip, as ESLint's glob patterns from this file's folder.",
        type: 'array',
        items: { type: 'string' },
      },
    },
  };
  fs.writeFileSync(file, `${JSON.stringify(schema, null, 2)}\n`);
}
