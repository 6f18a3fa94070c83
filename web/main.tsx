import { render } from 'preact';
import { App } from './app.js';
import { restoreRequest } from './paths/request.js';
import { previewNote } from './preview.js';
import { followService } from './state/live.js';
import { standIn } from './state/network.js';
import { keepTimeInUrl, travelTo } from './state/past.js';
import { messageOf, token } from './state/session.js';
import { fromUrl } from './state/url.js';
import { panel } from './state/view.js';

/** The time comes first, because the request is asked of it. */
async function restoreFromUrl(): Promise<void> {
  const [at, request] = [fromUrl('at'), fromUrl('path')];
  if (at !== standIn.peek()?.at) {
    if (request === undefined) panel.value = 'History';
    await travelTo(at).then(
      () => (previewNote.value = undefined),
      (error: unknown) => (previewNote.value = { text: `The time in this link: ${messageOf(error)}` }),
    );
  }
  if (request !== undefined) restoreRequest(request);
}

addEventListener('hashchange', () => void restoreFromUrl());
// A link that was opened before signing in is followed again afterwards.
token.subscribe(() => void restoreFromUrl());
keepTimeInUrl();
followService();
render(<App />, document.getElementById('app')!);
