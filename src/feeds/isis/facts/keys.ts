import { isPseudonode, systemIdOf } from '../packet/ids.js';

/** A feed names a router by its system ID, and a LAN by its pseudonode ID. */
export const keyOf = (nodeId: string): string => (isPseudonode(nodeId) ? nodeId : systemIdOf(nodeId));
