import { useState } from 'preact/hooks';
import type { Schemas } from '../../api/client/index.js';
import { live, standIn } from '../state/network.js';
import { list } from '../ui/format.js';
import { LinkButton, Problem, useOverlay } from '../ui/parts.js';
import { Booking } from './booking.js';
import { RequestFields } from './form.js';
import { overlayOf, PathList } from './paths.js';
import { asCurl, ask, draft, formGeneration, outcome, replaceDraft, type Request } from './request.js';

export function PathPanel() {
  const { request, answer, problem } = outcome.value ?? {};
  useOverlay(
    () => ({
      ...overlayOf(answer?.paths),
      marked: answer?.reason?.blockingLinks?.map(({ id }) => id),
    }),
    [answer],
  );
  return (
    <>
      <form onSubmit={(event) => (event.preventDefault(), void ask())}>
        <RequestFields key={formGeneration.value} draft={draft} />
        <div class="row">
          <button class="primary grow">Find path</button>
          <button type="button" onClick={() => replaceDraft({ from: '', to: '' })}>
            Clear
          </button>
        </div>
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
