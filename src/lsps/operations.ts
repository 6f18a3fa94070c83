// What callers can do to LSPs. Each works on a transaction, and throws to have the whole transaction dropped.
import { randomUUID } from 'node:crypto';
import { CairnError } from '../base/errors.js';
import type { Path } from '../paths/answer.js';
import { costNameOf } from '../paths/constraints.js';
import { isSegmentRouted, withSetup } from '../paths/request.js';
import { requireLinks, requireNode } from '../ted/directory.js';
import { sameJson } from '../base/same-json.js';
import { bitsPerSecond } from '../base/units.js';
import { parseOrRefuse } from '../base/validation.js';
import { canonicalAddress } from '../wire/address.js';
import { type Transaction, onAnswer, onPaths, SPARE_ALL } from './transaction.js';
import {
  choicesOf,
  isMovable,
  type Lsp,
  type LspInput,
  lspInputSchema,
  type LspPatch,
  type LspRequest,
  toInput,
} from './model.js';
import { pin, pinsOf } from './pins.js';
import { book } from './repair.js';

export const MAX_LSPS = 250_000;

/** The LSP that the input describes, on the paths of `old`, or on none. */
export function describe(transaction: Transaction, input: LspInput, old?: Lsp): Lsp {
  const id = old?.id ?? randomUUID();
  const { name = id, holdPriority, signaled = false, install, color, preference, bindingSid, ...asked } = input;
  const request = withSetup(asked);
  const { priority = 7 } = request;
  const namesake = transaction.ledger.byName(name) ?? transaction.ledger.get(name);
  if (namesake && namesake.id !== id)
    throw new CairnError('conflict', `name: an LSP is called "${name}" already`, { field: 'name' });
  if (!old && transaction.ledger.size >= MAX_LSPS)
    throw new CairnError('too-large', `there are ${MAX_LSPS} LSPs already, which is the limit`);
  const { snapshot } = transaction;
  const pins = pin(snapshot, request, old && pinsOf(snapshot, old));
  const [from, to] = (['from', 'to'] as const).map(
    (end) =>
      pins.find(({ name, node }) => node && name === request[end])?.node ??
      (old?.request[end] === request[end] ? old[end] : request[end]),
  ) as [string, string];
  return {
    id,
    revision: 0,
    state: 'down',
    paths: [],
    origin: 'api',
    createdAt: transaction.time,
    updatedAt: transaction.time,
    ...old,
    ...{ name, from, to, request, pins, priority, signaled, install, color, preference },
    bindingSid: typeof bindingSid === 'string' ? canonicalAddress(bindingSid) : bindingSid,
    bandwidth: bitsPerSecond(request.bandwidth),
    holdPriority: holdPriority ?? priority,
  };
}

export function checkSettings({ holdPriority, priority, signaled, request, color, preference, bindingSid }: Lsp): void {
  const refuse = (field: string, message: string): never => {
    throw new CairnError('invalid-request', `${field}: ${message}`, { field });
  };
  // Two LSPs could otherwise preempt each other without end (RFC 3209 section 4.7.1).
  if (holdPriority > priority) refuse('holdPriority', `${holdPriority} is weaker than the setup priority, ${priority}`);
  if (signaled && isSegmentRouted(request)) refuse('signaled', 'a segment-routed LSP reserves nothing in the routers');
  const setup: string = request.setup ?? 'rsvp-te';
  // RFC 9256 section 2.1. An RSVP-TE LSP may have any colour (RFC 9863 section 3.2).
  if (color === 0 && setup !== 'rsvp-te') refuse('color', "an SR policy's colour is at least 1");
  if (preference !== undefined && (color === undefined || setup === 'rsvp-te'))
    refuse('preference', 'it ranks the paths of an SR policy, so it needs "color" and segment routing');
  if (bindingSid !== undefined && (typeof bindingSid === 'string') !== (setup === 'srv6'))
    refuse('bindingSid', 'it is an IPv6 address with "setup": "srv6", and otherwise a label');
}

async function onNewPaths(transaction: Transaction, lsp: Lsp, request = lsp.request): Promise<Lsp> {
  const answer = await transaction.search(lsp, request, { relaxations: true });
  const { reason } = answer;
  if (!reason) return onAnswer(lsp, answer);
  throw new CairnError('no-path', `no path for "${lsp.name}": ${reason.message}`, { extensions: { reason } });
}

