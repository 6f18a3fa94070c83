// A look at a file or at pasted router output, which never touches the live database.
import { signal } from '@preact/signals';
import { unwrap } from '../api/client/index.js';
import { networkOf, standIn } from './state/network.js';
import { client, messageOf, upload } from './state/session.js';

/** What is being read, what it was read as, or why it failed; and what it left in doubt. */
export const previewNote = signal<{ text: string; warnings?: string[] } | undefined>(undefined);

/** Resolves to whether it could be read. */
export async function preview(file: Blob, label: string): Promise<boolean> {
  previewNote.value = { text: `Reading ${label}…` };
  try {
    const { topology, format, warnings } = await unwrap(client.value.POST('/v1/previews', upload(file)));
    standIn.value = { network: networkOf(topology), label, file };
    previewNote.value = { text: `Read as ${format}.`, warnings };
    return true;
  } catch (error) {
    previewNote.value = { text: `${label}: ${messageOf(error)}` };
    return false;
  }
}

/** Several files are the output of several commands, and are read as one. */
export async function previewFiles(list: FileList | null | undefined): Promise<void> {
  const files = [...(list ?? [])];
  if (files.length === 0) return;
  if (files.length === 1) return void (await preview(files[0]!, files[0]!.name));
  const starts = await Promise.all(files.map((file) => file.slice(0, 512).text()));
  if (starts.some((start) => start.includes('\0')))
    previewNote.value = { text: 'Only router output in UTF-8 can be opened several files at a time.' };
  else await preview(new Blob(files.flatMap((file) => [file, '\n'])), `${files.length} files`);
}

export function OpenFile() {
  return (
    <label class="button">
      Open file
      <input
        type="file"
        multiple
        class="hidden"
        onChange={({ currentTarget }) => void previewFiles(currentTarget.files).then(() => (currentTarget.value = ''))}
      />
    </label>
  );
}
