import type { Command } from 'commander';
import { CairnError } from '../../src/base/errors.js';
import { counted, print } from '../output.js';

export function backupCommand(program: Command): void {
  program
    .command('backup <file>')
    .description('copy the SQLite store, with its LSPs and history, even while Cairn is running')
    .option('--data <folder>', 'the folder of the store (default: ~/.local/state/cairn)')
    .option('--config <file>', 'the settings that name that folder')
    .action(async (file: string, flags: { data?: string; config?: string }) => {
      const [{ readConfig }, { withFlags }, { defaultDataFolder }, { backUpSqlite }] = await Promise.all([
        import('../config/read.js'),
        import('../config/flags.js'),
        import('../config/lsps.js'),
        import('../../src/store/sqlite.js'),
      ]);
      const { data = defaultDataFolder(), database } = withFlags(await readConfig(flags.config), flags);
      if (database !== undefined)
        throw new CairnError('invalid-config', 'the store is in PostgreSQL; back it up with pg_dump');
      print(`${file}: ${counted(backUpSqlite(data, file), 'LSP')} and the history, from ${data}`);
    });
}
