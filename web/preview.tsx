// A look at a capture or a topology document, which never touches the live database.
import { signal } from '@preact/signals';
import { unwrap } from '../api/client/index.js';
import { networkOf, standIn } from './state/network.js';
import { client, messageOf } from './state/session.js';

/** What is being read, what it warned of, or why it failed. */
export const previewNote = signal<string | undefined>(undefined);

export async function preview(file: File | undefined): Promise<void> {
  if (!file) return;
  previewNote.value = `Reading ${file.name}…`;
  try {
    const headers = { 'content-type': 'application/octet-stream' };
    const { topology, warnings } = await unwrap(
      client.value.POST('/v1/previews', { body: '', bodySerializer: () => file, headers }),
    );
    standIn.value = { network: networkOf(topology), label: file.name };
    previewNote.value = warnings.join(' ') || undefined;
  } catch (error) {
    previewNote.value = `${file.name}: ${messageOf(error)}`;
  }
}

export function OpenFile() {
  return (
    <label class="button">
      Open capture
      <input
        type="file"
        class="hidden"
        onChange={({ currentTarget }) => void preview(currentTarget.files?.[0]).then(() => (currentTarget.value = ''))}
      />
    </label>
  );
}
