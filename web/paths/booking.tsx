// Books the path that was found as an LSP, if wanted as an SR policy on its head end.
import { useState } from 'preact/hooks';
import { unwrap } from '../../api/client/index.js';
import { client, messageOf } from '../state/session.js';
import { panel } from '../state/view.js';
import { Problem } from '../ui/parts.js';
import type { Request } from './request.js';

const POLICY_FIELDS = { color: 'Colour', preference: 'Preference', bindingSid: 'Binding SID' };

export function Booking({ request }: { request: Request }) {
  const [problem, setProblem] = useState<string | undefined>(undefined);
  const book = (form: FormData): void => {
    const textOf = (field: string): string | undefined => (form.get(field) as string).trim() || undefined;
    // What is no number goes as typed, and the server says what is wrong with it.
    const policy = Object.keys(POLICY_FIELDS).map((field) => {
      const text = textOf(field);
      return [field, text && /^\d+$/.test(text) ? Number(text) : text] as const;
    });
    const install = form.has('install') || undefined;
    const body = { ...request, ...Object.fromEntries(policy), count: undefined, name: textOf('name'), install };
    unwrap(client.value.POST('/v1/lsps', { body })).then(
      () => (panel.value = 'LSPs'),
      (error: unknown) => setProblem(messageOf(error)),
    );
  };
  return (
    <form onSubmit={(event) => (event.preventDefault(), book(new FormData(event.currentTarget)))}>
      <div class="row">
        <input class="grow" name="name" aria-label="LSP name" placeholder="LSP name" autocomplete="off" />
        <button>Book as LSP</button>
      </div>
      <details>
        <summary>On its head end</summary>
        <div class="fields">
          <label class="flag">
            <input type="checkbox" name="install" />
            Install over PCEP
          </label>
          {Object.entries(POLICY_FIELDS).map(([field, label]) => (
            <label key={field}>
              <span>{label}</span>
              <input name={field} autocomplete="off" />
            </label>
          ))}
        </div>
      </details>
      <Problem text={problem} />
    </form>
  );
}
