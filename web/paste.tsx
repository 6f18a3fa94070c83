// Where router output is pasted, beside the commands that print it.
import { signal } from '@preact/signals';
import { COMMANDS } from './commands.js';
import { OpenFile, preview } from './preview.js';

/** The box is open over a network. An empty database shows it anyway. */
export const isPasting = signal(false);
/** It is kept, so that the output of one more command can be added. */
const text = signal('');
const vendor = signal('IOS XR');

async function read(event: Event): Promise<void> {
  event.preventDefault();
  if (await preview(new Blob([text.value]), 'the pasted output')) isPasting.value = false;
}

export function PasteBox() {
  return (
    <form class="paste" onSubmit={(event) => void read(event)}>
      <div>
        <label>
          <span>Run one group of these commands, on any one router</span>
          <select value={vendor.value} onChange={({ currentTarget }) => (vendor.value = currentTarget.value)}>
            {Object.keys(COMMANDS).map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
        {Object.entries(COMMANDS[vendor.value]!).map(([source, commands]) => (
          <div key={source}>
            <span class="muted">{source}</span>
            <pre>{commands.join('\n')}</pre>
          </div>
        ))}
      </div>
      <div>
        <label class="grow">
          <span>Router output, with its prompts and pagers</span>
          <textarea
            required
            spellcheck={false}
            wrap="off"
            value={text.value}
            onInput={({ currentTarget }) => (text.value = currentTarget.value)}
          />
        </label>
        <div class="row">
          <button class="primary grow">Show the network</button>
          <OpenFile />
          {isPasting.value && (
            <button type="button" onClick={() => (isPasting.value = false)}>
              Close
            </button>
          )}
        </div>
      </div>
    </form>
  );
}
