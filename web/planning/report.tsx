// A result: its summary, its figures on the map, and the top of each of its tables. A table opens whole as a sheet.
import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Schemas } from '../../api/client/index.js';
import {
  type Cell,
  type Column,
  type Names,
  type Report,
  type ReportTable,
  rowsOf,
  type Subject,
  unitOf,
} from '../../api/client/reports/report.js';
import { nameOf, routeInWords } from '../state/network.js';
import { type Overlay, page, reveal } from '../state/view.js';
import { downloadCsv } from '../ui/csv.js';
import { bandwidth, percent } from '../ui/format.js';
import { Choice, Facts, useOverlay } from '../ui/parts.js';
import { Table } from '../ui/table.js';

const MOST_ROWS = 6;

export const NAMES: Names = {
  node: nameOf,
  path: routeInWords,
  bandwidth: (bits) => bandwidth(bits)!,
};

/** One way to colour the map. */
export interface Layer {
  label: string;
  percents: [link: string, percent: number | undefined][];
  marks?: Overlay;
}

export function loadLayers(kind: string, links: Schemas['LinkLoad'][], marks?: Overlay): Layer[] {
  return [
    { label: `${kind}, after`, percents: links.map(({ id, afterPercent }) => [id, afterPercent]), marks },
    { label: `${kind}, before`, percents: links.map(({ id, beforePercent }) => [id, beforePercent]) },
  ];
}

const sheet = signal<{ table: ReportTable; open: (subject: Subject | undefined) => void } | undefined>(undefined);

const showOf = ({ kind }: Column) => (kind === 'bandwidth' ? bandwidth : kind === 'percent' ? percent : kind && String);
const textOf = (cell: Cell, column: Column): Cell => (typeof cell === 'number' ? showOf(column)?.(cell) : cell);

export function ReportView(props: {
  report: Report;
  layers: Layer[];
  onFailure?: (fail: Schemas['ElementsInput']) => void;
  children?: ComponentChildren;
}) {
  const { report, layers, onFailure, children } = props;
  const [chosen, setChosen] = useState(0);
  const [route, setRoute] = useState<string[] | undefined>(undefined);
  useOverlay(() => {
    const { label, percents, marks } = layers[chosen]!;
    const known = percents.filter((entry): entry is [string, number] => entry[1] !== undefined);
    return { utilization: { label, percent: new Map(known) }, ...marks, ...(route && { routes: [route] }) };
  }, [report, chosen, route]);

  // A sheet does not outlast its result.
  useEffect(() => () => void (page.peek() === 'Result' && (page.value = 'Map')), []);

  const open = (subject: Subject | undefined): void => {
    if (!subject) return;
    page.value = 'Map';
    if ('link' in subject) reveal('link', subject.link);
    else if ('links' in subject) setRoute(subject.links);
    else onFailure?.(subject.fail);
  };
  return (
    <>
      <Facts rows={report.summary} />
      {children}
      {layers.length > 1 && (
        <Choice
          label="Colour the map by"
          value={chosen}
          options={layers.map(({ label }, at) => [at, label])}
          onChange={setChosen}
        />
      )}
      {report.tables.map((table) => table.rows.length > 0 && <Excerpt key={table.name} table={table} open={open} />)}
    </>
  );
}

function Excerpt({ table, open }: NonNullable<typeof sheet.value>) {
  const { name, title, columns, rows } = table;
  const brief = [...columns.keys()].filter((at) => !columns[at]!.isDetail);
  return (
    <section class="excerpt" aria-label={title}>
      <div class="row">
        <h3 class="grow">{title}</h3>
        <button type="button" class="link" onClick={() => ((sheet.value = { table, open }), (page.value = 'Result'))}>
          All {rows.length.toLocaleString('en')}
        </button>
        <button type="button" class="link" onClick={() => downloadCsv(`${name}.csv`, rowsOf(table))}>
          CSV
        </button>
      </div>
      <table>
        <thead>
          <tr>
            {brief.map((at) => (
              <th key={at} class={columns[at]!.kind && 'number'}>
                {columns[at]!.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_ROWS).map(({ cells, subject }, row) => (
            <tr key={row}>
              {brief.map((at) => (
                <td key={at} class={columns[at]!.kind && 'number'}>
                  {subject && at === brief[0] ? (
                    <button type="button" class="link" onClick={() => open(subject)}>
                      {cells[at]}
                    </button>
                  ) : (
                    (textOf(cells[at], columns[at]!) ?? '–')
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function ResultSheet() {
  const { table, open } = sheet.value!;
  // The first column is the one that opens a row, so it must be one that is always filled.
  const order = [...table.columns.keys()].sort((a, b) => +!!table.columns[a]!.isDetail - +!!table.columns[b]!.isDetail);
  return (
    <Table<ReportTable['rows'][number] & { id: string }>
      key={table.name}
      noun="row"
      fileName={table.name}
      keepsOrder
      rows={table.rows.map((row, at) => ({ ...row, id: `${at}` }))}
      columns={order.map((at) => {
        const column = table.columns[at]!;
        return { title: column.title, value: ({ cells }) => cells[at], show: showOf(column), unit: unitOf(column) };
      })}
      onOpen={({ subject }) => open(subject)}
    />
  );
}
