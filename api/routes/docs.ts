import swaggerUi from '@fastify/swagger-ui';
import type { App } from '../app.js';

/** The API reference holds no data, and a browser cannot send a token for a page, so both routes are public. */
export async function docsRoutes(app: App): Promise<void> {
  await app.register(async (docs) => {
    docs.addHook('onRoute', (route) => {
      route.config = { ...route.config, role: 'public' };
    });
    docs.get('/openapi.yaml', { schema: { hide: true } }, (_request, reply) =>
      reply.type('application/yaml').send(app.swagger({ yaml: true })),
    );
    await docs.register(swaggerUi, {
      routePrefix: '/docs',
      theme: { title: 'Cairn API' },
      uiConfig: { layout: 'BaseLayout', validatorUrl: null },
    });
  });
}
