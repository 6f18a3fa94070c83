// What a link to the page carries, in its fragment, which never reaches a server's log.
type Key = 'path' | 'at';

const current = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));

export function putInUrl(key: Key, value: string | undefined): void {
  const parameters = current();
  if (value === undefined) parameters.delete(key);
  else parameters.set(key, value);
  history.replaceState(null, '', parameters.size > 0 ? `#${parameters.toString()}` : location.pathname);
}

export const fromUrl = (key: Key): string | undefined => current().get(key) ?? undefined;
