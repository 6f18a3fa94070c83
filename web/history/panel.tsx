import { unwrap } from '../../api/client/index.js';
import { previewNote } from '../preview.js';
import { standIn } from '../state/network.js';
import { travelTo } from '../state/past.js';
import { client, messageOf } from '../state/session.js';
import { counted, dated } from '../ui/format.js';
import { Problem, useLoaded } from '../ui/parts.js';
import { Differences } from './differences.js';

const MAX_MOMENTS = 1000;

export function HistoryPanel() {
  const { data, problem } = useLoaded(
    () => unwrap(client.value.GET('/v1/history', { params: { query: { limit: MAX_MOMENTS } } })),
    [],
  );
  const times = data?.items.map(({ time }) => time).reverse() ?? [];
  // A link may name any time; what is shown then began with the last change before it.
  const found = times.findLastIndex((time) => Date.parse(time) <= Date.parse(standIn.value?.at ?? ''));
  const position = found < 0 ? times.length : found;
  const go = (to: number): void =>
    void travelTo(times[to]).catch((error: unknown) => (previewNote.value = { text: messageOf(error) }));
  if (times.length === 0)
    return problem ? <Problem text={problem} /> : <p class="muted">No changes have been recorded.</p>;
  return (
    <>
      <label>
        <span>
          {counted(times.length, 'change')} since {dated(times[0]!)}
        </span>
        <input
          type="range"
          aria-label="Time"
          min={0}
          max={times.length}
          value={position}
          onChange={({ currentTarget }) => go(Number(currentTarget.value))}
        />
      </label>
      <div class="row">
        <button type="button" disabled={position === 0} onClick={() => go(position - 1)}>
          Earlier
        </button>
        <strong class="grow">{found < 0 ? 'Now' : dated(times[found]!)}</strong>
        <button type="button" disabled={found < 0} onClick={() => go(position + 1)}>
          Later
        </button>
      </div>
      {found > 0 && <Differences since={times[found - 1]!} until={times[found]!} />}
    </>
  );
}
