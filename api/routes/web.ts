import helmet from '@fastify/helmet';
import serveStatic from '@fastify/static';
import { builtFile } from '../../src/base/package.js';
import type { App } from '../app.js';

/** The map. Its files hold no data, so they are public; the page signs in before it reads any. */
export async function webRoutes(app: App): Promise<void> {
  await app.register(async (web) => {
    web.addHook('onRoute', (route) => {
      route.config = { ...route.config, role: 'public' };
    });
    await web.register(helmet, {
      // Whether a host is HTTPS only is for its operator to say.
      strictTransportSecurity: false,
      contentSecurityPolicy: {
        useDefaults: false,
        directives: { defaultSrc: ["'self'"], baseUri: ["'none'"], frameAncestors: ["'none'"] },
      },
    });
    await web.register(serveStatic, { root: builtFile('web'), wildcard: false, suppressWarning: true });
  });
}
