// Cairn's default system IDs are easy to recognise, so that replicas and captures leave every listener out of the
// topology. No ID made from a MAC address starts this way (the group bit is set), nor does one made of decimal digits.
const PREFIX = 'cfce.';

/** From the last four bytes of the interface's MAC address, so that it is the same after a restart. */
export function defaultSystemId(mac: string): string {
  const digits = mac.replaceAll(':', '');
  return `${PREFIX}${digits.slice(4, 8)}.${digits.slice(8)}`;
}

export const isDefaultSystemId = (systemId: string): boolean => systemId.startsWith(PREFIX);
