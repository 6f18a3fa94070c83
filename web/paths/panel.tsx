import { useState } from 'preact/hooks';
import type { Schemas } from '../../api/client/index.js';
import { live, shown, standIn } from '../state/network.js';
import { list } from '../ui/format.js';
import { LinkButton, Problem, useOverlay } from '../ui/parts.js';
import { Booking } from './booking.js';
import { type Field, fromText, MAIN_FIELDS, MORE_FIELDS, toText, valueIn, withValue } from './fields.js';
import { overlayOf, PathList } from './paths.js';
import { asCurl, ask, draft, formGeneration, outcome, replaceDraft, type Request } from './request.js';

const MAX_SUGGESTIONS = 2000;

function Input({ field }: { field: Field }) {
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

export function PathPanel() {
  const { request, answer, problem } = outcome.value ?? {};
  useOverlay(
    () => ({
      ...overlayOf(answer?.paths),
      marked: answer?.reason?.blockingLinks?.map(({ id }) => id),
    }),
    [answer],
  );
  const routers = [...shown.value.nodes.values()].filter(({ kind }) => kind === 'router').slice(0, MAX_SUGGESTIONS);
  const moreInUse = MORE_FIELDS.filter((field) => valueIn(draft.value, field) !== undefined).length;
  const inputs = (fields: Field[]) =>
    fields.map((field) => <Input key={`${field.label} ${formGeneration.value}`} field={field} />);
  return (
    <>
      <form onSubmit={(event) => (event.preventDefault(), void ask())}>
        <div class="fields">{inputs(MAIN_FIELDS)}</div>
        <details>
          <summary>More constraints{moreInUse > 0 && ` (${moreInUse} set)`}</summary>
          <div class="fields">{inputs(MORE_FIELDS)}</div>
        </details>
        <div class="row">
          <button class="primary grow">Find path</button>
          <button type="button" onClick={() => replaceDraft({ from: '', to: '' })}>
            Clear
          </button>
        </div>
        <datalist id="routers">
          {routers.map(({ id, name }) => (
            <option key={id} value={name ?? id} />
          ))}
        </datalist>
      </form>
      <div aria-live="polite">
        <Problem text={problem} />
        {answer && (answer.reason ? <NoPath reason={answer.reason} /> : <Found answer={answer} />)}
      </div>
      {answer && <Actions key={JSON.stringify(request)} request={request!} isFound={answer.status === 'found'} />}
    </>
  );
}

function Found({ answer }: { answer: Schemas['PathAnswer'] }) {
  const { optimal, disjoint, destination, lastResort, topologyVersion } = answer;
  const shared = Object.entries(disjoint?.shared ?? {}).filter(([, items]) => items.length > 0);
  const remarks = [
    optimal ? 'Proved optimal' : 'The best found in the time; not proved optimal',
    disjoint && (disjoint.level === 'none' ? 'not disjoint' : `${disjoint.level}-disjoint`),
    ...shared.map(([what, items]) => `shares ${what} ${list(items)}`),
    destination && `leaves by the ${destination.route.kind} route ${destination.route.prefix}`,
    lastResort && 'uses a router or link that asks to be spared',
    topologyVersion !== live.value?.version && `as of version ${topologyVersion}`,
  ];
  return (
    <>
      <p class={`note ${optimal ? 'good' : ''}`}>{remarks.filter(Boolean).join('; ')}</p>
      <PathList paths={answer.paths} />
    </>
  );
}

function NoPath({ reason: { code, message, relaxations, blockingLinks = [] } }: { reason: Schemas['Reason'] }) {
  return (
    <>
      <p class="note bad">
        <strong>{code === 'timeout' ? 'Undecided' : 'No path'}:</strong> {message}
      </p>
      {relaxations.length > 0 && <h3>Try instead</h3>}
      {relaxations.map(({ message: text, request }) => (
        <button key={text} type="button" class="wide" onClick={() => replaceDraft(request)}>
          {text}
        </button>
      ))}
      {blockingLinks.length > 0 && <h3>Blocking links</h3>}
      <ul class="plain">
        {blockingLinks.map(({ id, field }) => (
          <li key={id}>
            <LinkButton id={id} /> <span class="muted">{field}</span>
          </li>
        ))}
      </ul>
    </>
  );
}

function Actions({ request, isFound }: { request: Request; isFound: boolean }) {
  const [isCopied, setCopied] = useState(false);
  // Booking and curl would both act on the live network.
  if (standIn.value?.file) return null;
  return (
    <>
      {isFound && <Booking request={request} />}
      <details>
        <summary>As curl</summary>
        <pre>{asCurl(request)}</pre>
        {isSecureContext && (
          <button
            type="button"
            onClick={() => void navigator.clipboard.writeText(asCurl(request)).then(() => setCopied(true))}
          >
            {isCopied ? 'Copied' : 'Copy'}
          </button>
        )}
      </details>
    </>
  );
}
