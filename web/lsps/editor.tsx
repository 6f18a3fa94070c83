import { useSignal } from '@preact/signals';
import { useState } from 'preact/hooks';
import { unwrap } from '../../api/client/index.js';
import { RequestFields } from '../paths/form.js';
import type { Request } from '../paths/request.js';
import type { Lsp } from '../state/lsps.js';
import { client, messageOf } from '../state/session.js';
import { Problem } from '../ui/parts.js';

/** Only what was edited, so that another's change to the rest is kept. null takes a field away. */
function patchOf(before: Request, after: Request): object {
  const names = Object.keys({ ...before, ...after }) as (keyof Request)[];
  const edited = names.filter((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]));
  return Object.fromEntries(edited.map((name) => [name, after[name] ?? null]));
}

export function LspEditor({ lsp, onDone }: { lsp: Lsp; onDone: () => void }) {
  const [original] = useState(lsp);
  const draft = useSignal<Request>(original.request);
  const [name, setName] = useState(original.name);
  const [problem, setProblem] = useState<string | undefined>(undefined);
  const save = (): void => {
    const body = { ...patchOf(original.request, draft.peek()), name: name === original.name ? undefined : name };
    unwrap(client.value.PATCH('/v1/lsps/{id}', { params: { path: { id: lsp.id } }, body })).then(
      onDone,
      (error: unknown) => setProblem(messageOf(error)),
    );
  };
  return (
    <form onSubmit={(event) => (event.preventDefault(), save())}>
      <div class="fields">
        <label class="whole">
          <span>Name</span>
          <input value={name} required onInput={({ currentTarget }) => setName(currentTarget.value)} />
        </label>
      </div>
      <RequestFields draft={draft} without={['count']} />
      <Problem text={problem} />
      <div class="row">
        <button class="primary grow">Save</button>
        <button type="button" onClick={onDone}>
          Cancel
        </button>
      </div>
    </form>
  );
}
