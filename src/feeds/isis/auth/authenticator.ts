import { isDeepStrictEqual } from 'node:util';
import { formsOf, isForgedPurge, isSignedWith, type Key, schemeOf } from './key.js';
import type { ReceivedPdu } from '../packet/model.js';

/** The keys for one kind of PDU. Any of them is accepted, so that routers can change keys one at a time. */
export class Keyring {
  private keys: Key[] = [];
  private lastUsed: Key | undefined;

  /** `setting` is the name of the list in the configuration file. */
  constructor(
    private readonly setting: string,
    keys: readonly Key[],
  ) {
    this.replace(keys);
  }

  get isEmpty(): boolean {
    return this.keys.length === 0;
  }

  /** The key that the router used last, so that we follow its change of key. */
  get sendingKey(): Key | undefined {
    return this.lastUsed ?? this.keys[0];
  }

  replace(keys: readonly Key[]): void {
    this.keys = keys.flatMap(formsOf);
    this.lastUsed = this.keys.find((key) => isDeepStrictEqual(key, this.lastUsed));
  }

  /** Why the PDU and these keys do not go together, in words that follow "its hellos"; undefined where they do. */
  mismatch(pdu: ReceivedPdu): string | undefined {
    const { setting, keys } = this;
    if (!pdu.authentication) return this.isEmpty ? undefined : `are not authenticated, but "${setting}" is set`;
    const signer = keys.find((key) => isSignedWith(pdu, key));
    if (signer && isForgedPurge(pdu, signer)) return 'are purged with their content left in, as by a forger';
    if (signer) {
      // An LSP is signed by its originator, whose choice of key says nothing about our neighbour's.
      if (pdu.kind !== 'lsp') this.lastUsed = signer;
      return undefined;
    }
    const { algorithm, keyId } = schemeOf(pdu.bytes.subarray(pdu.authentication.start, pdu.authentication.end));
    const scheme = keyId === undefined ? algorithm : `${algorithm}, key ID ${keyId}`;
    const isConfigured = keys.some((key) => key.algorithm === algorithm && (keyId ?? key.id) === key.id);
    if (isConfigured) return `fail authentication (${scheme}): wrong key in "${setting}"`;
    return `are authenticated (${scheme}), and "${setting}" has no such key`;
  }
}
