import type { Prefix } from '../../ted/model.js';

/** OSPF's route types by their codes, from 1, in BGP-LS (RFC 9552 section 5.2.3.1) and in locators (RFC 9513 section 7.1). */
export const ROUTE_TYPES: Pick<Prefix, 'kind' | 'externalType'>[] = [
  { kind: 'intra-area' },
  { kind: 'inter-area' },
  { kind: 'external', externalType: 1 },
  { kind: 'external', externalType: 2 },
  { kind: 'nssa', externalType: 1 },
  { kind: 'nssa', externalType: 2 },
];
