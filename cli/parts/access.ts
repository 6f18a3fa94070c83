import { readFileSync } from 'node:fs';
import { createSecureContext, type Server } from 'node:tls';
import { guardRoutes, isLoopback } from '../../api/access.js';
import type { App } from '../../api/app.js';
import { CairnError, messageOf } from '../../src/base/errors.js';
import { parseEndpoint } from '../config/endpoint.js';
import type { Config } from '../config/schema.js';

export function readTls({ tls }: Config): { cert: Buffer; key: Buffer } | undefined {
  if (!tls) return undefined;
  try {
    const files = { cert: readFileSync(tls.certificate), key: readFileSync(tls.key) };
    createSecureContext(files);
    return files;
  } catch (cause) {
    throw new CairnError('invalid-config', `tls: cannot use the certificate and key: ${messageOf(cause)}`, { cause });
  }
}

/** Guards the routes. Returns the function that takes new tokens and a new certificate. */
export function startAccess(app: App, config: Config): (reloaded: Config) => void {
  const isExposed = !isLoopback(parseEndpoint(config.listen).host);
  const refuseIfOpen = ({ access }: Config): void => {
    if (!isExposed || access.tokens.length > 0 || access.allowAnonymous) return;
    throw new CairnError(
      'invalid-config',
      `${config.listen} is beyond loopback: list access.tokens in the configuration file, or pass --allow-anonymous`,
    );
  };
  refuseIfOpen(config);
  if (isExposed && config.access.tokens.length > 0 && !config.tls) {
    app.log.warn('tokens cross the network in the clear: set tls, or put a TLS proxy in front');
  }
  const replaceSettings = guardRoutes(app, config.access);
  return (reloaded) => {
    refuseIfOpen(reloaded);
    const tls = config.tls && readTls(reloaded);
    if (tls) (app.server as unknown as Server).setSecureContext(tls);
    replaceSettings(reloaded.access);
  };
}
