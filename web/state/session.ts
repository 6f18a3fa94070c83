import { computed, signal } from '@preact/signals';
import { createClient, type Schemas } from '../../api/client/index.js';

export type Node = Schemas['Node'];
export type Link = Schemas['Link'];
export type Path = Schemas['Path'];

/** Relative to the page, so that it also works behind a proxy that adds a prefix. */
export const baseUrl = new URL('.', location.href).href.replace(/\/$/, '');

/** It lasts as long as the tab, and never enters a URL. */
export const token = signal(sessionStorage.getItem('cairn.token') ?? undefined);
export const needsSignIn = signal(false);
export const client = computed(() => createClient({ baseUrl, token: token.value }));

export function signIn(text: string | undefined): void {
  if (text) sessionStorage.setItem('cairn.token', text);
  else sessionStorage.removeItem('cairn.token');
  token.value = text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Preferences are a convenience: storage that is full, or holds something else, must not break the page. */
export function recall<T>(key: string): T | undefined {
  try {
    return (JSON.parse(localStorage.getItem(`cairn.${key}`) ?? 'null') as T | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown): void {
  try {
    localStorage.setItem(`cairn.${key}`, JSON.stringify(value));
  } catch {
    // See `recall`.
  }
}

/** The client's options for a request whose body is a file. */
export const upload = (file: Blob) => ({
  body: '',
  bodySerializer: () => file,
  headers: { 'content-type': 'application/octet-stream' },
});
