// Small pieces that every panel uses.
import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { linkName, nameOf, shown } from '../state/network.js';
import { messageOf } from '../state/session.js';
import { type Overlay, overlay, reveal } from '../state/view.js';

/** Rows whose value is absent are left out. */
export function Facts({ rows }: { rows: [label: string, value: ComponentChildren][] }) {
  const present = rows.filter(([, value]) => value !== undefined && value !== false);
  return (
    <dl class="facts">
      {present.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function NodeButton({ id }: { id: string }) {
  return (
    <button type="button" class="link" onClick={() => reveal('node', id)}>
      {nameOf(id)}
    </button>
  );
}

export function LinkButton({ id, children }: { id: string; children?: ComponentChildren }) {
  const link = shown.value.links.get(id);
  return (
    <button type="button" class="link" onClick={() => reveal('link', id)}>
      {children ?? (link ? linkName(link) : id)}
    </button>
  );
}

export function Problem({ text }: { text: string | undefined }) {
  return text === undefined ? null : (
    <p class="note bad" role="alert">
      {text}
    </p>
  );
}

export function Choice<T extends string | number>(props: {
  label: string;
  value: T;
  options: [value: T, text: string][];
  onChange: (value: T) => void;
}) {
  const { label, value, options, onChange } = props;
  return (
    <label>
      <span>{label}</span>
      <select
        value={options.findIndex(([option]) => option === value)}
        onChange={({ currentTarget }) => onChange(options[Number(currentTarget.value)]![0])}
      >
        {options.map(([, text], index) => (
          <option key={index} value={index}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** Loads again when a dependency changes. The last result stays until the next has come, and a late one is dropped. */
export function useLoaded<T>(load: () => Promise<T>, dependencies: unknown[]): { data?: T; problem?: string } {
  const [state, setState] = useState<{ data?: T; problem?: string }>({});
  useEffect(() => {
    let isCurrent = true;
    load().then(
      (data) => isCurrent && setState({ data }),
      (error: unknown) => isCurrent && setState({ problem: messageOf(error) }),
    );
    return () => void (isCurrent = false);
  }, dependencies);
  return state;
}

/** Lays something over the map for as long as the component is shown. */
export function useOverlay(make: () => Overlay, dependencies: unknown[]): void {
  useEffect(() => {
    const own = (overlay.value = make());
    return () => void (overlay.peek() === own && (overlay.value = {}));
  }, dependencies);
}
