// Brings one client's LSPs in line with Cairn's: it decides what to send, and remembers what it has sent. It does no I/O.
import type { Lsp } from '../../lsps/model.js';
import type { Snapshot } from '../../ted/snapshot.js';
import type { ClientCapabilities } from '../capabilities.js';
import type { PcepMessage } from '../codec/message.js';
import type { PcepObject } from '../codec/objects.js';
import { initiate, type Instruction, reclaim, remove, returnDelegation, update } from './instructions.js';
import { endPointsOf, intentOf, isRealized } from './intent.js';
import type { ReportedLsp } from './reports.js';

/** All that is known of one LSP name. */
export interface Situation {
  lsp: Lsp | undefined;
  reported: ReportedLsp | undefined;
  /** We installed it, and it has since been deleted, renamed or given other ends. */
  isUnwanted: boolean;
  /** It asks for something that we cannot keep. */
  isUnsupported: boolean;
  associations: PcepObject[];
}

interface Sent {
  signature: string;
  srpId: number;
  /** The client has since reported what it asked for. */
  isConfirmed: boolean;
}

const MAX_SRP_ID = 0xfffffffe;

export class Control {
  private readonly sent = new Map<string, Sent>();
  private readonly nameBySrpId = new Map<number, string>();
  private lastSrpId = 0;

  constructor(private readonly client: ClientCapabilities) {}

  /** The LSP that a report or an error with this SRP-ID-number answers. */
  nameOf(srpId: number): string | undefined {
    return this.nameBySrpId.get(srpId);
  }

  isWaiting(name: string): boolean {
    return this.sent.get(name)?.isConfirmed === false;
  }

  /** Lets the same instruction be sent again. */
  forget(name: string): void {
    this.nameBySrpId.delete(this.sent.get(name)?.srpId ?? 0);
    this.sent.delete(name);
  }

  /** The message that is due for this LSP, or why none can be sent, or undefined. Nothing is sent twice in a row. */
  next(snapshot: Snapshot, name: string, situation: Situation): PcepMessage | string | undefined {
    const { lsp, reported, isUnwanted, isUnsupported, associations } = situation;
    if (reported && isUnwanted) {
      return reported.lsp.delegated
        ? this.once(name, 'remove', remove(reported))
        : this.once(name, 'reclaim', reclaim(reported));
    }
    if (!lsp || (lsp.origin === 'api' ? !lsp.install : !reported?.lsp.delegated)) return void this.forget(name);
    if (!this.client.update) return 'the head end takes no updates';
    if (reported && isUnsupported) return this.once(name, 'return', returnDelegation(reported));
    if (reported && !reported.lsp.delegated) return this.once(name, 'reclaim', reclaim(reported));
    // Not yet computed is not the same as no path, which would take the LSP down.
    if (lsp.reason?.code === 'no-reported-path') return undefined;

    const intent = intentOf(snapshot, lsp, reported, this.client);
    if (typeof intent === 'string') return intent;
    const signature = JSON.stringify([intent.hops, lsp.origin === 'api' && intent.attributes]);
    const sent = this.sent.get(name);
    if (!reported) {
      const endPoints = endPointsOf(snapshot, lsp);
      if (!this.client.instantiation) return 'the head end takes no PCE-initiated LSPs';
      if (!endPoints) return 'its ends have no addresses of one family';
      // One that is on its way gets any newer path by an update, once it is reported.
      return intent.hops.length === 0 || sent
        ? undefined
        : this.send(name, signature, initiate(name, endPoints, intent));
    }
    // A different path that is still on its way must be overtaken, even where the last report looks right.
    const isOvertaking = sent !== undefined && sent.signature !== signature && sent.signature !== 'reclaim';
    if (!isOvertaking && isRealized(lsp, intent, reported)) {
      this.sent.set(name, { signature, srpId: sent?.srpId ?? 0, isConfirmed: true });
      return undefined;
    }
    if (sent?.signature === signature && !sent.isConfirmed) return undefined;
    return this.send(name, signature, update(reported, intent, associations));
  }

  private once(name: string, signature: string, instruction: Instruction): PcepMessage | undefined {
    return this.sent.get(name)?.signature === signature ? undefined : this.send(name, signature, instruction);
  }

  private send(name: string, signature: string, instruction: Instruction): PcepMessage {
    const srpId = (this.lastSrpId = (this.lastSrpId % MAX_SRP_ID) + 1);
    this.forget(name);
    this.sent.set(name, { signature, srpId, isConfirmed: false });
    this.nameBySrpId.set(srpId, name);
    return instruction(srpId);
  }
}
