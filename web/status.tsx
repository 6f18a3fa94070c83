// Whatever stands between the engineer and trusting the picture.
import { useState } from 'preact/hooks';
import { PasteBox } from './paste.js';
import { previewNote } from './preview.js';
import { connection, sources } from './state/live.js';
import { live, standIn } from './state/network.js';
import { signIn, token } from './state/session.js';
import { panel } from './state/view.js';
import { counted } from './ui/format.js';
import { Problem } from './ui/parts.js';

export function Banners() {
  const down = sources.value.filter(({ state, problem }) => state === 'down' || (state === 'starting' && problem));
  const warnings = previewNote.value?.warnings ?? [];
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
          {previewNote.value?.text}
          <button type="button" onClick={backToLive}>
            Back to live
          </button>
        </p>
      )}
      {warnings.length > 0 && (
        <details class="warnings" open>
          <summary>{counted(warnings.length, 'warning')}</summary>
          <ul tabIndex={0}>
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </details>
      )}
    </div>
  );
}

export function EmptyDatabase() {
  return (
    <div class="card centered wide">
      <h2>The TE database is empty</h2>
      <p>Paste a router's database for a map and paths, or drop a capture or a list of links on this page.</p>
      <PasteBox />
      <p>To keep a network, start Cairn on a file, beside a router, or on the demo:</p>
      <pre>
        {['--load FILE', '--ospf eth1', '--isis eth1', '--demo'].map((flag) => `cairn serve ${flag}`).join('\n')}
      </pre>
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
