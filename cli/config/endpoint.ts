import { z } from 'zod';

const ENDPOINT = /^(?:(?:\[([\da-f:.]+(?:%[\w.-]+)?)\]|([\w.-]+)):)?(\d{1,5})$/i;

/** "HOST:PORT", "[IPV6]:PORT", or a port alone, which is on loopback. */
export const endpointSchema = z
  .union([z.string(), z.int()])
  .refine((text) => Number(ENDPOINT.exec(String(text))?.[3]) <= 65535, 'expected HOST:PORT, such as 127.0.0.1:8080');

/** Splits a value that passed `endpointSchema`. */
export function parseEndpoint(text: string | number): { host: string; port: number } {
  const [, ipv6, host, port] = ENDPOINT.exec(String(text))!;
  return { host: ipv6 ?? host ?? '127.0.0.1', port: Number(port) };
}
