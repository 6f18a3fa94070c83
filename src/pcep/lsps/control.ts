// Brings one client's LSPs in line with Cairn's: it decides what to send, and remembers what it has sent. It does no I/O.
import { type Lsp, policyOf } from '../../lsps/model.js';
import type { Snapshot } from '../../ted/snapshot.js';
import type { ClientCapabilities } from '../capabilities.js';
import type { PcepMessage } from '../codec/message.js';
import { ASSOCIATION, type Diversity, firstOf } from '../codec/objects.js';
import { initiate, type Instruction, type Intent, reclaim, remove, returnDelegation, update } from './instructions.js';
import { endPointsOf, intentOf, isRealized, policyDifferences, repeats } from './intent.js';
import type { ReportedLsp } from './reports.js';

/** All that is known of one LSP name. */
export interface Situation {
  lsp: Lsp | undefined;
  reported: ReportedLsp | undefined;
  /** We installed it, and it has since been deleted, renamed or given other ends. */
  isUnwanted: boolean;
  /** It asks for something that we cannot keep. */
  isUnsupported: boolean;
  /** How diverse it is from the others of its disjoint association. */
  status: Diversity | undefined;
  /** With no path left, the head end is told nothing. */
  keepsOldPath: boolean;
}

interface Sent {
  signature: string;
  srpId: number;
  /** The client has since reported what it asked for. */
  isConfirmed: boolean;
  /** The client has answered it with a report. */
  isAnswered?: boolean;
  /** Another path in a report is then no refusal of this one, which is worth an update. */
  mayBeReplaced?: boolean;
  hops?: Intent['hops'];
  bindingSid?: Lsp['bindingSid'];
}

const MAX_SRP_ID = 0xfffffffe;
const UNPROVED_REASONS: unknown[] = ['no-reported-path', 'timeout', 'empty-database'];

export class Control {
  private readonly sent = new Map<string, Sent>();
  private readonly nameBySrpId = new Map<number, string>();
  private lastSrpId = 0;

  constructor(private readonly client: ClientCapabilities) {}

  /** The LSP that a report or an error with this SRP-ID-number answers. */
  nameOf(srpId: number): string | undefined {
    return this.nameBySrpId.get(srpId);
  }

  /** The same, for a report. */
  answered(srpId: number): string | undefined {
    const name = this.nameOf(srpId);
    if (name !== undefined) this.sent.get(name)!.isAnswered = true;
    return name;
  }

  /** For every report, since `next` sees only the last of a burst. */
  heard(name: string, reported: ReportedLsp): void {
    const sent = this.sent.get(name);
    if (sent?.hops && repeats(reported, sent.hops)) sent.mayBeReplaced = true;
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
    const { lsp, reported, isUnwanted, isUnsupported, status, keepsOldPath } = situation;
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
    if (lsp.paths.length === 0 && UNPROVED_REASONS.includes(lsp.reason?.code)) return undefined;
    if (lsp.paths.length === 0 && reported && keepsOldPath) return undefined;
    // The routers may know a definition that we do not, of an algorithm that the policy uses and did not ask for.
    if (
      lsp.origin === 'router' &&
      lsp.reason?.code === 'unknown-name' &&
      !firstOf(reported!.attributes, 'lspa')?.algorithm
    )
      return undefined;

    const intent = intentOf(snapshot, lsp, reported, this.client);
    if (typeof intent === 'string') return intent;
    const signature = JSON.stringify([intent.hops, lsp.origin === 'api' && [intent.attributes, policyOf(lsp)]]);
    const [{ bindingSid }, { hops }] = [lsp, intent];
    const sent = this.sent.get(name);
    if (!reported) {
      if (!this.client.instantiation) return 'the head end takes no PCE-initiated LSPs';
      // One that is on its way gets any newer path by an update, once it is reported.
      return intent.hops.length === 0 || sent
        ? undefined
        : this.send(name, signature, initiate(name, endPointsOf(snapshot, lsp)!, intent), {
            bindingSid,
            mayBeReplaced: true,
          });
    }
    // A different path that is still on its way must be overtaken, even where the last report looks right.
    // Of Cairn's own LSP, the head end must also hear of a change that reports do not show.
    const isOvertaking =
      sent !== undefined &&
      ![signature, 'reclaim'].includes(sent.signature) &&
      (!sent.isConfirmed || lsp.origin === 'api');
    if (!isOvertaking && isRealized(lsp, intent, reported)) {
      this.sent.set(name, { signature, srpId: sent?.srpId ?? 0, isConfirmed: true, bindingSid });
      return undefined;
    }
    // FRR asks for the path of a policy whose PCE was away for long, and the reply then overwrites what we installed.
    const isReplaced = sent?.mayBeReplaced && reported.intended.length > 0 && !repeats(reported, hops);
    if (sent?.signature === signature && !sent.isConfirmed && !isReplaced) {
      const [field] = sent.isAnswered ? policyDifferences(lsp, reported) : [];
      return field && `the head end reports ${reported.policy[field] ?? 'nothing'} as its ${field}`;
    }
    const associations = intent.associations.map((it) => (it.type === ASSOCIATION.disjoint ? { ...it, status } : it));
    const tlvs = lsp.origin === 'api' ? withWithdrawals(intent.tlvs, reported, sent?.bindingSid) : intent.tlvs;
    return this.send(name, signature, update(reported, { ...intent, associations, tlvs }), { bindingSid, hops });
  }

  private once(name: string, signature: string, instruction: Instruction): PcepMessage | undefined {
    return this.sent.get(name)?.signature === signature ? undefined : this.send(name, signature, instruction);
  }

  private send(name: string, signature: string, instruction: Instruction, details?: Partial<Sent>): PcepMessage {
    const srpId = (this.lastSrpId = (this.lastSrpId % MAX_SRP_ID) + 1);
    this.forget(name);
    this.sent.set(name, { signature, srpId, isConfirmed: false, ...details });
    this.nameBySrpId.set(srpId, name);
    return instruction(srpId);
  }
}

/** A binding SID stays until it is withdrawn (RFC 9604 section 5). One that the router chose goes only for one of ours. */
function withWithdrawals(tlvs: Intent['tlvs'], reported: ReportedLsp, askedBefore: Lsp['bindingSid']): Intent['tlvs'] {
  const wanted = tlvs.bindings ?? [];
  const outdated = reported.bindings.filter((sid) => (wanted[0] ? sid !== wanted[0].sid : sid === askedBefore));
  return { ...tlvs, bindings: [...outdated.map((sid) => ({ sid, remove: true })), ...wanted] };
}
