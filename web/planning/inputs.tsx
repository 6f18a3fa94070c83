// What plans and simulations start from: demands, and measured loads from which to estimate them.
import { computed, type Signal, signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { standIn } from '../state/network.js';
import { client, messageOf } from '../state/session.js';
import { counted } from '../ui/format.js';
import { Choice, Problem } from '../ui/parts.js';

type Read<Row> = { fileName: string; rows: Row[]; warnings?: string[] } | undefined;

export const demands = signal<Read<Schemas['Demand']>>(undefined);
export const loads = signal<Read<Schemas['MeasuredLoad']>>(undefined);

/** For the rows that give none. */
const priority = signal(7);
const estimatesTheRest = signal(false);

export const pathInput = computed(() => ({
  demands: demands.value?.rows,
  priority: priority.value,
  at: standIn.value?.at,
}));
export const igpInput = computed(() => ({
  ...pathInput.value,
  estimate: !demands.value || estimatesTheRest.value ? { loads: loads.value?.rows } : undefined,
}));

const upload = (file: File) => ({
  params: { query: { at: standIn.value?.at } },
  body: '',
  bodySerializer: () => file,
  headers: { 'content-type': 'application/octet-stream' },
});

function FileField<Row>(props: {
  title: string;
  hint: string;
  into: Signal<Read<Row>>;
  parse: (file: File) => Promise<{ rows: Row[]; warnings?: string[] }>;
}) {
  const { title, hint, into, parse } = props;
  const [problem, setProblem] = useState<string | undefined>(undefined);
  async function read(file: File | undefined): Promise<void> {
    into.value = undefined;
    setProblem(undefined);
    if (file) into.value = { fileName: file.name, ...(await parse(file)) };
  }
  return (
    <>
      <label class="whole">
        <span>
          {into.value
            ? `${title}: ${counted(into.value.rows.length, 'row')} of ${into.value.fileName}`
            : `${title} (${hint})`}
        </span>
        <input
          type="file"
          onChange={({ currentTarget }) =>
            void read(currentTarget.files?.[0]).catch((error: unknown) => setProblem(messageOf(error)))
          }
        />
      </label>
      <Problem text={problem} />
      {into.value?.warnings?.map((warning) => (
        <p key={warning} class="note">
          {warning}
        </p>
      ))}
    </>
  );
}

export function Flag({ label, checked }: { label: string; checked: Signal<boolean> }) {
  return (
    <label class="flag">
      <input
        type="checkbox"
        checked={checked.value}
        onChange={({ currentTarget }) => (checked.value = currentTarget.checked)}
      />
      {label}
    </label>
  );
}

export function Inputs({ isIgp, needsPriority = !isIgp }: { isIgp: boolean; needsPriority?: boolean }) {
  return (
    <>
      <FileField
        title="Demands"
        hint={isIgp ? 'optional; else estimated from the measured loads' : 'a table: from, to, bandwidth'}
        into={demands}
        parse={(file) =>
          unwrap(client.value.POST('/v1/demands/parse', upload(file))).then((read) => ({ ...read, rows: read.demands }))
        }
      />
      {isIgp && demands.value && <Flag label="Estimate the rest" checked={estimatesTheRest} />}
      {isIgp && igpInput.value.estimate && (
        <FileField
          title="Measured loads"
          hint="optional; else as the routers advertise"
          into={loads}
          parse={(file) =>
            unwrap(client.value.POST('/v1/loads/parse', upload(file))).then((read) => ({ ...read, rows: read.loads }))
          }
        />
      )}
      {needsPriority && (isIgp || demands.value) && (
        <Choice
          label="Default priority"
          value={priority.value}
          options={[0, 1, 2, 3, 4, 5, 6, 7].map((level) => [level, `${level}`])}
          onChange={(level) => (priority.value = level)}
        />
      )}
    </>
  );
}
