import { openSqlite } from '../../src/store/sqlite.js';
import { scratch } from '../support/cairn.js';
import { archiveSuite } from './archive-suite.js';

archiveSuite(() => openSqlite(scratch()));
