// Who may call what: bearer tokens, and the checks that keep other web pages away from an open service.
import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import type { FastifyRequest } from 'fastify';
import { CairnError } from '../src/base/errors.js';
import type { App, Role } from './app.js';

export interface AccessSettings {
  tokens: { name: string; token: string; role: Role }[];
  /** Names besides localhost under which a service without tokens may be called. */
  allowedHosts: string[];
}

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  const family = isIP(host);
  return family === 0 ? host.toLowerCase() === 'localhost' : loopback.check(host, family === 4 ? 'ipv4' : 'ipv6');
}

const digestOf = (token: string): Buffer => createHash('sha256').update(token).digest();

/** Guards every route, those added later too. Returns the function that replaces the settings. */
export function guardRoutes(app: App, initial: AccessSettings): (settings: AccessSettings) => void {
  let tokens: { name: string; role: Role; digest: Buffer }[] = [];
  let hosts = new Set<string>();
  /** Open event streams, which must not outlive their token. */
  const streams = new Set<FastifyRequest>();

  function identify({ headers }: FastifyRequest): { name: string; role: Role } | undefined {
    const digest = digestOf(/^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '');
    // Digests have one length and every one is compared, so the time taken tells nothing about a token.
    return tokens.filter((token) => timingSafeEqual(token.digest, digest))[0];
  }

  function refusalOf(request: FastifyRequest): CairnError | undefined {
    if (tokens.length === 0) return foreignPageRefusal(request, hosts);
    const needed = roleNeeded(request);
    if (needed === 'public') return undefined;
    const caller = identify(request);
    if (!caller) {
      const message = request.headers.authorization ? 'the token is not known' : 'send "Authorization: Bearer TOKEN"';
      return new CairnError('unauthorized', message);
    }
    request.caller = caller.name;
    if (needed === 'write' && caller.role !== 'write') {
      return new CairnError('forbidden', `the token "${caller.name}" may only read`);
    }
    return undefined;
  }

  app.addHook('onRequest', (request, reply, done) => {
    const refusal = refusalOf(request);
    if (!refusal && request.routeOptions.url === '/v1/events') {
      streams.add(request);
      reply.raw.once('close', () => streams.delete(request));
    }
    if (roleNeeded(request) === 'write' && !request.is404) {
      const { caller, method, url, ip } = request;
      reply.raw.once('close', () => {
        request.log.info({ caller, method, url: url.split('?')[0], status: reply.statusCode, ip }, 'write');
      });
    }
    done(refusal);
  });

  const apply = (settings: AccessSettings): void => {
    tokens = settings.tokens.map(({ name, role, token }) => ({ name, role, digest: digestOf(token) }));
    hosts = new Set(settings.allowedHosts.map((host) => host.toLowerCase()));
    for (const request of streams) if (refusalOf(request)) request.socket.destroy();
  };
  apply(initial);
  return apply;
}

function roleNeeded({ method, routeOptions }: FastifyRequest): Role | 'public' {
  return routeOptions.config.role ?? (method === 'GET' || method === 'HEAD' ? 'read' : 'write');
}

/**
 * Without tokens, any page in the operator's browser could call us: from its own origin, or as "same origin" once its
 * own name resolves to our address (DNS rebinding). An address as Host cannot be rebound.
 */
function foreignPageRefusal({ headers, hostname }: FastifyRequest, hosts: Set<string>): CairnError | undefined {
  const name = hostname.toLowerCase();
  if (name !== '' && name !== 'localhost' && !name.startsWith('[') && isIP(name) === 0 && !hosts.has(name)) {
    return new CairnError('forbidden', `the host name "${name}" is not in access.allowedHosts`);
  }
  if (headers.origin === undefined) return undefined;
  const origin = URL.canParse(headers.origin) ? new URL(headers.origin) : undefined;
  if (origin && (origin.host === headers.host?.toLowerCase() || hosts.has(origin.hostname))) return undefined;
  return new CairnError('forbidden', 'requests from pages of another origin are refused');
}
