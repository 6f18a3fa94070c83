import type { SwaggerOptions } from '@fastify/swagger';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { VERSION } from '../src/base/package.js';
import { BODY_LIMIT } from './bodies.js';

/** How the routes' zod schemas become openapi.yaml. */
export const openApiOptions: SwaggerOptions = {
  openapi: {
    openapi: '3.1.0',
    info: {
      title: 'Cairn',
      version: VERSION,
      description: 'A traffic-engineering path computation element. Bandwidth is in bit/s.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    security: [{ token: [] }, {}],
  },
  transform(input) {
    const route = jsonSchemaTransform(input);
    const { config, bodyLimit = BODY_LIMIT } = input.route;
    const schema = {
      ...route.schema,
      ...(config?.role === 'public' && { security: [] }),
      ...(input.schema?.body !== undefined && { 'x-max-body-bytes': bodyLimit }),
    };
    return { ...route, schema };
  },
  transformObject: (input) => withoutUnusedSchemas(jsonSchemaTransformObject(input)),
};

/** The provider writes every named schema twice, for input and for output, whether or not a route uses it. */
function withoutUnusedSchemas<T extends { paths?: unknown }>(document: T): T {
  const { components } = document as { components?: { schemas?: Record<string, unknown> } };
  const all = components?.schemas ?? {};
  const referencesIn = (value: unknown): string[] =>
    [...JSON.stringify(value ?? {}).matchAll(/"#\/components\/schemas\/([^"]+)"/g)].map((match) => match[1]!);
  const used = new Set(referencesIn(document.paths));
  for (const name of used) for (const inner of referencesIn(all[name])) used.add(inner);
  const schemas = Object.fromEntries([...used].sort().map((name) => [name, all[name]]));
  return { ...document, components: { ...components, schemas } };
}
