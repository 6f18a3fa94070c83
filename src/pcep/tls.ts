// PCEP over TLS (RFC 8253): StartTLS in the clear, then a handshake in which both sides show certificates.
import type { Socket } from 'node:net';
import { createServer, type SecureContextOptions, type TLSSocket } from 'node:tls';
import type { ErrorName } from './codec/errors.js';
import { encodeMessage, errorMessage, HEADER_LENGTH, messageTypeOf } from './codec/message.js';

/** StartTLSWait (section 3.3), and as long again for the handshake. */
const WAIT_MS = 60_000;

export interface PcepTls {
  /** Our certificate and key, with the authorities that vouch for clients and their revocation lists. */
  context: Pick<SecureContextOptions, 'cert' | 'key' | 'ca' | 'crl'>;
  /** SHA-256, in lower-case hexadecimal. Such a certificate needs no authority. */
  fingerprints: string[];
  required: boolean;
}

/** The socket on which the Opens follow. It rejects with the reason once the connection is closed. */
export async function negotiateTls(socket: Socket, tls: PcepTls): Promise<Socket> {
  const refuse = (error: ErrorName, reason: string): Error => {
    socket.resume().write(encodeMessage(errorMessage(error)));
    socket.destroySoon();
    return new Error(reason);
  };
  const header = await readHeader(socket);
  if (!header) throw refuse('no-starttls-in-time', 'it sent neither StartTLS nor Open');
  switch (messageTypeOf(header)) {
    case 'startTls':
      socket.write(encodeMessage({ type: 'startTls', objects: [] }));
      return authenticate(await handshake(socket, tls), tls);
    case 'open':
      if (tls.required) throw refuse('invalid-open', 'it does not start TLS, which pcep.tls requires');
      socket.unshift(header);
      return socket;
    case 'error':
      socket.destroy();
      throw new Error('it sent a PCErr in place of StartTLS');
    default:
      throw refuse('message-before-starttls', 'its first message is neither StartTLS nor Open');
  }
}

/** What follows the header stays in the socket. */
function readHeader(socket: Socket): Promise<Uint8Array | undefined> {
  return new Promise((resolve) => {
    const finish = (header?: Uint8Array): void => {
      clearTimeout(timer);
      socket.off('readable', read).off('close', giveUp);
      resolve(header?.length === HEADER_LENGTH ? header : undefined);
    };
    const read = (): void => {
      const header = socket.read(HEADER_LENGTH) as Buffer | null;
      if (header) finish(header);
    };
    const giveUp = (): void => finish();
    const timer = setTimeout(giveUp, WAIT_MS);
    socket.on('readable', read).on('close', giveUp);
  });
}

function handshake(socket: Socket, { context }: PcepTls): Promise<TLSSocket> {
  // Without `ca`, Node would trust every public authority. The verdict is ours, since a fingerprint may stand in.
  const options = { ...context, ca: context.ca ?? [], requestCert: true, rejectUnauthorized: false };
  return new Promise((resolve, reject) => {
    const fail = (cause: string): void => {
      socket.destroy();
      reject(new Error(`the TLS handshake failed: ${cause}`));
    };
    createServer({ ...options, minVersion: 'TLSv1.2', handshakeTimeout: WAIT_MS }, resolve)
      .on('tlsClientError', (error: Error & { reason?: string }) => fail(error.reason ?? error.message))
      .emit('connection', socket);
  });
}

/** Section 3.4, step 2. */
function authenticate(socket: TLSSocket, { context, fingerprints }: PcepTls): TLSSocket {
  socket.on('error', () => socket.destroy());
  const fingerprint = socket.getPeerX509Certificate()?.fingerprint256.replaceAll(':', '').toLowerCase();
  if (fingerprint && ((context.ca && socket.authorized) || fingerprints.includes(fingerprint))) return socket;
  const why = context.ca ? String(socket.authorizationError) : 'it is not in pcep.tls.fingerprints';
  socket.destroy();
  throw new Error(fingerprint ? `its certificate ${fingerprint} is not trusted: ${why}` : 'it showed no certificate');
}