export async function create(transaction: Transaction, input: LspInput): Promise<Lsp> {
  const lsp = describe(transaction, input);
  checkSettings(lsp);
  if (lsp.signaled)
    throw new CairnError('invalid-request', 'signaled: set it once the LSP has its path', { field: 'signaled' });
  return book(transaction, await onNewPaths(transaction, lsp), 'created');
}

function requireOurs(lsp: Lsp): Lsp {
  if (lsp.origin === 'api') return lsp;
  throw new CairnError('conflict', `"${lsp.name}" was set up on its head end; change or remove it there`);
}

/** Only what an LSP excluded before may have left the network. */
function requireNewExclusions({ snapshot }: Transaction, { exclude = {} }: LspRequest, old: LspRequest): void {
  for (const [kind, require] of [
    ['nodes', requireNode],
    ['links', requireLinks],
  ] as const) {
    for (const [index, name] of exclude[kind]?.entries() ?? [])
      if (!old.exclude?.[kind]?.includes(name)) require(snapshot, name, `exclude.${kind}[${index}]`);
  }
}

/** A change that finds no path leaves the LSP as it was. */
export async function change(transaction: Transaction, key: string, patch: LspPatch, revision?: number): Promise<Lsp> {
  const old = requireOurs(transaction.require(key, revision));
  const followsPriority = 'priority' in patch && old.holdPriority === old.priority;
  const merged = Object.entries({ ...toInput(old), ...(followsPriority && { holdPriority: null }), ...patch });
  const lsp = describe(
    transaction,
    parseOrRefuse(lspInputSchema, Object.fromEntries(merged.filter(([, value]) => value !== null))),
    old,
  );
  const asksTheSame = sameJson(lsp.request, old.request) && lsp.holdPriority <= old.holdPriority;
  checkSettings({ ...lsp, signaled: patch.signaled === true });
  if (asksTheSame) return transaction.save({ ...lsp, signaled: lsp.signaled && lsp.paths.length > 0 }, 'changed');
  requireNewExclusions(transaction, lsp.request, old.request);
  // Asking for less can always be granted, if only on the paths that it has.
  const asksLess =
    old.paths.length > 0 &&
    lsp.bandwidth < old.bandwidth &&
    lsp.holdPriority === old.holdPriority &&
    sameJson({ ...lsp.request, bandwidth: 0 }, { ...old.request, bandwidth: 0 });
  const moved = asksLess ? lsp : await onNewPaths(transaction, lsp, transaction.requestOf(lsp));
  const isAsSignaled = lsp.bandwidth === old.bandwidth && lsp.holdPriority === old.holdPriority;
  return book(transaction, { ...moved, signaled: moved.signaled && isAsSignaled }, 'changed');
}

export function remove(transaction: Transaction, key: string, revision?: number): void {
  transaction.delete(requireOurs(transaction.require(key, revision)));
}

/** Moves the LSP if that improves its objective by more than the threshold. It preempts nothing. */
export async function reoptimize(transaction: Transaction, id: string, thresholdPercent: number): Promise<void> {
  const lsp = transaction.ledger.get(id);
  if (lsp?.state !== 'up' || !isMovable(lsp)) return;
  const request = { ...transaction.requestOf(lsp), allowWeaker: undefined };
  const bookings = transaction.bookingsFor(lsp, SPARE_ALL);
  const present = transaction.check({ ...request, bandwidth: 0 }, choicesOf(lsp), bookings, true);
  if (!present) return;
  const { paths } = await transaction.search(lsp, request, { mayPreempt: false });
  const costOf = (all: Path[]): number =>
    request.objective === 'bandwidth'
      ? 1 / Math.min(...all.map(({ metrics }) => metrics.bandwidth ?? 0))
      : all.reduce((sum, { metrics }) => sum + metrics[costNameOf(request)]!, 0);
  if (paths.length > 0 && costOf(paths) < costOf(present) * (1 - thresholdPercent / 100))
    transaction.save(onPaths(lsp, paths), 'reoptimized');
}
