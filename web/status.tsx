// Whatever stands between the engineer and trusting the picture.
import { useState } from 'preact/hooks';
import { OpenFile, previewNote } from './preview.js';
import { connection, sources } from './state/live.js';
import { live, standIn } from './state/network.js';
import { signIn, token } from './state/session.js';
import { panel } from './state/view.js';
import { Problem } from './ui/parts.js';

export function Banners() {
  const down = sources.value.filter(({ state, problem }) => state === 'down' || (state === 'starting' && problem));
  const backToLive = (): void => void (standIn.value = previewNote.value = undefined);
  return (
    <div role="status">
      {connection.value === 'lost' && (
        <p class="banner bad">The connection to Cairn is lost, so this may be out of date. Reconnecting…</p>
      )}
      {live.value?.stale && (
        <p class="banner bad">Stale: every adjacency into an area is lost. This is the last topology known.</p>
      )}
      {down.length > 0 && (
        <p class="banner">
          {down[0]!.id} is {down[0]!.state}: {down[0]!.problem ?? 'no cause is known'}
          <button type="button" onClick={() => (panel.value = 'Activity')}>
            {down.length > 1 ? `All ${down.length}` : 'Details'}
          </button>
        </p>
      )}
      {(standIn.value ?? previewNote.value) && (
        <p class="banner">
          {standIn.value && `Showing ${standIn.value.label}, not the live network. `}
          {previewNote.value}
          <button type="button" onClick={backToLive}>
            Back to live
          </button>
        </p>
      )}
    </div>
  );
}

export function EmptyDatabase() {
  return (
    <div class="card centered">
      <h2>The TE database is empty</h2>
      <p>Start Cairn beside a router, on a capture, or on the demo:</p>
      <pre>
        {[
          'cairn serve --ospf eth1',
          'cairn serve --isis eth1',
          'cairn serve --load capture.pcap',
          'cairn serve --demo',
        ].join('\n')}
      </pre>
      <p>Or drop a capture on this page for a look.</p>
      <OpenFile />
    </div>
  );
}

export function SignIn() {
  const [text, setText] = useState('');
  return (
    <main>
      <form class="card centered" onSubmit={(event) => (event.preventDefault(), signIn(text.trim()))}>
        <h1>Sign in to Cairn</h1>
        <Problem text={token.value && 'Cairn does not know that token.'} />
        <label>
          <span>Token</span>
          <input
            type="password"
            required
            pattern="\s*[!-~]+\s*"
            autocomplete="current-password"
            onInput={({ currentTarget }) => setText(currentTarget.value)}
          />
        </label>
        <div class="row">
          <button class="primary grow">Sign in</button>
        </div>
      </form>
    </main>
  );
}
