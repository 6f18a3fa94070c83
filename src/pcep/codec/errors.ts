import { MalformedError } from '../../wire/reader.js';

/** Error-Type and Error-value (RFC 5440 section 7.15, and the RFCs that add to it). */
export const ERRORS = {
  'invalid-open': [1, 1],
  'no-open-in-time': [1, 2],
  'unacceptable-session': [1, 3],
  'negotiable-session': [1, 4],
  'unacceptable-proposal': [1, 6],
  'no-keepalive-in-time': [1, 7],
  'capability-not-supported': [2, 0],
  'unknown-object-class': [3, 1],
  'unknown-object-type': [3, 2],
  'unsupported-object-class': [4, 1],
  'unsupported-object-type': [4, 2],
  'unsupported-parameter': [4, 4],
  'unsupported-performance-constraint': [4, 5],
  'rp-missing': [6, 1],
  'rro-missing': [6, 2],
  'end-points-missing': [6, 3],
  'lsp-missing': [6, 8],
  'ero-missing': [6, 9],
  'srp-missing': [6, 10],
  'lsp-identifiers-missing': [6, 11],
  'disjointness-configuration-missing': [6, 15],
  'sr-policy-tlv-missing': [6, 21],
  'sr-policy-association-missing': [6, 22],
  'synchronized-request-missing': [7, 0],
  'unknown-request': [8, 0],
  'second-session': [9, 1],
  'p-flag-not-set': [10, 1],
  'bad-label': [10, 2],
  'too-many-segments': [10, 3],
  'ero-mixes-segments': [10, 5],
  'symbolic-name-missing': [10, 8],
  'msd-exceeds-session': [10, 9],
  'malformed-object': [10, 11],
  'unknown-sid': [10, 14],
  'msd-is-zero': [10, 21],
  'srv6-capability-missing': [10, 34],
  'invalid-srv6-sid-structure': [10, 37],
  'too-many-srv6-segments': [10, 40],
  'lsp-not-delegated': [19, 1],
  'unknown-plsp-id': [19, 3],
  'report-without-stateful-capability': [19, 5],
  'initiated-lsp-limit-reached': [19, 6],
  'delegation-cannot-be-revoked': [19, 7],
  'lsp-not-pce-initiated': [19, 9],
  'srv6-not-offered': [19, 19],
  'invalid-color': [19, 31],
  'inconsistent-color': [19, 32],
  'unsupported-constraints': [19, 34],
  'cannot-process-report': [20, 1],
  'unsupported-setup-type': [21, 1],
  'mismatched-setup-type': [21, 2],
  'symbolic-name-in-use': [23, 1],
  'unacceptable-instantiation-parameters': [24, 1],
  'instantiation-internal-error': [24, 2],
  'signaling-error': [24, 3],
  'starttls-after-exchange': [25, 1],
  'message-before-starttls': [25, 2],
  'tls-not-offered': [25, 4],
  'no-starttls-in-time': [25, 5],
  'association-type-not-supported': [26, 1],
  'too-many-lsps-in-association': [26, 2],
  'association-mismatch': [26, 6],
  'cannot-join-association': [26, 7],
  'protection-tunnel-mismatch': [26, 9],
  'protection-role-taken': [26, 10],
  'protection-type-not-supported': [26, 11],
  'sr-policy-identifier-mismatch': [26, 20],
  'candidate-path-identifier-mismatch': [26, 21],
  'invalid-binding-sid': [32, 1],
  'binding-sid-unavailable': [32, 2],
} as const;

export type ErrorName = keyof typeof ERRORS;

/** A fault of the peer, with the PCErr that answers it. Only the request or report is refused, unless `closes`. */
export class PcepError extends MalformedError {
  override name = 'PcepError';

  constructor(
    readonly error: ErrorName,
    message: string,
    readonly closes = false,
  ) {
    super(message);
  }
}

/** For people: "PCErr 24/1 (unacceptable instantiation parameters)". */
export function describeError({ type, value }: { type: number; value: number }): string {
  const name = Object.entries(ERRORS).find(([, code]) => code[0] === type && code[1] === value)?.[0];
  return `PCErr ${type}/${value}${name ? ` (${name.replaceAll('-', ' ')})` : ''}`;
}
