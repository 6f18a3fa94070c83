// A filter that the query does not give lets everything through.
import { z } from 'zod';

export const nameSchema = z.string().min(1).max(512);

export function is<T>(wanted: T | undefined, value: T | undefined): boolean {
  return wanted === undefined || wanted === value;
}

export function has<T>(wanted: T | undefined, list: T[] = []): boolean {
  return wanted === undefined || list.includes(wanted);
}
