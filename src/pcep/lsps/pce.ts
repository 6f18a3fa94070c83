// What each session needs of the stateful PCE that all sessions share.
import type { LspService } from '../../lsps/service.js';
import type { PathService } from '../../paths/service.js';
import type { SnapshotSource } from '../../ted/snapshot.js';
import type { DisjointGroups } from './associations.js';
import type { BindingSids } from './binding-sids.js';
import type { ReportedLsp } from './reports.js';

export interface Pce {
  readonly ted: SnapshotSource;
  readonly lsps: LspService;
  readonly paths: PathService;
  readonly groups: DisjointGroups;
  readonly bindingSids: BindingSids;
  readonly isReady: () => boolean;
  /** With no path left, an LSP's head end gets no empty ERO. */
  readonly keepsOldPaths: boolean;
  nameFor(head: string, lsp: ReportedLsp['lsp']): string;
  namesAt(address: string): string[];
  installedOn(head: string | undefined): string[];
  isUnwanted(head: string | undefined, name: string): boolean;
  /** Has the head end's present LSP of this name removed. */
  unwant(head: string, name: string): void;
  forgetUnwanted(head: string | undefined, isGone: (name: string) => boolean): void;
  release(name: string): Promise<void>;
}
