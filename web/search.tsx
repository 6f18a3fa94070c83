import { useState } from 'preact/hooks';
import { linkName, shown } from './state/network.js';
import { reveal } from './state/view.js';

const MAX_RESULTS = 8;

interface Result {
  kind: 'node' | 'link';
  id: string;
  title: string;
  detail?: string;
}

function find(text: string): Result[] {
  const { nodes, links } = shown.value;
  const match = (names: (string | undefined)[]): string | undefined =>
    names.find((name) => name?.toLowerCase().includes(text));
  const results: Result[] = [];
  for (const { id, name, addresses = [], systemId } of nodes.values()) {
    if (match([name, id, systemId, ...addresses]))
      results.push({ kind: 'node', id, title: name ?? id, detail: match(addresses) ?? id });
  }
  for (const link of links.values()) {
    const detail = match([link.localAddress, link.localIpv6Address]);
    if (detail) results.push({ kind: 'link', id: link.id, title: linkName(link), detail });
  }
  const isExact = ({ title, detail }: Result): boolean => title.toLowerCase() === text || detail === text;
  return [...results.filter(isExact), ...results.filter((result) => !isExact(result))].slice(0, MAX_RESULTS);
}

export function Search() {
  const [text, setText] = useState('');
  const results = text.trim() ? find(text.trim().toLowerCase()) : undefined;
  const open = ({ kind, id }: Result): void => {
    reveal(kind, id);
    setText('');
  };
  return (
    <form class="search" role="search" onSubmit={(event) => (event.preventDefault(), results?.[0] && open(results[0]))}>
      <input
        type="search"
        aria-label="Search"
        placeholder="Search by name or address"
        value={text}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
      />
      {results && (
        <div class="card">
          {results.length === 0 && <span class="muted">Nothing matches.</span>}
          {results.map((result) => (
            <button key={result.id} type="button" class="wide" onClick={() => open(result)}>
              {result.title} <span class="muted">{result.detail}</span>
            </button>
          ))}
        </div>
      )}
    </form>
  );
}
