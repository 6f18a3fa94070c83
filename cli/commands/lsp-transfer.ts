import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { CairnError, messageOf } from '../../src/base/errors.js';
import { decodeText } from '../../src/base/text.js';
import { type ConnectOptions, withClient } from '../connect.js';
import { counted, print, printJson } from '../output.js';

export function addTransferCommands(subcommand: (usage: string, description: string) => Command): void {
  subcommand('export', 'print the LSPs as JSON that import reads').action((options: ConnectOptions) =>
    withClient(options, async (client) => printJson(await unwrap(client.GET('/v1/lsp-export')))),
  );
  subcommand('import <file>', 'add exported LSPs, all or nothing').action((file: string, options: ConnectOptions) =>
    withClient(options, async (client) => {
      const result = await unwrap(client.POST('/v1/lsp-import', { body: await readExport(file) }));
      return options.json
        ? printJson(result)
        : print(`${counted(result.imported, 'LSP')} imported, ${result.down} of them down`);
    }),
  );
}

/** The service checks its content. */
async function readExport(file: string): Promise<Schemas['LspExportInput']> {
  try {
    return JSON.parse(decodeText(await readFile(file), file)) as Schemas['LspExportInput'];
  } catch (error) {
    throw error instanceof CairnError
      ? error
      : new CairnError('invalid-file', `cannot read ${file}: ${messageOf(error)}`);
  }
}
