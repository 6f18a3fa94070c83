import { openSqlite } from '../../src/store/sqlite.js';
import { archiveSuite } from './archive-suite.js';

archiveSuite(async () => (await openSqlite()).sql);
