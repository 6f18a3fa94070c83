import { render } from 'preact';
import { App } from './app.js';
import { restoreFromUrl } from './paths/request.js';
import { followService } from './state/live.js';

restoreFromUrl();
followService();
render(<App />, document.getElementById('app')!);
