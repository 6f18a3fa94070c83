// The inputs of a path request, for a new path and for an LSP that is edited.
import type { Signal } from '@preact/signals';
import { shown } from '../state/network.js';
import { type Field, MAIN_FIELDS, MORE_FIELDS, valueIn, withValue } from './fields.js';
import type { Request } from './request.js';
import { fromText, toText } from './texts.js';

const MAX_SUGGESTIONS = 2000;

function Input({ field, draft }: { field: Field; draft: Signal<Request> }) {
  const { label, kind, hint, path } = field;
  const value = valueIn(draft.peek(), field);
  const set = (next: unknown): void => void (draft.value = withValue(draft.peek(), field, next));
  if (kind === 'flag') {
    return (
      <label class="flag">
        <input
          type="checkbox"
          defaultChecked={value === true}
          onChange={({ currentTarget }) => set(currentTarget.checked || undefined)}
        />
        {label}
      </label>
    );
  }
  const onInput = ({ currentTarget }: { currentTarget: { value: string } }): void =>
    set(fromText(field, currentTarget.value));
  return (
    <label>
      <span>{label}</span>
      {Array.isArray(kind) ? (
        <select onChange={onInput}>
          <option value="">{hint}</option>
          {kind
            .filter((option) => option !== hint)
            .map((option) => (
              <option key={option} selected={option === value}>
                {option}
              </option>
            ))}
        </select>
      ) : (
        <input
          defaultValue={toText(field, value)}
          placeholder={hint}
          list={/^(from|to)$/.test(path.at(-1)!) ? 'routers' : undefined}
          autocomplete="off"
          onInput={onInput}
        />
      )}
    </label>
  );
}

export function RequestFields({ draft, without = [] }: { draft: Signal<Request>; without?: (keyof Request)[] }) {
  const moreInUse = MORE_FIELDS.filter((field) => valueIn(draft.value, field) !== undefined).length;
  const inputs = (fields: Field[]) =>
    fields.map((field) => !without.includes(field.path[0]) && <Input key={field.label} {...{ field, draft }} />);
  return (
    <>
      <div class="fields">{inputs(MAIN_FIELDS)}</div>
      <details>
        <summary>More constraints{moreInUse > 0 && ` (${moreInUse} set)`}</summary>
        <div class="fields">{inputs(MORE_FIELDS)}</div>
      </details>
      <RouterNames />
    </>
  );
}

/** Suggestions for each input with `list="routers"`. */
export function RouterNames() {
  const routers = [...shown.value.nodes.values()].filter(({ kind }) => kind === 'router').slice(0, MAX_SUGGESTIONS);
  return (
    <datalist id="routers">
      {routers.map(({ id, name }) => (
        <option key={id} value={name ?? id} />
      ))}
    </datalist>
  );
}
