import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { downloadCsv } from './csv.js';
import { counted } from './format.js';

export interface Column<T> {
  title: string;
  /** What is sorted and exported. */
  value: (row: T) => string | number | undefined;
  /** For numbers: how to show them, and the unit of the exported value. */
  show?: (value: number) => string | undefined;
  unit?: string;
}

const PAGE_SIZE = 200;
const collator = new Intl.Collator('en', { numeric: true });

export function Table<T extends { id: string }>(props: {
  noun: string;
  fileName?: string;
  /** The rows stay in their order until a column is chosen. */
  keepsOrder?: boolean;
  rows: T[];
  columns: Column<T>[];
  onOpen: (row: T) => void;
  children?: ComponentChildren;
}) {
  const { noun, fileName = `${noun}s`, keepsOrder, rows, columns, onOpen, children } = props;
  const [filter, setFilter] = useState('');
  const [order, setOrder] = useState({ column: keepsOrder ? -1 : 0, sign: 1 });
  const [limit, setLimit] = useState(PAGE_SIZE);
  const textOf = (row: T, { value, show }: Column<T>): string => {
    const cell = value(row);
    return (typeof cell === 'number' && show ? show(cell) : cell?.toString()) ?? '';
  };

  const visible = useMemo(() => {
    const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (row: T): boolean => {
      const line = columns
        .map((column) => textOf(row, column))
        .join(' ')
        .toLowerCase();
      return words.every((word) => line.includes(word));
    };
    const keyed = (words.length > 0 ? rows.filter(matches) : rows).map((row) => ({
      row,
      key: columns[order.column]?.value(row),
    }));
    keyed.sort(({ key: a }, { key: b }) =>
      a === undefined || b === undefined
        ? +(a === undefined) - +(b === undefined)
        : order.sign * (typeof a === 'number' ? a - Number(b) : collator.compare(a, `${b}`)),
    );
    return keyed.map(({ row }) => row);
  }, [rows, filter, order]);

  const exportCsv = (): void =>
    downloadCsv(`${fileName}.csv`, [
      columns.map(({ title, unit }) => (unit ? `${title} (${unit})` : title)),
      ...visible.map((row) => columns.map(({ value }) => value(row))),
    ]);

  return (
    <section class="sheet" aria-label={`${noun}s`}>
      <div class="row">
        <input
          type="search"
          aria-label={`Filter ${noun}s`}
          placeholder="Filter"
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
        <span class="muted grow">{counted(visible.length, noun)}</span>
        <button type="button" onClick={exportCsv}>
          Export CSV
        </button>
      </div>
      {children}
      <div class="scroll">
        <table>
          <thead>
            <tr>
              {columns.map(({ title, show }, column) => (
                <th
                  key={title}
                  class={show && 'number'}
                  aria-sort={column !== order.column ? undefined : order.sign > 0 ? 'ascending' : 'descending'}
                >
                  <button
                    type="button"
                    onClick={() => setOrder({ column, sign: column === order.column ? -order.sign : 1 })}
                  >
                    {title}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {visible.slice(0, limit).map((row) => (
              <tr key={row.id}>
                {columns.map((column, index) => (
                  <td key={column.title} class={column.show && 'number'}>
                    {index > 0 ? (
                      textOf(row, column)
                    ) : (
                      <button type="button" class="link" onClick={() => onOpen(row)}>
                        {textOf(row, column)}
                      </button>
                    )}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {visible.length > limit && (
          <button type="button" onClick={() => setLimit(2 * limit)}>
            Show more
          </button>
        )}
      </div>
    </section>
  );
}
