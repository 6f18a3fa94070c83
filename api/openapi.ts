import type { SwaggerOptions } from '@fastify/swagger';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { VERSION } from '../src/base/package.js';
import { BODY_LIMIT } from './bodies.js';
import { OPERATIONS, TAGS } from './examples.js';

/** How the routes' zod schemas become openapi.yaml. */
export const openApiOptions: SwaggerOptions = {
  openapi: {
    openapi: '3.1.0',
    info: {
      title: 'Cairn',
      version: VERSION,
      description:
        'A traffic-engineering path computation element. Bandwidth is in bit/s. The examples are for `cairn serve --demo`.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: '/' }],
    tags: Object.entries(TAGS).map(([name, description]) => ({ name, description })),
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
  transformObject: (input) => withExamples(withoutUnusedSchemas(jsonSchemaTransformObject(input))),
};

interface Operation {
  operationId: string;
  parameters?: { name: string; example?: unknown }[];
  requestBody?: { required?: boolean; content: Record<string, { example?: unknown }> };
  responses: Record<string, { description: string }>;
}

function withExamples<T extends { paths?: unknown }>(document: T): T {
  const paths = Object.values(document.paths as Record<string, Record<string, Operation>>);
  for (const { operationId, parameters = [], requestBody, responses } of paths.flatMap((path) => Object.values(path))) {
    const described = OPERATIONS[operationId];
    if (!described) continue;
    for (const [status, response] of Object.entries(responses))
      if (status.startsWith('2')) response.description = described.answer;
    for (const parameter of parameters) parameter.example = described.parameters?.[parameter.name];
    for (const media of Object.values(requestBody?.content ?? {})) media.example = described.body;
    if (requestBody && described.isBodyOptional) requestBody.required = false;
  }
  return document;
}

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
